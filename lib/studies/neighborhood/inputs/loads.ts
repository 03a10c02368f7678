import type { Warn } from "../../../errors.ts";
import { formatCount } from "../../../format.ts";
import { addTo, highest } from "../../../numbers.ts";
import type { Profile, ProfileColumn } from "../../../series/kinds.ts";
import { peakKwh } from "../model/problem.ts";
import type { Options } from "../options.ts";
import { partsOf, refusal } from "./columns.ts";

type Scale = Options["scale"];

/** Far above any low-voltage grid, and low enough for the solvers' precision. */
const MAX_KW = 1e7;

/** A scenario's demand and PV, neither ever negative. */
export interface Loads {
  demandKwh: Float64Array;
  pvKwh: Float64Array;
  /** Of conventional demand as the file gives it, which stands for today. */
  conventionalPeakKw: number;
  /** How much the scenario multiplies the file's PV. */
  pvGrowth: number;
}

export function loadsOf(profile: Profile, scale: Scale, warn: Warn): Loads {
  const { length, stepMinutes } = profile.timeline;
  const { demand, pv } = partsOf(profile, warn);
  const applied = new Set<keyof Scale>();
  const total = (columns: ProfileColumn[], factorsOf: (column: ProfileColumn) => (keyof Scale)[]): Float64Array => {
    const totalKwh = new Float64Array(length);
    for (const column of columns) {
      const names = factorsOf(column);
      for (const name of names) applied.add(name);
      const factor = names.reduce((product, name) => product * scale[name], 1);
      addTo(totalKwh, column.values, factor);
    }
    return totalKwh;
  };
  const demandKwh = total(demand, (column) => (column.sector ? [kindOf(column), column.sector] : [kindOf(column)]));
  const pvKwh = total(pv, ({ sector }) => (sector ? ["pv", `${sector}Pv`] : ["pv"]));
  for (const name of Object.keys(scale) as (keyof Scale)[]) {
    if (scale[name] !== 1 && !applied.has(name)) warn(`scale.${name} has no effect: the profile has no such column.`);
  }
  const givenPvKwh = peakKwh(total(pv, () => []));
  const pvGrowth = givenPvKwh > 0 ? peakKwh(pvKwh) / givenPvKwh : 1;
  const conventionalKwh = total(
    demand.filter((column) => kindOf(column) === "conventional" && column.role !== "other"),
    () => [],
  );
  if (!((Math.max(peakKwh(demandKwh), peakKwh(pvKwh)) * 60) / stepMinutes <= MAX_KW)) {
    throw refusal("peaks above 10 GW, which is no neighborhood. Check its unit.");
  }
  moveNegatives(demandKwh, pvKwh, warn);
  const conventionalPeakKw = (highest(conventionalKwh) * 60) / stepMinutes;
  return { demandKwh, pvKwh, conventionalPeakKw, pvGrowth };
}

function kindOf({ role }: ProfileColumn): "conventional" | "heatPump" | "electricCar" {
  return role === "heatPump" || role === "electricCar" ? role : "conventional";
}

/** Net load goes below zero in the sun, and an inverter draws a little at night. The difference stays as it is. */
function moveNegatives(demandKwh: Float64Array, pvKwh: Float64Array, warn: Warn): void {
  let count = 0;
  for (let t = 0; t < demandKwh.length; t++) {
    const shiftKwh = -Math.min(demandKwh[t], pvKwh[t]);
    if (shiftKwh <= 0) continue;
    demandKwh[t] += shiftKwh;
    pvKwh[t] += shiftKwh;
    if (shiftKwh > 1e-9) count++;
  }
  if (count === 0) return;
  warn(`Demand or PV is negative in ${formatCount(count, "interval")}. Negative demand counts as PV, and the reverse.`);
}
