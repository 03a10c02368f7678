import { formatAmount, formatCount, formatEur, formatNumber, formatPercent } from "../../../format.ts";
import type { TextTable } from "../../presentation.ts";
import type { Options } from "../options.ts";
import type { Check, Result } from "../result.ts";
import { TOLERANCE_TEXT } from "./labels.ts";

export function tablesOf(result: Result, options: Options): TextTable[] {
  return [...sitesTable(result), ...costsTable(result, options), networkTable(result)];
}

function sitesTable({ sites }: Result): TextTable[] {
  if (sites.length === 0) return [];
  const rows = sites.map(({ bus, kw, kwh, investmentEur, cyclesPerYear }) => [
    bus,
    formatNumber(kw),
    formatNumber(kwh),
    formatEur(investmentEur),
    formatNumber(cyclesPerYear),
  ]);
  return [
    { title: "Storage sites", header: ["Bus", "Power (kW)", "Capacity (kWh)", "Investment", "Cycles a year"], rows },
  ];
}

function costsTable({ costs }: Result, { years }: Options): TextTable[] {
  if (!costs) return [];
  const rows = [
    ["Storage", formatEur(costs.investmentEur)],
    ["Electricity bought", formatEur(costs.importEur)],
    ["Electricity sold", formatEur(-costs.exportEur)],
    ["Total", formatEur(costs.totalEur)],
    [
      "Total without storage",
      costs.totalWithoutStorageEur === null ? "limits not met" : formatEur(costs.totalWithoutStorageEur),
    ],
  ];
  return [{ title: `Costs over ${formatCount(years, "year")}`, header: ["Item", "Cost"], rows }];
}

function networkTable({ status, withoutPlan, acCheck }: Result): TextTable {
  const checks = status === "infeasible" ? [withoutPlan] : [withoutPlan, acCheck];
  const row = (label: string, cell: (check: Check) => string): string[] => [label, ...checks.map(cell)];
  return {
    title: "Checked by AC power flow",
    header: ["Measure", "Without the plan", "With the plan"].slice(0, checks.length + 1),
    rows: [
      row(`Times a limit is passed by over ${TOLERANCE_TEXT}`, (check) => formatNumber(check.violations)),
      ...(withoutPlan.divergedSteps > 0
        ? [row("Steps that the network cannot carry at all", (check) => formatNumber(check.divergedSteps))]
        : []),
      row("Lowest voltage", (check) => formatPercent(check.minVoltagePu, 1)),
      row("Highest voltage", (check) => formatPercent(check.maxVoltagePu, 1)),
      row("Highest loading", (check) => formatPercent(check.maxLoadingShare)),
      row("Highest power at the substation", (check) => formatAmount(check.maxSubstationKva, "kVA")),
      row("Network losses a year", (check) => formatAmount(check.lossesMwhPerYear, "MWh", 1)),
    ],
  };
}
