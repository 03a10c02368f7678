import { formatAmount, formatCount, formatNumber, formatPercent } from "../../format.ts";
import { type Chart, cutShortNote, type Figure, type Presentation } from "../presentation.ts";
import { PERSPECTIVES, type Perspective } from "./options.ts";
import { batchTablesOf, MAX_COMPARISONS } from "./presentation/batch-tables.ts";
import { medianBreakEvenText, PERSPECTIVE_NAMES } from "./presentation/labels.ts";
import type { Findings, Histogram, PerspectiveFindings, ScenarioFindings } from "./summary/findings.ts";
import { HISTOGRAM_BINS } from "./summary/group.ts";

/** The most scenarios that charts can tell apart. */
const MAX_CHARTED = 4;
const MAX_BARS = 20;

export function presentBatch(findings: Findings): Presentation {
  const scenarios = findings.scenarios.filter(({ count }) => count > 0);
  const charted = scenarios.slice(0, MAX_CHARTED);
  const perspectives = PERSPECTIVES.filter((name) => scenarios.some((scenario) => scenario.perspectives[name]));
  return {
    verdict: scenarios.length > 0 ? verdictOf(scenarios) : "No neighborhood is left to count.",
    figures: scenarios.slice(0, 1).flatMap((first) => figuresOf(first, scenarios.length > 1 ? ` (${first.id})` : "")),
    tables: batchTablesOf(scenarios),
    charts: [
      storageChart(scenarios.slice(0, MAX_BARS), perspectives),
      ...perspectives.flatMap((perspective) => scatterChart(charted, perspective)),
      directChart(charted),
      ...charted.flatMap(optimisedChart),
    ],
    assumptions: [
      "Very small batteries (under 1 kWh unless set otherwise) do not count as installed.",
      "For the grid operator, and for both together, only neighborhoods that are congested without measures count.",
      "Figures are means over neighborhoods unless called total or median; ± gives the standard deviation.",
      "Batteries know demand, sun and prices in advance, so real ones gain somewhat less.",
      ...cutShortNote("Histograms and scatter plots", MAX_CHARTED, scenarios.length),
      ...cutShortNote("The bars of where a battery pays", MAX_BARS, scenarios.length),
      ...cutShortNote(
        "The comparisons of deciding alone and together",
        MAX_COMPARISONS,
        scenarios.filter(({ comparison }) => comparison?.count).length,
      ),
    ],
  };
}

function entriesOf({ perspectives }: ScenarioFindings): [Perspective, PerspectiveFindings][] {
  return PERSPECTIVES.flatMap((name) => (perspectives[name] ? [[name, perspectives[name]]] : []));
}

const PAYS_FOR: Record<Perspective, string> = {
  prosumer: "residents",
  dso: "the grid operator",
  combined: "both together",
};

function verdictOf(scenarios: ScenarioFindings[]): string {
  const [first] = scenarios;
  const pays = entriesOf(first)
    .filter(([, { count }]) => count > 0)
    .map(([name, { withStorage, count }]) => {
      const noun = name === "prosumer" ? "neighborhood" : "congested neighborhood";
      return `for ${PAYS_FOR[name]} in ${someOf(withStorage.count, count, noun)}`;
    });
  const overloaded = `transformer is overloaded in ${someOf(first.before.congested.count, first.count, "neighborhood")}.`;
  const text =
    pays.length > 0
      ? `a battery pays ${new Intl.ListFormat("en-GB").format(pays)}. The ${overloaded}`
      : `the ${overloaded}`;
  return scenarios.length > 1 ? `In scenario ${first.id}, ${text}` : text[0].toUpperCase() + text.slice(1);
}

function someOf(count: number, total: number, noun: string): string {
  return `${formatNumber(count)} of ${formatCount(total, noun)}`;
}

function figuresOf(scenario: ScenarioFindings, suffix: string): Figure[] {
  const { congested } = scenario.before;
  const storage = entriesOf(scenario).map(([name, found]) => ({
    label: `Battery pays for ${PAYS_FOR[name]}${suffix}`,
    value: formatPercent(found.withStorage.share),
    note: `${formatAmount(found.storageKwh, "kWh")} in all; median break-even ${medianBreakEvenText(found.medianBreakEvenEurPerKwh)}`,
  }));
  const note = someOf(congested.count, scenario.count, "neighborhood");
  return [{ label: `Congested${suffix}`, value: formatPercent(congested.share), note }, ...storage];
}

function storageChart(scenarios: ScenarioFindings[], perspectives: Perspective[]): Chart {
  const percentOf = (share: number | null | undefined): number | null =>
    typeof share === "number" ? 100 * share : null;
  return {
    type: "bars",
    title: "Where a battery pays",
    caption: "For residents, of all neighborhoods; otherwise, of the congested ones.",
    x: { label: "Scenario" },
    y: { label: "Neighborhoods with a battery (%)" },
    categories: scenarios.map(({ id }) => id),
    series: perspectives.map((name) => ({
      name: PERSPECTIVE_NAMES[name],
      values: scenarios.map((scenario) => percentOf(scenario.perspectives[name]?.withStorage.share)),
    })),
  };
}

function scatterChart(scenarios: ScenarioFindings[], perspective: Perspective): Chart[] {
  const series = scenarios.map(({ id, perspectives }) => {
    const { directShare = [], storageKwhPerKwp = [] } = perspectives[perspective]?.selfConsumption?.scatter ?? {};
    return { name: id, x: directShare.map((share) => 100 * share), y: storageKwhPerKwp };
  });
  if (series.every(({ x }) => x.length === 0)) return [];
  const title = `Battery size against direct self-consumption, for ${PAYS_FOR[perspective]}`;
  const caption = "Each dot is a neighborhood with a battery; of very many, an even selection is shown.";
  const axes = { x: { label: "Direct self-consumption (%)" }, y: { label: "Battery per kWp of PV (kWh)" } };
  return [{ type: "scatter", title, caption, ...axes, series }];
}

function directChart(scenarios: ScenarioFindings[]): Chart {
  const histograms = scenarios.map(({ id, before }) => ({ name: id, values: before.directHistogram }));
  return histogramChart("Solar energy used directly, in all neighborhoods", histograms);
}

function optimisedChart({ id, perspectives }: ScenarioFindings): Chart[] {
  const perspective = perspectives.prosumer ? "prosumer" : "combined";
  const found = perspectives[perspective]?.selfConsumption;
  if (!found?.directShare) return [];
  return [
    histogramChart(`Solar energy used locally where a battery pays for ${PAYS_FOR[perspective]}: ${id}`, [
      { name: "Without the battery", values: found.directHistogram },
      { name: "With the battery", values: found.optimisedHistogram },
    ]),
  ];
}

/** Several histograms side by side, in bins of twice the width so that the bars stay readable. */
function histogramChart(title: string, histograms: { name: string; values: Histogram }[]): Chart {
  const bins = Array.from({ length: HISTOGRAM_BINS / 2 }, (_, bin) => bin);
  const widthPercent = 100 / bins.length;
  return {
    type: "bars",
    title,
    x: { label: "Self-consumption (%)" },
    y: { label: "Neighborhoods" },
    categories: bins.map((bin) => `${bin * widthPercent}–${(bin + 1) * widthPercent}`),
    series: histograms.map(({ name, values }) => ({
      name,
      values: bins.map((bin) => values[2 * bin] + values[2 * bin + 1]),
    })),
  };
}
