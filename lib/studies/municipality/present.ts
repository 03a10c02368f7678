import { formatCount, formatEur, formatPercent } from "../../format.ts";
import type { Figure, Presentation } from "../presentation.ts";
import { chartsOf } from "./charts.ts";
import type { Options } from "./options.ts";
import { COST_ASSUMPTION, kw, mwh } from "./presentation/labels.ts";
import { tablesOf } from "./presentation/tables.ts";
import type { Result } from "./result.ts";

const NAMES = { demandShifting: "demand shifting", biogas: "biogas", storage: "batteries" };

export function present(result: Result, options: Options): Presentation {
  return {
    verdict: verdictOf(result),
    figures: figuresOf(result, options),
    tables: tablesOf(result),
    charts: chartsOf(result),
    assumptions: assumptionsOf(result, options),
  };
}

function verdictOf(result: Result): string {
  const { presentGrid, addedCostEurPerKwh: costs } = result;
  const paidFor = [costs.total > costs.grid && "balancing", costs.grid > 0 && "a larger grid"].filter(Boolean);
  const added = `${formatEur(costs.total, 4)} per kWh (${formatPercent(result.costPriceShare - 1, 1)})`;
  const cost = costs.total > 0 ? `with ${added} added to the price for ${paidFor.join(" and ")}` : "at no added cost";
  const lead = `Local sources meet ${formatPercent(result.selfConsumptionShare)} of the demand, ${cost}.`;
  const way = result.peakProductionKw > result.peakDemandKw ? "export" : "import";
  const peak = `The ${way} peak of ${kw(result.peakLoadKw)}`;
  if (presentGrid.hoursAbove === 0) return `${lead} ${peak} fits the present grid.`;
  const alternative =
    result.peakDemandKw <= presentGrid.limitKw ? "; curtailing export at that limit would avoid the larger grid" : "";
  return `${lead} ${peak} passes the present grid's limit of ${kw(presentGrid.limitKw)}${alternative}.`;
}

function figuresOf(result: Result, options: Options): Figure[] {
  const { optimality } = result;
  const peakNote = `${formatPercent(result.peakLoadShare)} of today's ${kw(result.referencePeakKw)}`;
  return [
    {
      label: "Demand met locally",
      value: formatPercent(result.selfConsumptionShare),
      note: `${mwh(result.importMwh)} is imported`,
    },
    {
      label: "Peak load",
      value: kw(result.peakLoadKw),
      note: optimality ? `${peakNote}; ${kw(optimality.rulesPeakKw)} under the rules` : peakNote,
    },
    {
      label: "Hours in balance",
      value: formatPercent(result.balancedShare),
      note: `${formatCount(result.balancedHours, "hour")} without import or export`,
    },
    { label: "Reserve capacity", value: kw(result.reserveKw), note: "from the highest import to the highest export" },
    {
      label: "Added cost",
      value: `${formatEur(result.addedCostEurPerKwh.total, 4)} per kWh`,
      note: `${formatEur(result.addedCostEurPerYear / options.households)} a year per household`,
    },
  ];
}

function assumptionsOf({ capacity, ...result }: Result, options: Options): string[] {
  const { meritOrder } = options;
  const source = (name: string, installedKw: number | null, producedMwh: number): string =>
    `${installedKw === null ? "Your series" : kw(installedKw)} of ${name} gives ${mwh(producedMwh)}`;
  const order = meritOrder.map((technology) => NAMES[technology]);
  const operation =
    options.dispatch === "optimal"
      ? `Balancing (${order.join(", ")}) is planned with the whole year known in advance, which no real controller can.`
      : `Balancing reacts hour by hour: ${order.join(", then ")}.`;
  return [
    `${formatCount(options.households, "household")} use ${mwh(result.demandMwh)} a year.`,
    `${source("wind", capacity.windKw, result.windProducedMwh)}. ${source("PV", capacity.pvKw, result.pvProducedMwh)}.`,
    meritOrder.length > 0
      ? operation
      : "There is no biogas, demand shifting or storage: the option meritOrder adds them.",
    meritOrder.includes("biogas") &&
      `The biogas plant has ${kw(capacity.chpKw)} and stores ${mwh(capacity.gasStoreKwh / 1000)}.`,
    meritOrder.includes("storage") && `The batteries hold ${mwh(capacity.storageKwh / 1000)} together.`,
    meritOrder.includes("demandShifting") && "The hours at which appliances run are assumed, unless you gave them.",
    result.curtailedMwh > 0 &&
      `Export above ${kw(result.peakProductionKw)} is curtailed, and paid for at ${formatEur(options.curtailment.compensationEurPerKwh, 2)} per kWh.`,
    `Electricity costs ${formatEur(options.priceEurPerKwh, 2)} per kWh before balancing.`,
    COST_ASSUMPTION,
  ].filter((sentence) => sentence !== false);
}
