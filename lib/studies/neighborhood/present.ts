import { formatAmount, formatEur, formatNumber, formatPercent } from "../../format.ts";
import type { Figure, Presentation } from "../presentation.ts";
import { chartsOf } from "./charts.ts";
import type { Options, Perspective } from "./options.ts";
import { curtailed, size } from "./presentation/labels.ts";
import { tablesOf } from "./presentation/tables.ts";
import { type Flow, outcomesOf, type Result } from "./result.ts";

const DECIDERS: Record<Perspective, string> = {
  prosumer: "For the residents",
  dso: "For the grid operator",
  combined: "For residents and grid operator together",
};

export function present(result: Result, options: Options): Presentation {
  const outcomes = outcomesOf(result);
  return {
    verdict: verdictOf(result, options),
    figures: figuresOf(result, options),
    tables: tablesOf(result, outcomes),
    charts: chartsOf(result, outcomes),
    assumptions: assumptionsOf(result, options),
  };
}

function verdictOf(result: Result, { storage }: Options): string {
  const hasBattery = result.storageKwh >= 0.05;
  const isCurtailing = result.curtailedKwh > 0;
  const measures = [
    hasBattery && `install a battery of ${size(result.storageKwh, "kWh")}`,
    result.reinforcementKw >= 0.05 && `add ${size(result.reinforcementKw, "kW")} to the transformer`,
    isCurtailing && `curtail ${curtailed(result)} of the solar energy`,
  ].filter((measure) => measure !== false);
  const plan = measures.length > 0 ? new Intl.ListFormat("en-GB").format(measures) : "do nothing";
  // Without a battery or curtailment the plan is business as usual itself.
  const gain = hasBattery || isCurtailing ? `, which is ${gainText(result)}` : "";
  const lead = `${DECIDERS[result.perspective]} it is best to ${plan}${gain}.`;
  if (hasBattery || storage.maxKwh === 0) return lead;
  const breakEven = result.breakEvenStorageEurPerKwh;
  return breakEven === null
    ? `${lead} Not even a free battery would pay for its upkeep.`
    : `${lead} A battery pays only below ${formatEur(breakEven)} per kWh, and costs ${formatEur(storage.priceEurPerKwh)}.`;
}

function gainText({ eaaGainEur, perspective, before }: Result): string {
  const usual = perspective !== "prosumer" && before.reinforcementKw > 0 ? "only reinforcing" : "doing nothing";
  return `${eaaGainEur >= 0.5 ? `${formatEur(eaaGainEur)} a year` : "hardly"} better than ${usual}`;
}

function congestedHours(flow: Flow): number {
  return flow.upwardCongestionHours + flow.downwardCongestionHours;
}

function figuresOf(result: Result, { storage }: Options): Figure[] {
  const { before, breakEvenStorageEurPerKwh: breakEven } = result;
  const reinforcement = {
    label: "Reinforcement",
    value: size(result.reinforcementKw, "kW"),
    note: `${size(before.reinforcementKw, "kW")} without other measures`,
  };
  const congestion = {
    label: "Transformer overloaded",
    value: formatAmount(congestedHours(result.after), "hours a year"),
    note: `${formatNumber(congestedHours(before))} without a battery`,
  };
  return [
    { label: "Gain a year", value: formatEur(result.eaaGainEur), note: "after investment, against business as usual" },
    { label: "Battery", value: size(result.storageKwh, "kWh"), note: size(result.storageKw, "kW") },
    result.perspective === "prosumer" ? congestion : reinforcement,
    {
      label: "Solar used locally",
      value: formatPercent(result.selfConsumptionShare),
      note: before.pvKwh > 0 ? `${formatPercent(before.selfConsumptionShare)} without a battery` : "there is no PV",
    },
    {
      label: "Break-even battery price",
      value: breakEven === null ? "none" : `${formatEur(breakEven)} per kWh`,
      note: `evaluated at ${formatEur(storage.priceEurPerKwh)}`,
    },
  ];
}

function assumptionsOf(result: Result, options: Options): string[] {
  const { storage, reinforcement, tariff } = options;
  const gapShare = Math.max(...outcomesOf(result).map((outcome) => outcome.gapShare));
  const rating = options.transformerKw
    ? ""
    : `, assumed at ${options.transformerPeakFactor} times the conventional peak`;
  return [
    `The neighborhood has one transformer of ${size(result.transformerKw, "kW")}${rating}. Cables and voltage are not modelled.`,
    `It uses ${formatAmount(result.before.demandKwh / 1000, "MWh")} a year and has ${size(result.pvKwp, "kWp")} of PV` +
      `${options.pvKwp ? "" : ", going by the highest output"}. Every year is like the evaluated period.`,
    result.prices === "flat"
      ? `Electricity costs ${formatEur(tariff.buyEurPerKwh, 3)} per kWh and earns ${formatEur(tariff.sellEurPerKwh, 3)} when fed in.`
      : `Electricity costs the market price plus ${formatEur(tariff.taxEurPerKwh, 3)} per kWh, and earns ` +
        `${formatPercent(tariff.feedInShare)} of the market price when fed in.`,
    "Residents share one bill, without net metering. On their own they ignore the transformer; the grid operator may not trade.",
    `A battery costs ${formatEur(storage.priceEurPerKwh)} per kWh and lasts ${storage.lifetimeYears} years; reinforcement ` +
      `${formatEur(reinforcement.priceEurPerKw)} per kW and ${reinforcement.lifetimeYears} years. Money is discounted at ` +
      `${formatPercent(options.discountRate, 1)} a year.`,
    `At most ${formatPercent(options.curtailment.maxShare, 1)} of the solar energy may be curtailed.`,
    "The battery knows demand, sun and prices in advance, so a real one gains somewhat less.",
    `Every plan is proven to be within ${formatPercent(Math.max(1e-4, Math.ceil(gapShare * 1e4) / 1e4), 2)} of the best possible.`,
  ];
}
