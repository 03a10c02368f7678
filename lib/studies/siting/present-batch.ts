import { formatCount, formatNumber, formatPercent } from "../../format.ts";
import { type Chart, cutShortNote, type Figure, type Presentation, type TextTable } from "../presentation.ts";
import type { IndicatorName } from "./indicators.ts";
import { formatGap, formatMoney, formatSize } from "./presentation/labels.ts";
import type { Findings, ScenarioFindings } from "./summarize.ts";

const MAX_BARS = 20;

/** A heading, an indicator, and the factor from its unit to the heading's. */
type Column = [heading: string, name: IndicatorName, factor: number];

export function presentBatch({ compared, scenarios }: Findings): Presentation {
  const costed = scenarios.filter(({ means }) => means.totalEur !== null).sort((a, b) => costOf(a) - costOf(b));
  const charted = scenarios.slice(0, MAX_BARS);
  const capacity: Column = ["Capacity (MWh)", "storageKwh", 1e-3];
  const curtailed: Column = ["Curtailed (%)", "curtailedShare", 100];
  const money = (heading: string, name: IndicatorName): Column => [`${heading} (€ million)`, name, 1e-6];
  const [investment, total] = [money("Investment", "investmentEur"), money("Total", "totalEur")];
  return {
    verdict: verdictOf(costed, scenarios, compared),
    figures: costed.slice(0, 1).flatMap(figuresOf),
    tables: [
      table("Storage and curtailment", scenarios, [
        ["PV (MWp)", "pvKwp", 1e-3],
        ["Power (MW)", "storageKw", 1e-3],
        capacity,
        ["Sites", "sites", 1],
        curtailed,
      ]),
      table("Costs over the horizon", scenarios, [
        investment,
        money("Bought", "importEur"),
        money("Sold", "exportEur"),
        total,
      ]),
      {
        title: "How sure the plans are",
        header: ["Scenario", "Networks", "Without a plan", "Largest gap"],
        rows: scenarios.map((one) => [
          one.id,
          formatNumber(one.networks),
          formatNumber(one.infeasible),
          formatGap(one.maxGap),
        ]),
      },
    ],
    charts: [
      bars("Cost by scenario", "Cost (€ million)", charted, [investment, total]),
      bars("Storage by scenario", capacity[0], charted, [capacity]),
      bars("Solar energy curtailed by scenario", curtailed[0], charted, [curtailed]),
    ],
    assumptions: [
      ...(compared > 1
        ? [`Figures are means over the ${formatNumber(compared)} networks with a plan in every scenario that has any.`]
        : []),
      "The total is the investment in storage plus electricity bought, less electricity sold. It leaves out what the PV costs.",
      "Every plan was checked by AC power flow. The gap is the most by which another plan could be cheaper.",
      ...cutShortNote("The charts", MAX_BARS, scenarios.length),
    ],
  };
}

function costOf({ means }: ScenarioFindings): number {
  return means.totalEur ?? Infinity;
}

function verdictOf(costed: ScenarioFindings[], all: ScenarioFindings[], compared: number): string {
  const infeasible = all.reduce((count, scenario) => count + scenario.infeasible, 0);
  const unmet = infeasible > 0 ? ` In ${formatCount(infeasible, "case")} no plan meets the network's limits.` : "";
  if (costed.length === 0) return `No network has a plan in every scenario.${unmet}`;
  const [cheapest, dearest] = [costed[0], costed[costed.length - 1]];
  const { storageKwh, curtailedShare } = cheapest.means;
  const plan = `${formatSize(storageKwh ?? 0, "Wh")} of storage and ${formatPercent(curtailedShare, 1)} of the solar energy curtailed${compared > 1 ? ", on average" : ""}`;
  if (costed.length === 1) return `In scenario "${cheapest.id}", the cheapest plan has ${plan}.${unmet}`;
  const pvCaveat =
    cheapest.means.pvKwp === dearest.means.pvKwp ? "" : " They differ in PV, whose own cost is not counted.";
  return `Scenario "${cheapest.id}" costs least, with ${plan}: ${formatMoney(costOf(dearest) - costOf(cheapest))} less than "${dearest.id}".${pvCaveat}${unmet}`;
}

function figuresOf({ id, means }: ScenarioFindings): Figure[] {
  return [
    { label: "Total cost", value: formatMoney(means.totalEur), note: id },
    { label: "Investment", value: formatMoney(means.investmentEur), note: id },
    { label: "Storage", value: formatSize(means.storageKwh ?? 0, "Wh"), note: id },
    { label: "Solar energy curtailed", value: formatPercent(means.curtailedShare, 1), note: id },
  ];
}

function cell({ means }: ScenarioFindings, [, name, factor]: Column): number | null {
  return means[name] === null ? null : means[name] * factor;
}

function table(title: string, scenarios: ScenarioFindings[], columns: Column[]): TextTable {
  const decimals = ([, name]: Column): number =>
    name === "sites" && scenarios.every(({ means }) => Number.isInteger(means.sites ?? 0)) ? 0 : 2;
  const rows = scenarios.map((one) => [
    one.id,
    ...columns.map((column) => formatNumber(cell(one, column), decimals(column))),
  ]);
  return { title, header: ["Scenario", ...columns.map(([heading]) => heading)], rows };
}

function bars(title: string, label: string, scenarios: ScenarioFindings[], columns: Column[]): Chart {
  const series = columns.map((column) => ({ name: column[0], values: scenarios.map((one) => cell(one, column)) }));
  return {
    type: "bars",
    title,
    x: { label: "Scenario" },
    y: { label },
    categories: scenarios.map(({ id }) => id),
    series,
  };
}
