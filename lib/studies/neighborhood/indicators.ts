import type { Indicator, Row } from "../study.ts";
import type { Options, Perspective } from "./options.ts";
import { ANOMALY_TEXTS, PERSPECTIVE_NAMES } from "./presentation/labels.ts";
import { type Outcome, outcomesOf, type Result } from "./result.ts";

interface Measure<Source> extends Indicator {
  of(source: Source): number | null;
}

/** Of the evaluation as a whole. With all three perspectives the first four are those of `combined`. */
const GENERAL = {
  eaaEur: { label: "Annuity", unit: "EUR", of: (r) => r.eaaEur },
  eaaGainEur: { label: "Gain on business as usual", unit: "EUR", of: (r) => r.eaaGainEur },
  storageKwh: { label: "Battery", unit: "kWh", of: (r) => r.storageKwh },
  reinforcementKw: { label: "Reinforcement", unit: "kW", of: (r) => r.reinforcementKw },
  gapShare: {
    label: "Largest proven gap",
    unit: "share",
    of: (r) => Math.max(...outcomesOf(r).map((o) => o.gapShare)),
  },
  usualReinforcementKw: { label: "Reinforcement without measures", unit: "kW", of: (r) => r.before.reinforcementKw },
  directSelfConsumptionShare: {
    label: "Direct self-consumption",
    unit: "share",
    of: (r) => r.before.selfConsumptionShare,
  },
  upwardCongestionHours: { label: "Upward congestion", unit: "h", of: (r) => r.before.upwardCongestionHours },
  downwardCongestionHours: { label: "Downward congestion", unit: "h", of: (r) => r.before.downwardCongestionHours },
} satisfies Record<string, Measure<Result>>;

const OF_PLAN = {
  EaaEur: { label: "annuity", unit: "EUR", of: (o) => o.eaaEur },
  StorageKwh: { label: "battery", unit: "kWh", of: (o) => o.storageKwh },
  BreakEvenEurPerKwh: { label: "break-even price", unit: "EUR/kWh", of: (o) => o.breakEvenStorageEurPerKwh },
  StorageKwhPerKwp: { label: "battery per kWp", unit: "kWh/kWp", of: (o) => o.storageKwhPerKwp },
  SelfConsumptionShare: { label: "self-consumption", unit: "share", of: (o) => o.selfConsumptionShare },
  UpwardHoursLeft: { label: "upward congestion left", unit: "h", of: (o) => o.after.upwardCongestionHours },
  DownwardHoursLeft: { label: "downward congestion left", unit: "h", of: (o) => o.after.downwardCongestionHours },
  ReinforcementKw: { label: "reinforcement", unit: "kW", of: (o) => o.reinforcementKw },
  CurtailedShare: { label: "PV curtailed", unit: "share", of: (o) => o.curtailedShare },
  ReinforcementSavedShare: { label: "reinforcement saved", unit: "share", of: (o) => o.reinforcementSavedShare },
} satisfies Record<string, Measure<Outcome>>;

type PlanMeasure = keyof typeof OF_PLAN;
export type IndicatorName = keyof typeof GENERAL | "minStorageKwh" | `${Perspective}${PlanMeasure}`;

const MONEY: PlanMeasure[] = ["EaaEur", "StorageKwh", "BreakEvenEurPerKwh"];
const SELF_CONSUMPTION: PlanMeasure[] = ["StorageKwhPerKwp", "SelfConsumptionShare"];
const GRID: PlanMeasure[] = ["ReinforcementKw", "CurtailedShare", "ReinforcementSavedShare"];

/** What section 3.6.4 of Burger (2020) reports of each perspective. */
const MEASURES: Record<Perspective, PlanMeasure[]> = {
  prosumer: [...MONEY, ...SELF_CONSUMPTION, "UpwardHoursLeft", "DownwardHoursLeft"],
  dso: [...MONEY, ...GRID],
  combined: [...MONEY, ...SELF_CONSUMPTION, ...GRID],
};

/** A perspective that was not asked for leaves its columns empty, so those come last, and the default one first. */
export const indicators: Record<string, Indicator> = Object.fromEntries([
  ...Object.entries(GENERAL).map(([name, { label, unit }]) => [name, { label, unit }]),
  ["minStorageKwh", { label: "Smallest battery counted", unit: "kWh" }],
  ...(["combined", "prosumer", "dso"] as const).flatMap((perspective) =>
    MEASURES[perspective].map((name) => {
      const { label, unit } = OF_PLAN[name];
      return [perspective + name, { label: `${PERSPECTIVE_NAMES[perspective]}: ${label}`, unit }];
    }),
  ),
]);

export function row(result: Result, { statistics }: Options): Row {
  const values = Object.fromEntries([
    ...Object.entries(GENERAL).map(([name, { of }]) => [name, of(result)]),
    ...outcomesOf(result).flatMap((outcome) =>
      MEASURES[outcome.perspective].map((name) => [outcome.perspective + name, OF_PLAN[name].of(outcome)]),
    ),
    ["minStorageKwh", statistics.minStorageKwh],
  ]);
  const note = result.anomalies.map((anomaly) => ANOMALY_TEXTS[anomaly]).join(" ");
  if (!note) return { values };
  return statistics.excludeAnomalies ? { values, excluded: note } : { values, note };
}
