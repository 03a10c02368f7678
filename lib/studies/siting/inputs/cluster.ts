import type { Warn } from "../../../errors.ts";
import { formatPercent } from "../../../format.ts";
import { addTo, indexOfMax, mean } from "../../../numbers.ts";
import { type Days, mapColumns, stepCount } from "./days.ts";
import { withYearlyDemand } from "./yearly-demand.ts";

const MAX_SWEEPS = 50;
/** Distances are kept between every two days, so a longer record is thinned to about this many. */
const MAX_POOL_DAYS = 1500;

/**
 * Picks `count` real days to stand for all. The extreme days, which size a plan, stand for themselves; the others are
 * the medoids of clusters, and weigh as much as their members.
 */
export function typicalDays(year: Days, count: number, warn: Warn): Days {
  if (year.names.length <= count) return year;
  const raw = signalsOf(year);
  const [load, sun, price] = [normalised(raw.load), normalised(raw.sun), raw.price && normalised(raw.price)];
  const daily = (values: Float64Array): Float64Array[] =>
    year.names.map((_, day) => values.subarray(day * year.stepsPerDay, (day + 1) * year.stepsPerDay));
  // The plan's PV is not known yet; a network in need of a plan has some three times its peak load.
  const surplus = daily(sun.map((value, i) => 3 * value - load[i]));
  const extremes = new Set([
    indexOfBest(daily(load), (day) => Math.max(...day)),
    indexOfBest(surplus, (day) => Math.max(...day)),
    indexOfBest(surplus, (day) => day.reduce((sum, value) => sum + Math.max(0, value - 1), 0)),
  ]);
  const signals = [load, sun, ...(price ? [price] : [])].map(daily);
  const ordinary = [...year.names.keys()].filter((day) => !extremes.has(day));
  const pool = ordinary.filter((_, i) => i % Math.ceil(ordinary.length / MAX_POOL_DAYS) === 0);
  const points = pool.map((day) => Float64Array.from(signals.flatMap((signal) => [...signal[day]])));
  const members = new Map([...extremes].map((day) => [day, 1]));
  for (const [medoid, size] of medoids(points, count - extremes.size))
    members.set(pool[medoid], (size * ordinary.length) / pool.length);

  const chosen = [...members].sort(([a], [b]) => a - b);
  const pick = (values: Float64Array): Float64Array => {
    const days = daily(values);
    return Float64Array.from(chosen.flatMap(([day]) => [...days[day]]));
  };
  const weights = chosen.map(([, size]) => (size * 365) / year.names.length);
  const picked = { ...mapColumns(year, pick), names: chosen.map(([day]) => year.names[day]), weights };
  const typical = withYearlyDemand(picked, year, (i) => !extremes.has(chosen[i][0]));
  const held = (signal: "load" | "sun"): string =>
    formatPercent(weighedMean(typical, signalsOf(typical)[signal]) / weighedMean(year, raw[signal]));
  warn(
    `${chosen.length} typical days, ${extremes.size} of them extremes, stand for the year: weighed, they hold ` +
      `${held("load")} of its net demand and ${held("sun")} of its sun. The plan is verified on these days only; ` +
      "raise days.count for more.",
  );
  return typical;
}

function weighedMean({ weights, stepsPerDay }: Days, values: Float64Array): number {
  return mean(values.map((value, step) => value * weights[Math.floor(step / stepsPerDay)])) / mean(weights);
}

function signalsOf(days: Days): { load: Float64Array; sun: Float64Array; price?: Float64Array } {
  const { loadShape, irradianceWPerM2, exportEurPerMwh } = days.shared;
  const load = loadShape?.slice() ?? new Float64Array(stepCount(days));
  for (const { role, part, values } of days.series) if (part === "kw") addTo(load, values, role === "load" ? 1 : -1);
  return { load, sun: irradianceWPerM2 ?? new Float64Array(load.length), price: exportEurPerMwh };
}

/** Scaled to a largest value of 1. */
function normalised(values: Float64Array): Float64Array {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  return values.map((value) => value / largest);
}

function indexOfBest<T>(items: readonly T[], score: (item: T) => number): number {
  return indexOfMax(items.map(score));
}

/** k-medoids from a greedy start, so without chance. Returns each medoid's number of members. */
function medoids(points: readonly Float64Array[], count: number): Map<number, number> {
  const all = [...points.keys()];
  const distances = points.map((a) => Float64Array.from(points, (b) => squaredDistance(a, b)));
  let centres: number[] = [];
  while (centres.length < Math.min(count, points.length)) {
    const nearest = all.map((point) => Math.min(...centres.map((centre) => distances[centre][point])));
    centres.push(
      indexOfBest(
        distances,
        (row) => -row.reduce((sum, distance, point) => sum + Math.min(distance, nearest[point]), 0),
      ),
    );
  }
  let clusters: number[][] = [];
  for (let sweep = 0, before = ""; sweep < MAX_SWEEPS && before !== centres.join(); sweep++) {
    before = centres.join();
    const owner = all.map((point) => indexOfBest(centres, (centre) => -distances[centre][point]));
    clusters = centres.map((_, i) => all.filter((point) => owner[point] === i)).filter((cluster) => cluster.length > 0);
    centres = clusters.map(
      (cluster) => cluster[indexOfBest(cluster, (a) => -cluster.reduce((sum, b) => sum + distances[a][b], 0))],
    );
  }
  return new Map(centres.map((centre, i) => [centre, clusters[i].length]));
}

function squaredDistance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return sum;
}
