import { sum } from "../../numbers.ts";
import type { Chart } from "../presentation.ts";
import { EVERY_STEP, STEP_HOURS } from "./model/day.ts";
import { decidingStage } from "./output/overview.ts";
import { yearsOf } from "./presentation/labels.ts";
import type { Result, StageResult } from "./result.ts";

const HOURS = { x: { label: "Time of day (h)" }, xValues: EVERY_STEP.map((step) => step * STEP_HOURS) };

export function chartsOf(result: Result): Chart[] {
  const deciding = result.stages[decidingStage(result.stages, result)];
  return [
    ...(result.action === "none" ? [] : [npvChart(result), problemsChart(result)]),
    ...loadingChart(result),
    ...networkChart(result),
    ...dayChart(deciding),
    ...storageCharts(result),
  ];
}

function npvChart({ npv, bestDeferralYears }: Result): Chart {
  const { onePhaseEur, twoPhasesEur } = npv.byDeferralYears;
  const phasesMatter = twoPhasesEur.some((eur, years) => eur !== onePhaseEur[years]);
  return {
    type: "lines",
    title: "Cost against deferral time",
    caption:
      "The old network is kept this long, with storage once it needs it. Lower is better; a line ends where storage has no plan.",
    x: { label: "Years until the upgrade" },
    y: { label: "Net present cost (EUR)" },
    xValues: [...onePhaseEur.keys()],
    series: [
      { name: "Then upgrade at once", values: onePhaseEur },
      ...(phasesMatter ? [{ name: "Then upgrade in up to two phases", values: twoPhasesEur }] : []),
    ],
    rules: [
      { axis: "y", value: npv.upgradeEur, label: "Best without storage" },
      { axis: "x", value: bestDeferralYears, label: "Best time" },
    ],
  };
}

function problemsChart({ stages }: Result): Chart {
  return {
    type: "bars",
    title: "Problems by stage",
    caption: "On the worst day, if nothing is done.",
    x: { label: "Years from now" },
    y: { label: "Number past their limit" },
    categories: stages.map(yearsOf),
    series: [
      { name: "Overloaded transformers", values: stages.map(({ problems }) => problems.transformers) },
      { name: "Overloaded cables", values: stages.map(({ problems }) => problems.cables) },
      { name: "Buses outside their voltage limits", values: stages.map(({ problems }) => problems.buses) },
    ],
    stacked: true,
  };
}

function loadingChart({ stages }: Result): Chart[] {
  const percent = (share: number | null): number | null => share && Math.round(share * 1000) / 10;
  const series = [
    { name: "Transformer", values: stages.map(({ condition }) => percent(condition.transformerLoadingShare)) },
    { name: "Busiest cable", values: stages.map(({ condition }) => percent(condition.cableLoadingShare)) },
  ].filter(({ values }) => values[0] !== null);
  const axes = { x: { label: "Years from now" }, y: { label: "Peak loading (% of rating)" } };
  if (series.length === 0) return [];
  return [{ type: "bars", title: "Loading by stage", ...axes, categories: stages.map(yearsOf), series }];
}

function networkChart({ drawing, stages }: Result): Chart[] {
  if (!drawing) return [];
  const marks = new Map(drawing.marks.map(({ node, ...mark }) => [node, mark]));
  return [
    {
      type: "network",
      title: `The network in years ${yearsOf(stages[drawing.stage])}`,
      caption: "Peak loading if nothing is done, and where storage would stand. Not to scale.",
      nodes: drawing.x.map((x, node) => ({ x, y: drawing.y[node], ...marks.get(node) })),
      edges: drawing.from.map((from, i) => ({ from, to: drawing.to[i], loadingShare: drawing.loadingShare[i] })),
    },
  ];
}

function dayChart(stage: StageResult): Chart[] {
  if (stage.gridKw.length === 0) return [];
  const series = [{ name: "Without storage", values: stage.gridKw }];
  if (stage.storage) series.push({ name: "With storage", values: stage.storage.gridKw });
  const title = `The worst day in years ${yearsOf(stage)}`;
  return [{ type: "lines", title, ...HOURS, y: { label: "Taken from the upstream grid (kW)" }, series, stepped: true }];
}

function storageCharts({ stages, storage }: Result): Chart[] {
  if (!storage) return [];
  const series = stages.flatMap((stage) => {
    const values = stage.storage?.stateOfChargeShare.map((share) => share && Math.round(100 * share));
    return values ? [{ name: `Years ${yearsOf(stage)}`, values }] : [];
  });
  return [
    { type: "lines", title: "State of charge over the day", ...HOURS, y: { label: "State of charge (%)" }, series },
    {
      type: "bars",
      title: "Storage by technology",
      caption: `The price of all units that a stage needs: ${storage.spendByTechnology.map(({ name }) => name).join(" and ")}.`,
      x: { label: "Years from now" },
      y: { label: "Price (EUR)" },
      categories: stages.map(yearsOf),
      series: storage.spendByTechnology.map(({ name }) => ({
        name,
        values: stages.map(
          ({ storage: plan }) =>
            plan && sum(plan.installations.map((one) => (one.technology === name ? one.priceEur : 0))),
        ),
      })),
      stacked: true,
    },
  ];
}
