import { formatCount, formatEur, formatNumber, formatPercent } from "../../format.ts";
import { type Chart, cutShortNote, type Presentation, type TextTable } from "../presentation.ts";
import type { Findings, WorkItem, WorkList } from "./summarize.ts";

const SCENARIOS_DETAILED = 4;
const NETWORKS_CHARTED = 10;

export function presentBatch({ workLists }: Findings): Presentation {
  const filled = workLists.filter((list) => list.networks > 0);
  const [first] = filled;
  if (!first)
    return { verdict: "No network could be evaluated.", figures: [], tables: [], charts: [], assumptions: [] };
  const suffix = (list: WorkList): string => (workLists.length > 1 ? ` (${list.scenario})` : "");
  const detailed = filled.slice(0, SCENARIOS_DETAILED).filter((list) => list.troubled > 0);
  return {
    verdict:
      (workLists.length > 1 ? `In scenario "${first.scenario}": ` : "") +
      [verdictOf(first), ...doubts(first)].join(" "),
    figures: [
      { label: "Networks", value: formatNumber(first.networks) },
      { label: "Run into trouble", value: formatNumber(first.troubled) },
      { label: "Worth deferring", value: formatNumber(first.worthDeferring) },
      { label: "Value of deferring", value: formatEur(first.valueOfDeferringEur), note: "together, in today's money" },
    ],
    tables: [
      ...(workLists.length > 1 ? [scenarioTable(filled)] : []),
      ...detailed.flatMap((list) => [
        workTable(`Work list by year of first trouble${suffix(list)}`, list.byFirstTrouble),
        ...(list.byValue.length > 0 ? [workTable(`Work list by value of deferring${suffix(list)}`, list.byValue)] : []),
      ]),
    ],
    charts: detailed.flatMap((list) => chartsOf(list, suffix(list))),
    assumptions: [
      "A long work list is cut short; results.csv has every network, with its recommendation.",
      "Years count from now. The price of upgrades is what they cost to buy; other amounts are in today's money, over all years.",
      ...cutShortNote("The work lists and charts", SCENARIOS_DETAILED, filled.length),
    ],
  };
}

function verdictOf(list: WorkList): string {
  const { networks, troubled, worthDeferring, valueOfDeferringEur } = list;
  if (troubled === 0) return "Every network stays within its limits: there is nothing to do.";
  const [{ year, defer, upgrade }] = list.byYear;
  const first = defer + upgrade > 1 ? `${formatNumber(defer + upgrade)} of them` : list.byFirstTrouble[0].profile;
  const start = `Trouble comes to ${formatNumber(troubled)} of ${formatCount(networks, "network")}, first to ${first} in year ${year}.`;
  if (worthDeferring === 0) return `${start} Storage beats upgrading in none.`;
  return `${start} Storage is worth it in ${formatNumber(worthDeferring)}, and saves ${formatEur(valueOfDeferringEur)} in today's money.`;
}

function doubts({ provisional, homesGuessed }: WorkList): string[] {
  const networks = (count: number): string => formatCount(count, "network");
  return [
    ...(provisional > 0 ? [`The advice for ${networks(provisional)} is provisional: the search did not finish.`] : []),
    ...(homesGuessed > 0 ? [`The homes of ${networks(homesGuessed)} are guessed; see homes.perLoad.`] : []),
  ];
}

function scenarioTable(lists: readonly WorkList[]): TextTable {
  return {
    title: "Scenarios",
    header: ["Scenario", "Networks", "In trouble", "Worth deferring", "Value of deferring"],
    rows: lists.map((list) => [
      list.scenario,
      ...[list.networks, list.troubled, list.worthDeferring].map((count) => formatNumber(count)),
      formatEur(list.valueOfDeferringEur),
    ]),
  };
}

function workTable(title: string, items: readonly WorkItem[]): TextTable {
  return {
    title,
    header: ["Network", "First trouble", "Advice", "Upgrade in", "Price of upgrades", "Value of deferring", "Saving"],
    rows: items.map((item) => [
      item.profile,
      `year ${item.firstTroubleYear}`,
      (item.yearsGained > 0 ? `storage for ${formatCount(item.yearsGained, "year")}` : "upgrade") +
        (item.provisional ? " (provisional)" : ""),
      item.upgradeYear === null ? "later" : `year ${item.upgradeYear}`,
      formatEur(item.upgradePriceEur),
      formatEur(item.valueOfDeferringEur),
      formatPercent(item.valueOfDeferringEur / (item.valueOfDeferringEur + item.bestNpvEur)),
    ]),
  };
}

function chartsOf({ byYear, byFirstTrouble }: WorkList, suffix: string): Chart[] {
  const shown = byFirstTrouble.slice(0, NETWORKS_CHARTED);
  return [
    {
      type: "bars",
      title: `When trouble starts${suffix}`,
      y: { label: "Networks" },
      categories: byYear.map(({ year }) => `Year ${year}`),
      series: [
        { name: "Defer with storage", values: byYear.map(({ defer }) => defer) },
        { name: "Upgrade", values: byYear.map(({ upgrade }) => upgrade) },
      ],
      stacked: true,
    },
    {
      type: "bars",
      title: `Strategies for the most urgent networks${suffix}`,
      y: { label: "Net present cost (EUR)" },
      categories: shown.map((item) => item.profile),
      series: [
        { name: "Upgrade at once", values: shown.map((item) => item.onePhaseNpvEur) },
        { name: "Upgrade in two phases", values: shown.map((item) => item.twoPhasesNpvEur) },
        { name: "Best strategy", values: shown.map((item) => item.bestNpvEur) },
      ],
    },
  ];
}
