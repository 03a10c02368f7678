import { sumBy } from "../../../numbers.ts";
import type { BillingMonth, BillingYear } from "../inputs/period.ts";
import { type Netting, netYear, type Totals } from "./netting.ts";
import type { Rates } from "./rates.ts";

/** What passes the meter in each step. */
export interface Exchange {
  importKwh: Float64Array;
  exportKwh: Float64Array;
}

/** What a month's export is paid at: the contract's prices, the minimum compensation, or nothing rather than less. */
export type Basis = "contract" | "floor" | "zero";

export interface MonthBill extends BillingMonth {
  eur: number;
  importKwh: number;
  exportKwh: number;
  nettedKwh: number;
  basis: Basis;
}

export interface YearBill {
  eur: number;
  months: MonthBill[];
  /** By register. */
  netting: Netting[];
}

/** The bill for energy, without the standing charges that no battery changes. */
export function settleYear(rates: Rates, exchange: Exchange, year: BillingYear): YearBill {
  const { tariff, dayPremiumEurPerKwh } = rates;
  const counted = year.months.map((month) => countMonth(rates, exchange, month));
  const totals = [0, 1].map((k) => counted.map(({ registers }) => registers[k]).reduce(add));
  const netting = netYear(totals, tariff.netMeteredShare, dayPremiumEurPerKwh);
  const months = counted.map(({ registers, basis }, index) => {
    const month = { ...year.months[index], basis, eur: 0, importKwh: 0, exportKwh: 0, nettedKwh: 0 };
    for (const [k, own] of registers.entries()) {
      const { share, crossShare } = netting[k];
      const crossLossEur = crossShare * own.exportKwh * (k === 0 ? dayPremiumEurPerKwh : -dayPremiumEurPerKwh);
      const earnedEur = share * own.fullPriceEur - crossLossEur + (1 - share) * own.compensationEur;
      month.eur += own.importEur + tariff.exportChargeEurPerKwh * own.exportKwh - earnedEur;
      month.importKwh += own.importKwh;
      month.exportKwh += own.exportKwh;
      month.nettedKwh += share * own.exportKwh;
    }
    return month;
  });
  return { eur: totalEur(months), months, netting };
}

export function totalEur(bills: readonly { eur: number }[]): number {
  return sumBy(bills, (bill) => bill.eur);
}

export function billedMonths(bills: readonly YearBill[]): MonthBill[] {
  return bills.flatMap((bill) => bill.months);
}

function countMonth(rates: Rates, exchange: Exchange, month: BillingMonth): { registers: Totals[]; basis: Basis } {
  const registers = [0, 1].map((k) => countRegister(rates, exchange, month, k));
  const { floorEurPerKwh } = rates;
  if (!floorEurPerKwh) return { registers, basis: "contract" };
  // The minimum holds for the month's average: a single interval may still cost money.
  const { exportKwh } = exchange;
  let floorEur = 0;
  for (let t = month.from, { to } = month; t < to; t++) floorEur += exportKwh[t] * floorEurPerKwh[t];
  if (registers[0].compensationEur >= Math.max(floorEur, 0)) return { registers, basis: "contract" };
  registers[0].compensationEur = Math.max(floorEur, 0);
  return { registers, basis: floorEur > 0 ? "floor" : "zero" };
}

function countRegister(rates: Rates, exchange: Exchange, { from, to }: BillingMonth, k: number): Totals {
  const { importEurPerKwh, compensationEurPerKwh, register } = rates;
  const { importKwh: imports, exportKwh: exports } = exchange;
  let importKwh = 0;
  let exportKwh = 0;
  let importEur = 0;
  let compensationEur = 0;
  let fullPriceEur = 0;
  for (let t = from; t < to; t++) {
    if (register[t] !== k) continue;
    const inKwh = imports[t];
    const outKwh = exports[t];
    importKwh += inKwh;
    exportKwh += outKwh;
    importEur += inKwh * importEurPerKwh[t];
    compensationEur += outKwh * compensationEurPerKwh[t];
    fullPriceEur += outKwh * importEurPerKwh[t];
  }
  return { importKwh, exportKwh, importEur, compensationEur, fullPriceEur };
}

function add(a: Totals, b: Totals): Totals {
  return {
    importKwh: a.importKwh + b.importKwh,
    exportKwh: a.exportKwh + b.exportKwh,
    importEur: a.importEur + b.importEur,
    compensationEur: a.compensationEur + b.compensationEur,
    fullPriceEur: a.fullPriceEur + b.fullPriceEur,
  };
}
