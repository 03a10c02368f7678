import { formatAmount, formatCount, formatEur, formatPercent } from "../../format.ts";
import { type Chart, cutShortNote, type Presentation } from "../presentation.ts";
import type { ScenarioStatistics } from "../study.ts";
import { durationChart, type Mix, mixChart } from "./charts.ts";
import type { IndicatorName } from "./indicators.ts";
import { batchTablesOf, type Scenario } from "./presentation/batch-tables.ts";
import { COST_ASSUMPTION, MIX } from "./presentation/labels.ts";
import type { Findings } from "./summarize.ts";

/** More lines than this cannot be told apart, so further scenarios get charts of their own. */
const CURVES_PER_CHART = 6;
const MAX_CURVE_CHARTS = 8;
const MAX_BARS = CURVES_PER_CHART * MAX_CURVE_CHARTS;

/** The paper's short names, which the ready manifests use for their scenarios. */
const SHORT_NAMES = {
  REF: "the wind and PV of 2014",
  RE: "wind and PV as a share of the demand",
  OptiMix: "the mix of wind and PV with the least surplus",
  "F-RE": "biogas",
  DSM: "demand shifting",
  ST: "home batteries",
  PC: "curtailment",
  Size: "the share of homes with a battery, beside a larger biogas plant",
  Peak: "the share of the peak above which the equipment acts",
};

export function presentBatch(findings: Findings, statistics: readonly ScenarioStatistics[]): Presentation {
  const scenarios = findings.scenarios.map((scenario): Scenario => {
    const { indicators } = statistics.find(({ id }) => id === scenario.id) ?? {};
    return { ...scenario, mean: (name) => indicators?.[name]?.mean ?? NaN };
  });
  if (scenarios.length === 0) {
    return {
      verdict: "No evaluation succeeded, so there is nothing to compare.",
      figures: [],
      tables: [],
      charts: [],
      assumptions: [],
    };
  }
  const hasSpread = scenarios.some(({ profiles }) => profiles > 1);
  const [local, calm] = [best(scenarios, "selfConsumptionShare", 1), best(scenarios, "peakLoadKw", -1)];
  const balanced = best(scenarios, "balancedShare", 1);
  const fitting = scenarios.filter(({ overloadedProfiles }) => overloadedProfiles === 0);
  return {
    verdict: verdictOf(scenarios, local, fitting),
    figures: [
      { label: "Most demand met locally", value: formatPercent(local.mean("selfConsumptionShare")), note: local.id },
      { label: "Lowest peak load", value: formatAmount(calm.mean("peakLoadKw"), "kW"), note: calm.id },
      { label: "Most hours in balance", value: formatPercent(balanced.mean("balancedShare")), note: balanced.id },
      { label: "Scenarios that fit the present grid", value: `${fitting.length} of ${scenarios.length}` },
    ],
    tables: batchTablesOf(scenarios, hasSpread),
    charts: [productionMixChart(scenarios.slice(0, MAX_BARS)), ...durationCharts(scenarios, findings.yearShare)],
    assumptions: [
      ...glossaryOf(scenarios),
      ...(hasSpread ? ["Figures are means over the profiles. A scenario fits the grid only if it does in each."] : []),
      ...cutShortNote("The charts", MAX_BARS, scenarios.length),
      COST_ASSUMPTION,
    ],
  };
}

function glossaryOf(scenarios: Scenario[]): string[] {
  const words = new Set(scenarios.flatMap(({ id }) => id.split(/[\s,]+/)));
  const used = Object.entries(SHORT_NAMES).filter(([name]) => words.has(name));
  if (used.length === 0) return [];
  return [`In the paper's names for scenarios, ${used.map(([name, meaning]) => `${name} is ${meaning}`).join("; ")}.`];
}

/** A scenario's name, and what balances it. */
function described({ id, mean }: Scenario): string {
  const measures = {
    shifting: "shiftedMwh",
    biogas: "biogasMwh",
    batteries: "storageMwh",
    curtailment: "curtailedMwh",
  } as const;
  const used = Object.entries(measures).flatMap(([name, indicator]) => (mean(indicator) > 0 ? [name] : []));
  return `"${id}" (${used.join(", ") || "no balancing"})`;
}

function best(scenarios: Scenario[], indicator: IndicatorName, sign: 1 | -1): Scenario {
  return scenarios.reduce((top, next) => (sign * (next.mean(indicator) - top.mean(indicator)) > 1e-9 ? next : top));
}

function verdictOf(scenarios: Scenario[], local: Scenario, fitting: Scenario[]): string {
  const outcome = (scenario: Scenario): string => {
    const addedEur = scenario.mean("addedCostEurPerKwh");
    const cost = addedEur > 0 ? `for an added ${formatEur(addedEur, 4)} per kWh` : "at no added cost";
    return `${formatPercent(scenario.mean("selfConsumptionShare"))} of the demand locally, ${cost}`;
  };
  const lead =
    scenarios.length === 1
      ? `${described(local)} meets ${outcome(local)}.`
      : `Of ${formatCount(scenarios.length, "scenario")}, ${described(local)} is the most self-sufficient: it meets ${outcome(local)}.`;
  if (fitting.includes(local)) return `${lead} It fits the present grid.`;
  if (fitting.length === 0) return `${lead} ${scenarios.length === 1 ? "It needs" : "All need"} a larger grid.`;
  const within = best(fitting, "selfConsumptionShare", 1);
  return `${lead} It needs a larger grid; within the present one, ${described(within)} does best, with ${outcome(within)}.`;
}

function productionMixChart(scenarios: Scenario[]): Chart {
  const fields = [...Object.keys(MIX), "demandMwh", "surplusMwh"] as (keyof Mix)[];
  const mixOf = (scenario: Scenario): Mix =>
    Object.fromEntries(fields.map((field) => [field, scenario.mean(field)])) as Mix;
  return mixChart(
    "Production mix by scenario",
    scenarios.map((scenario) => ({ name: scenario.id, mix: mixOf(scenario) })),
  );
}

function durationCharts(scenarios: Scenario[], yearShare: number[]): Chart[] {
  const shown = scenarios.slice(0, MAX_BARS);
  const count = Math.ceil(shown.length / CURVES_PER_CHART);
  const size = Math.ceil(shown.length / count);
  return Array.from({ length: count }, (_, i) => {
    const group = shown.slice(i * size, (i + 1) * size);
    const curves = group.map(({ netLoadDuration }) => netLoadDuration);
    const profiles = [...new Set(curves.map(({ profile }) => profile))].join(", ");
    const title = `Net load duration curves${count > 1 ? `, ${i + 1} of ${count}` : ""}${group[0].profiles > 1 ? ` (${profiles})` : ""}`;
    const sharesLimits = new Set(curves.map(({ limitsKw }) => limitsKw.join())).size === 1;
    const series = group.map(({ id }, j) => ({ name: id, values: curves[j].netKw }));
    return durationChart(title, yearShare, series, sharesLimits ? curves[0].limitsKw : []);
  });
}
