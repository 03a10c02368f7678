import type { Indicator, Row } from "../study.ts";
import { verdictOf } from "./presentation/labels.ts";
import type { Result } from "./result.ts";

export const indicators = {
  valueOfDeferringEur: { label: "Value of deferring", unit: "EUR" },
  firstTroubleYear: { label: "Year of first trouble", unit: "year" },
  upgradeYear: { label: "Year to upgrade", unit: "year" },
  yearsGained: { label: "Years gained by storage", unit: "years" },
  savingShare: { label: "Saving on upgrading", unit: "share" },
  onePhaseNpvEur: { label: "Present cost of upgrading at once", unit: "EUR" },
  twoPhasesNpvEur: { label: "Present cost of upgrading in two phases", unit: "EUR" },
  bestNpvEur: { label: "Present cost of the best strategy", unit: "EUR" },
  upgradePriceEur: { label: "Price of all upgrades", unit: "EUR" },
  firstStorageKwh: { label: "Storage for the first trouble", unit: "kWh" },
  firstStoragePriceEur: { label: "Price of that storage", unit: "EUR" },
  unsolvedStages: { label: "Stages without a storage plan", unit: "" },
  medianDistanceShare: { label: "Storage's place along the cable", unit: "share" },
  meanPeakReductionShare: { label: "Peak reduction by storage", unit: "share" },
  homes: { label: "Homes", unit: "" },
  provisional: { label: "Advice is provisional", unit: "share" },
  homesGuessed: { label: "Number of homes is guessed", unit: "share" },
  violations: { label: "Violations in the AC check", unit: "" },
} satisfies Record<string, Indicator>;

export function row(result: Result): Row {
  const first = result.stages.find((stage) => stage.storageStatus !== "notNeeded")?.storage;
  const values: Record<keyof typeof indicators, number | null> = {
    valueOfDeferringEur: result.valueOfDeferringEur,
    firstTroubleYear: result.firstTroubleYear,
    upgradeYear: result.upgradeYear,
    yearsGained: result.yearsGained,
    savingShare: result.savingShare,
    onePhaseNpvEur: result.npv.onePhaseEur,
    twoPhasesNpvEur: result.npv.twoPhasesEur,
    bestNpvEur: result.npv.bestEur,
    upgradePriceEur: result.upgrades.priceEur,
    firstStorageKwh: first?.energyKwh ?? null,
    firstStoragePriceEur: first?.priceEur ?? null,
    unsolvedStages: result.stages.filter((stage) => stage.reason !== null).length,
    medianDistanceShare: result.storage?.medianDistanceShare ?? null,
    meanPeakReductionShare: result.storage?.meanPeakReductionShare ?? null,
    homes: result.homes,
    provisional: Number(result.provisional),
    homesGuessed: Number(result.guessedHomes !== null),
    violations: result.acCheck.violations,
  };
  return { values, note: verdictOf(result) };
}
