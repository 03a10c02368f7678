import type { Warn } from "../../../errors.ts";
import { formatCount } from "../../../format.ts";
import type { Neighborhood } from "../model/problem.ts";
import type { Options } from "../options.ts";
import type { Period } from "./period.ts";

type Tariff = Pick<Neighborhood, "buyEurPerKwh" | "sellEurPerKwh">;

/** Section 3.3.1 of Burger (2020), with the market price per interval where there is a series. */
export function tariffOf({ profile, marketEurPerMwh }: Period, tariff: Options["tariff"], warn: Warn): Tariff {
  if (!marketEurPerMwh) {
    const flat = (eurPerKwh: number): Float64Array => new Float64Array(profile.timeline.length).fill(eurPerKwh);
    return { buyEurPerKwh: flat(tariff.buyEurPerKwh), sellEurPerKwh: flat(tariff.sellEurPerKwh) };
  }
  const buyEurPerKwh = marketEurPerMwh.map((eurPerMwh) => eurPerMwh / 1000 + tariff.taxEurPerKwh);
  const offeredEurPerKwh = marketEurPerMwh.map((eurPerMwh) => (tariff.feedInShare * eurPerMwh) / 1000);
  const inverted = offeredEurPerKwh.filter((eurPerKwh, t) => eurPerKwh > buyEurPerKwh[t]).length;
  if (inverted > 0) {
    warn(`In ${formatCount(inverted, "interval")} selling would earn more than buying costs; it earns the same there.`);
  }
  return { buyEurPerKwh, sellEurPerKwh: offeredEurPerKwh.map((eurPerKwh, t) => Math.min(eurPerKwh, buyEurPerKwh[t])) };
}
