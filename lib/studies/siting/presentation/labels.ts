import { formatAmount, formatEur, formatNumber, formatPercent } from "../../../format.ts";
import { VIOLATION_TOLERANCE } from "../../../grid/limits.ts";
import { describeMoment } from "../inputs/days.ts";
import type { Options } from "../options.ts";
import type { BreachReport } from "../result.ts";

/** Such as `the rating of line "7" (6.00 MVA) on day 3 at 12:00`. */
export function describeLimit(breach: Omit<BreachReport, "excessShare">): string {
  const { kind, element, limit } = breach;
  const what = {
    undervoltage: `the lowest voltage of ${element} (${formatNumber(limit, 3)} pu)`,
    overvoltage: `the highest voltage of ${element} (${formatNumber(limit, 3)} pu)`,
    overload: `the limit of ${element} (${formatSize(limit, "VA")})`,
    substation: `the limit of ${element} (${formatSize(limit, "VA")})`,
  };
  return `${what[kind]} on ${describeMoment(breach)}`;
}

export function describeInfeasibility(breach: BreachReport, { curtailment }: Options): string {
  const cures = `${curtailment ? "Allow" : "Allow curtailment, or"} more or larger storage, or reinforce the network there.`;
  return `No plan meets the limits: the best effort misses ${describeLimit(breach)} by ${formatPercent(breach.excessShare, 1)}. ${cures}`;
}

/** From thousands to a unit that keeps the number short: 450 kW, 2.96 MW. */
export function formatSize(kilo: number, unit: "W" | "Wh" | "Wp" | "VA"): string {
  return kilo < 1000
    ? formatAmount(kilo, `k${unit}`, kilo > 0 && kilo < 10 ? 1 : 0)
    : formatAmount(kilo / 1000, `M${unit}`, 2);
}

/** A bound, so it is rounded up, and never to zero. */
export function formatGap(gap: number | null): string {
  return formatPercent(gap === null ? null : Math.max(1, Math.ceil(gap * 1e4 - 1e-9)) / 1e4, 2);
}

export function formatMoney(eur: number | null): string {
  return eur !== null && Math.abs(eur) >= 1e6 ? `${formatEur(eur / 1e6, 2)} million` : formatEur(eur);
}

export const TOLERANCE_TEXT = formatPercent(VIOLATION_TOLERANCE, 1);
