import { formatCount, formatEur, formatNumber, formatPercent } from "../../format.ts";
import type { Figure, Presentation } from "../presentation.ts";
import { chartsOf } from "./charts.ts";
import { horizonYears } from "./inputs/stages.ts";
import { lifeYears } from "./money/yearly-costs.ts";
import type { Options } from "./options.ts";
import { verdictOf } from "./presentation/labels.ts";
import { tablesOf } from "./presentation/tables.ts";
import type { Result } from "./result.ts";

export function present(result: Result, options: Options): Presentation {
  return {
    verdict: verdictOf(result),
    figures: figuresOf(result),
    tables: tablesOf(result),
    charts: chartsOf(result),
    assumptions: assumptionsOf(result, options),
  };
}

function figuresOf(result: Result): Figure[] {
  const { npv, firstTroubleYear, upgradeYear, stages } = result;
  const homes = {
    label: "Homes",
    value: formatNumber(result.homes),
    note: result.guessedHomes ? "guessed from the loads" : undefined,
  };
  if (firstTroubleYear === null) {
    const { condition, lastYear } = stages[stages.length - 1];
    const note = `in year ${lastYear}`;
    return [
      homes,
      { label: "Transformer loading", value: formatPercent(condition.transformerLoadingShare), note },
      { label: "Lowest voltage", value: formatPercent(condition.minVoltagePu, 1), note },
    ];
  }
  const presentCost = `${horizonYears(stages)} years of use, in today's money`;
  const gained = result.yearsGained > 0 ? `${formatCount(result.yearsGained, "year")} gained` : undefined;
  return [
    {
      label: "Value of deferring",
      value: formatEur(result.valueOfDeferringEur),
      note: result.provisional ? "provisional" : `${formatPercent(result.savingShare)} cheaper than upgrading`,
    },
    { label: "First trouble", value: `Year ${firstTroubleYear}` },
    {
      label: "Upgrade",
      value: upgradeYear === null ? `After year ${horizonYears(stages)}` : `Year ${upgradeYear}`,
      note: gained,
    },
    { label: "Cost without storage", value: formatEur(npv.upgradeEur), note: presentCost },
    { label: "Cost of the best strategy", value: formatEur(npv.bestEur), note: presentCost },
    homes,
  ];
}

function assumptionsOf(result: Result, options: Options): string[] {
  const { storage, upgrades, finance } = options;
  const { lastYear, pvHomes, heatPumpHomes, carHomes } = result.stages[result.stages.length - 1];
  const lives = storage.devices.map((device) => lifeYears(device, options));
  const life = [...new Set([Math.min(...lives), Math.max(...lives)].map((years) => formatNumber(years)))].join(" to ");
  const ageing = storage.calendarLifeYears
    ? ""
    : " Ageing with time is left out, which favours storage: see storage.calendarLifeYears.";
  const charge =
    finance.capitalCharge === "annuity"
      ? "an annuity on its price"
      : "its price divided by its lifetime, without interest (see finance.capitalCharge)";
  return [
    `By year ${lastYear}, ${formatNumber(pvHomes)} of the ${formatCount(result.homes, "home")} have PV, ` +
      `${formatNumber(heatPumpHomes)} a heat pump and ${formatNumber(carHomes)} an electric car. Which ones is drawn at random.`,
    `Each stage is judged on one worst day, cold and sunny, with ${result.shapesAssumed ? "assumed" : "your"} day shapes ` +
      "and the three phases evenly loaded.",
    `Storage runs on ${formatNumber(storage.daysPerYear)} such days a year and lasts ${life} years.${ageing}`,
    `For each year in use, equipment costs ${charge}. Storage is taken to serve elsewhere afterwards. ` +
      `Years are discounted at ${formatPercent(finance.interestRate, 1)}.`,
    `A transformer costs ${formatEur(upgrades.transformerEur)} and cable ${formatEur(upgrades.cableEurPerM)} a metre; both last ${formatNumber(upgrades.lifeYears)} years.`,
    `Every plan was replayed in AC power flow, with ${formatCount(result.acCheck.violations, "violation")}.`,
  ];
}
