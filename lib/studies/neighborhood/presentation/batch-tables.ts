import { formatAmount, formatEur, formatNumber, formatPercent } from "../../../format.ts";
import type { TextTable } from "../../presentation.ts";
import { PERSPECTIVES, type Perspective } from "../options.ts";
import type { Comparison, PerspectiveFindings, ScenarioFindings, Spread, Tally } from "../summary/findings.ts";
import { medianBreakEvenText, PERSPECTIVE_NAMES } from "./labels.ts";

/** More scenarios than this do not fit side by side, and get a row each. */
const MAX_COLUMNS = 6;
export const MAX_COMPARISONS = 3;

type Line<Source> = [label: string, cell: (source: Source) => string];

function tally({ count, share }: Tally): string {
  return share === null ? "0" : `${formatNumber(count)} (${formatPercent(share, 1)})`;
}

function percent(spread: Spread | undefined, decimals = 1): string {
  const deviation = spread?.standardDeviation ?? null;
  return formatPercent(spread?.mean, decimals) + (deviation === null ? "" : ` ± ${formatPercent(deviation, decimals)}`);
}

function points(share: number | null | undefined): string {
  return formatNumber(typeof share === "number" ? 100 * share : null, 1);
}

const BEFORE: Line<ScenarioFindings>[] = [
  ["Neighborhoods", (s) => formatNumber(s.count)],
  ["Direct self-consumption", (s) => percent(s.before.directSelfConsumptionShare)],
  ["Congested", (s) => tally(s.before.congested)],
  ["Congested by export", (s) => tally(s.before.upward)],
  ["Hours a year congested by export", (s) => formatNumber(s.before.upward.hours?.mean)],
  ["Congested by import", (s) => tally(s.before.downward)],
  ["Hours a year congested by import", (s) => formatNumber(s.before.downward.hours?.mean)],
];

const STORAGE: Line<PerspectiveFindings>[] = [
  ["Neighborhoods", (p) => formatNumber(p.count)],
  ["Total annuity", (p) => formatEur(p.eaaEur)],
  ["With a battery", (p) => tally(p.withStorage)],
  ["Total capacity", (p) => formatAmount(p.storageKwh, "kWh")],
  ["Median break-even price", (p) => medianBreakEvenText(p.medianBreakEvenEurPerKwh)],
];

const SELF_CONSUMPTION: Line<PerspectiveFindings>[] = [
  ["With a battery: direct self-consumption", (p) => percent(p.selfConsumption?.directShare)],
  ["With a battery: optimised self-consumption", (p) => percent(p.selfConsumption?.optimisedShare)],
  ["With a battery: increase (percentage points)", (p) => points(p.selfConsumption?.increaseShare?.mean)],
  ["With a battery: kWh per kWp", (p) => formatNumber(p.selfConsumption?.storageKwhPerKwp?.mean, 2)],
  ["With a battery, congested by export before", (p) => formatNumber(p.selfConsumption?.upward.count)],
  ["With a battery, congested by import before", (p) => formatNumber(p.selfConsumption?.downward.count)],
];

const CONGESTION_LEFT: Line<PerspectiveFindings>[] = [
  ["Still congested by export", (p) => formatNumber(p.selfConsumption?.upward.stillCongested)],
  ["Still congested by import", (p) => formatNumber(p.selfConsumption?.downward.stillCongested)],
  ["Fewer hours congested by export", (p) => formatPercent(p.selfConsumption?.upward.hoursDecreaseShare?.mean, 1)],
  ["Fewer hours congested by import", (p) => formatPercent(p.selfConsumption?.downward.hoursDecreaseShare?.mean, 1)],
];

