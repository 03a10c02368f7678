import { formatAmount } from "../../../format.ts";

/** What meets the demand, by the name of its field in a result and in a row. */
export const MIX = { windMwh: "Wind", pvMwh: "PV", biogasMwh: "Biogas", storageMwh: "Batteries", gridMwh: "Import" };

export const COST_ASSUMPTION =
  "Investments are written off without interest. Turbines, panels, the gas itself and higher grid levels are not costed.";

export function kw(value: number): string {
  return formatAmount(value, "kW", value < 100 ? 1 : 0);
}

export function mwh(value: number): string {
  return formatAmount(value, "MWh", value < 100 ? 1 : 0);
}
