import { formatEur, formatNumber, formatPercent } from "../../../format.ts";
import type { TextTable } from "../../presentation.ts";
import type { IndicatorName } from "../indicators.ts";
import type { ScenarioFindings, Spread } from "../summarize.ts";
import { MIX } from "./labels.ts";

const ZERO = /^€?0(\.0+)?$/;

export interface Scenario extends ScenarioFindings {
  mean(indicator: IndicatorName): number;
}

export function batchTablesOf(scenarios: Scenario[], withSpread: boolean): TextTable[] {
  const tables = [indicatorTable, peakTable, mixTable, leftOverTable, costTable, ...(withSpread ? [spreadTable] : [])];
  return tables.map((table) => table(scenarios)).filter(({ header }) => header.length > 1);
}

type Columns = Record<string, (scenario: Scenario) => string>;

/** A column of nothing but zeros is about equipment that no scenario has, and is left out. */
function tableOf(title: string, scenarios: Scenario[], columns: Columns): TextTable {
  const shown = Object.entries(columns).filter(([, cell]) => scenarios.some((one) => !ZERO.test(cell(one))));
  const rows = scenarios.map((scenario) => [scenario.id, ...shown.map(([, cell]) => cell(scenario))]);
  return { title, header: ["Scenario", ...shown.map(([name]) => name)], rows };
}

const number = (name: IndicatorName) => (scenario: Scenario) => formatNumber(scenario.mean(name));
const percent = (name: IndicatorName) => (scenario: Scenario) => formatPercent(scenario.mean(name));
const eur = (name: IndicatorName) => (scenario: Scenario) => formatEur(scenario.mean(name), 4);

function indicatorTable(scenarios: Scenario[]): TextTable {
  return tableOf("Scenarios side by side", scenarios, {
    "Met locally": percent("selfConsumptionShare"),
    "Peak (kW)": number("peakLoadKw"),
    "Reserve (kW)": number("reserveKw"),
    "In balance": percent("balancedShare"),
    "Added per kWh": eur("addedCostEurPerKwh"),
  });
}

function peakTable(scenarios: Scenario[]): TextTable {
  return tableOf("Peak load as a share of", scenarios, {
    "Today's peak": percent("peakLoadShare"),
    "The present grid's limit": percent("presentGridLoadShare"),
    "A new grid's limit": percent("newGridLoadShare"),
  });
}

function mixTable(scenarios: Scenario[]): TextTable {
  const met = Object.entries(MIX).map(([field, name]) => [name, number(field as keyof typeof MIX)]);
  return tableOf("What meets the year's demand (MWh)", scenarios, Object.fromEntries(met));
}

function leftOverTable(scenarios: Scenario[]): TextTable {
  return tableOf("Left over in the year (MWh)", scenarios, {
    "Wind and PV": number("surplusMwh"),
    "Of which curtailed": number("curtailedMwh"),
    Biogas: number("biogasOverflowMwh"),
  });
}

function costTable(scenarios: Scenario[]): TextTable {
  return tableOf("Added cost per kWh", scenarios, {
    Biogas: eur("biogasCostEurPerKwh"),
    Shifting: eur("shiftingCostEurPerKwh"),
    Batteries: eur("storageCostEurPerKwh"),
    Curtailment: eur("curtailmentCostEurPerKwh"),
    Grid: eur("gridCostEurPerKwh"),
  });
}

function spreadTable(scenarios: Scenario[]): TextTable {
  const range = ({ min, max }: Spread, format: (value: number) => string): string =>
    [...new Set([format(min), format(max)])].join(" to ");
  return tableOf("Spread over the profiles", scenarios, {
    "Wind and PV (MWh)": ({ spread }) => range(spread.producedMwh, formatNumber),
    Spread: ({ spread }) => formatPercent(spread.producedMwh.rangeShare, 1),
    "Met locally": ({ spread }) => range(spread.selfConsumptionShare, formatPercent),
    "Peak (kW)": ({ spread }) => range(spread.peakLoadKw, formatNumber),
    "Highest peak in": ({ spread }) => spread.peakLoadKw.maxProfile,
    "Above the grid's limit": ({ overloadedProfiles, profiles }) =>
      `${formatNumber(overloadedProfiles)} of ${formatNumber(profiles)}`,
  });
}