const GRID: Line<PerspectiveFindings>[] = [
  ["Curtailing PV", (p) => (p.grid ? tally(p.grid.curtailing) : "–")],
  ["Where curtailing: PV curtailed", (p) => percent(p.grid?.curtailedShare, 2)],
  ["Where curtailing: reinforcement cost saved", (p) => percent(p.grid?.reinforcementSavedShare)],
  ["Reinforcing", (p) => (p.grid ? tally(p.grid.reinforcing) : "–")],
  ["Total reinforcement", (p) => formatAmount(p.grid?.reinforcementKw, "kW")],
  ["Total reinforcement without other measures", (p) => formatAmount(p.grid?.usualReinforcementKw, "kW")],
];

const LINES: Record<Perspective, Line<PerspectiveFindings>[]> = {
  prosumer: [...STORAGE, ...SELF_CONSUMPTION, ...CONGESTION_LEFT],
  dso: [...STORAGE, ...GRID],
  combined: [...STORAGE, ...SELF_CONSUMPTION, ...GRID],
};

/** A figure of the one who decides alone, then of both together. */
function pair(
  alone: keyof Comparison,
  together: keyof Comparison,
  text: (value: number | null) => string,
): Line<Comparison>[1] {
  return (comparison: Comparison): string => `${text(comparison[alone])} → ${text(comparison[together])}`;
}

const COMPARED: Line<Comparison>[] = [
  ["kWh per kWp", pair("prosumerStorageKwhPerKwp", "combinedStorageKwhPerKwp", (kwh) => formatNumber(kwh, 3))],
  [
    "Self-use gained (points)",
    pair("prosumerSelfConsumptionIncreaseShare", "combinedSelfConsumptionIncreaseShare", points),
  ],
  ["PV curtailed", pair("dsoCurtailedShare", "combinedCurtailedShare", (share) => formatPercent(share, 3))],
  ["Reinforcement saved", pair("dsoReinforcementSavedShare", "combinedReinforcementSavedShare", formatPercent)],
];

/** Tables 4 to 9 of Burger (2020). Table 9 is those of the perspectives, with storage prices as the scenarios. */
export function batchTablesOf(scenarios: readonly ScenarioFindings[]): TextTable[] {
  const perspectives = PERSPECTIVES.flatMap((perspective) => {
    const found = scenarios.flatMap(({ id, perspectives }) => {
      const source = perspectives[perspective];
      return source ? [{ id, source }] : [];
    });
    const scope = perspective === "prosumer" ? "all" : "congested";
    const title = `${PERSPECTIVE_NAMES[perspective]}: ${scope} neighborhoods`;
    return found.length > 0 ? [scenarioTable(title, LINES[perspective], found)] : [];
  });
  const before = scenarioTable(
    "Before any measure",
    BEFORE,
    scenarios.map((source) => ({ id: source.id, source })),
  );
  return [before, ...perspectives, ...scenarios.flatMap(comparisonTable).slice(0, MAX_COMPARISONS)];
}

function scenarioTable<S>(title: string, lines: Line<S>[], scenarios: { id: string; source: S }[]): TextTable {
  if (scenarios.length > MAX_COLUMNS) return rowPerSource(title, "Scenario", lines, scenarios);
  const rows = lines.map(([label, cell]) => [label, ...scenarios.map(({ source }) => cell(source))]);
  return { title, header: ["", ...scenarios.map(({ id }) => id)], rows };
}

function rowPerSource<S>(title: string, noun: string, lines: Line<S>[], all: { id: string; source: S }[]): TextTable {
  const rows = all.map(({ id, source }) => [id, ...lines.map(([, cell]) => cell(source))]);
  return { title, header: [noun, ...lines.map(([label]) => label)], rows };
}

function comparisonTable({ id, comparison }: ScenarioFindings): TextTable[] {
  if (!comparison?.count) return [];
  const listed = comparison.first.map((source) => ({ id: source.profile, source }));
  const mean = { id: `Mean of ${formatNumber(comparison.count)}`, source: comparison.mean };
  const title = `Residents or operator alone → together, in congested neighborhoods with a battery: ${id}`;
  return [rowPerSource(title, "Neighborhood", COMPARED, listed.length > 1 ? [...listed, mean] : listed)];
}
