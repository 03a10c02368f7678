import { formatAmount, formatCount, formatEur, formatPercent } from "../../format.ts";
import type { Figure, Presentation } from "../presentation.ts";
import { chartsOf } from "./charts.ts";
import type { Options } from "./options.ts";
import {
  describeInfeasibility,
  describeLimit,
  formatGap,
  formatMoney,
  formatSize,
  TOLERANCE_TEXT,
} from "./presentation/labels.ts";
import { tablesOf } from "./presentation/tables.ts";
import type { Check, Result } from "./result.ts";

export function present(result: Result, options: Options): Presentation {
  const verdict = result.infeasibility
    ? describeInfeasibility(result.infeasibility, options)
    : verdictOf(result, options);
  return {
    verdict: verdict + ratingsCaveat(result),
    figures: [...planFigures(result, options), ...pvFigures(result)],
    tables: tablesOf(result, options),
    charts: chartsOf(result, options),
    assumptions: assumptionsOf(result, options),
  };
}

function verdictOf(result: Result, { years }: Options): string {
  const { sites, costs, curtailment, pv, status } = result;
  const subject = pv.kwp > 0 ? `With ${formatSize(pv.kwp, "Wp")} of PV` : "Without PV";
  const curtail = curtailment.share > 0 ? `curtail ${formatPercent(curtailment.share, 1)} of the solar energy` : "";
  const caveat =
    status === "timeLimit" ? ` Time ran out: another plan may be up to ${formatMoney(result.gapEur)} cheaper.` : "";
  if (sites.length === 0 || !costs) {
    const why =
      result.withoutPlan.violations > 0
        ? " to keep the network within its limits"
        : ", though the network does not need it";
    const action = curtail ? curtail + why : "the network stays within its limits as it is";
    return `${subject}, ${action}.${caveat || " Storage does not pay here."}`;
  }
  const where = sites.length === 1 ? `bus ${sites[0].bus}` : `${sites.length} sites`;
  const install = `install ${formatSize(result.storageKwh, "Wh")} of storage at ${where} for ${formatMoney(costs.investmentEur)}`;
  return `${subject}, ${install}${curtail && `, and ${curtail}`}. ${reasonForStorage(costs, result.withoutPlan, years)}${caveat}`;
}

/** Without ratings, a thin cable takes any amount of PV, so this stands beside the advice. */
function ratingsCaveat({ hostingCapacity }: Result): string {
  if (!hostingCapacity?.unrated) return "";
  const branches = formatCount(hostingCapacity.unrated.branches, "branch", "branches");
  return ` This takes ${branches} without a rating to carry any current, so the network may host far less PV.`;
}

/** Whether storage is there for the network, or for the bill. */
function reasonForStorage(costs: NonNullable<Result["costs"]>, withoutPlan: Check, years: number): string {
  if (costs.totalWithoutStorageEur === null) return "Without storage the network cannot stay within its limits.";
  const saving = `${formatMoney(costs.totalWithoutStorageEur - costs.totalEur)} over ${formatCount(years, "year")}`;
  return withoutPlan.violations === 0
    ? `The network does not need storage, but it lowers the electricity bill and saves ${saving}.`
    : `Curtailing alone would also keep the network within its limits, but storage lowers the electricity bill and saves ${saving}.`;
}

function planFigures({ costs, sites, storageKw, storageKwh, curtailment, gap }: Result, { years }: Options): Figure[] {
  if (!costs) return [];
  return [
    {
      label: "Storage",
      value: formatSize(storageKwh, "Wh"),
      note: `${formatSize(storageKw, "W")} at ${formatCount(sites.length, "site")}`,
    },
    { label: "Investment", value: formatMoney(costs.investmentEur) },
    {
      label: "Solar energy curtailed",
      value: formatPercent(curtailment.share, 1),
      note: `${formatAmount(curtailment.mwhPerYear, "MWh")} a year`,
    },
    {
      label: `Total cost over ${formatCount(years, "year")}`,
      value: formatMoney(costs.totalEur),
      note: `within ${formatGap(gap)} of the cheapest plan`,
    },
  ];
}

function pvFigures({ pv, hostingCapacity: hosting }: Result): Figure[] {
  if (!hosting) return [];
  const share = hosting.kwp > 0 ? `${formatPercent(pv.kwp / hosting.kwp)} of the hosting capacity` : undefined;
  const limit = hosting.limitedBy ? `set by ${describeLimit(hosting.limitedBy)}` : "no limit of the network binds";
  const note = hosting.unrated ? `at most, as ratings are missing; ${limit}` : limit;
  return [
    { label: "PV planned for", value: formatSize(pv.kwp, "Wp"), note: share },
    { label: "PV hosting capacity", value: formatSize(hosting.kwp, "Wp"), note },
  ];
}

function assumptionsOf(
  { days, stepMinutes }: Result,
  { storage, prices, years, discountRate, curtailment }: Options,
): string[] {
  return [
    `${formatCount(days.length, "typical day")} in steps of ${stepMinutes} minutes stand for every year. Storage knows each day in advance, and ends it as full as it began.`,
    `Storage costs ${formatEur(storage.eurPerKwh)} per kWh, ${formatEur(storage.eurPerKw)} per kW and ${formatEur(storage.eurPerSite)} per site, and lasts ${formatCount(years, "year")} without wear or upkeep.`,
    "Each bus pays for its own import and is paid for its own export, so storage beside PV also earns by saving import.",
    prices.dailyMean
      ? "Prices are each day's mean, so storage earns nothing by trading."
      : "Prices vary through the day, so storage also earns by trading.",
    discountRate > 0
      ? `Electricity costs are discounted at ${formatPercent(discountRate, 1)} a year.`
      : "Future costs are not discounted.",
    curtailment
      ? "Any PV plant may be curtailed, for the network or at a price below zero; the only cost is the energy lost."
      : "PV may not be curtailed.",
    `A voltage, current or power within ${TOLERANCE_TEXT} of its limit counts as meeting it.`,
    "The network is balanced over its three phases, and is not reinforced.",
  ];
}
