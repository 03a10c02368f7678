import { formatEur, formatNumber, formatPercent } from "../../../format.ts";
import type { TextTable } from "../../presentation.ts";
import type { Result } from "../result.ts";
import { kw, MIX } from "./labels.ts";

export function tablesOf(result: Result): TextTable[] {
  return [energyTable(result), gridTable(result), costTable(result)].filter(({ rows }) => rows.length > 0);
}

function energyTable(result: Result): TextTable {
  const met = Object.entries(MIX).map(
    ([field, name]) => [`${name}, to meet demand`, result[field as keyof typeof MIX]] as const,
  );
  const flows = [
    ["Demand", result.demandMwh],
    ...met,
    ["Demand shifted to a later hour", result.shiftedMwh],
    ["Wind and PV left over", result.surplusMwh],
    ["Curtailed", result.curtailedMwh],
    ["Biogas left over", result.biogasOverflowMwh],
  ] as const;
  return {
    title: "Energy in the year",
    header: ["Flow", "MWh", "Share of demand"],
    rows: flows
      .filter(([, amount]) => amount > 1e-5 * result.demandMwh)
      .map(([name, amount]) => [
        name,
        formatNumber(amount, amount < 100 ? 1 : 0),
        formatPercent(amount / result.demandMwh, 1),
      ]),
  };
}

function gridTable({ presentGrid, newGrid }: Result): TextTable {
  const grids = Object.entries({ "Present grid": presentGrid, "Newly built grid": newGrid });
  return {
    title: "Load on the grid",
    header: ["Grid", "Limit", "Peak against the limit", "Hours above the limit"],
    rows: grids.map(([name, grid]) => [
      name,
      kw(grid.limitKw),
      formatPercent(grid.loadShare),
      formatNumber(grid.hoursAbove),
    ]),
  };
}

function costTable({ addedCostEurPerKwh: costs, demandMwh }: Result): TextTable {
  const parts = Object.entries({
    Biogas: costs.biogas,
    "Demand shifting": costs.demandShifting,
    Batteries: costs.storage,
    Curtailment: costs.curtailment,
    "Grid expansion": costs.grid,
    Total: costs.total,
  });
  return {
    title: "Added cost",
    header: ["Technology", "Per kWh", "Per year"],
    rows: parts
      .filter(([, eur]) => eur > 0)
      .map(([name, eur]) => [name, formatEur(eur, 4), formatEur(eur * 1000 * demandMwh)]),
  };
}
