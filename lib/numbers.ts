/** Arithmetic on numbers and series. Plain loops, as most of these run on every step of every evaluation. */

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  // A loop that has met several kinds of array is some times slower, so series have their own.
  if (values instanceof Float64Array) for (let i = 0; i < values.length; i++) total += values[i];
  else for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function sumBy<T>(items: readonly T[], amount: (item: T, index: number) => number): number {
  let total = 0;
  for (let i = 0; i < items.length; i++) total += amount(items[i], i);
  return total;
}

/** NaN when there are no values. */
export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The highest of `sign * value`, and never below zero. */
export function highest(values: Float64Array, sign: 1 | -1 = 1): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) if (sign * values[i] > most) most = sign * values[i];
  return most;
}

/** Where the first of the highest values is. */
export function indexOfMax(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

/** The first of the items with the highest score. There must be one. */
export function maxBy<T>(items: readonly T[], score: (item: T) => number): T {
  return items[indexOfMax(items.map(score))];
}

/** A load duration curve: what a series, sorted `rising`, reaches or exceeds during each share of the time. */
export function durationCurve(rising: Float64Array, shares: readonly number[]): number[] {
  return shares.map((share) => rising[Math.round((1 - share) * (rising.length - 1))]);
}

export function scaled(values: Float64Array, factor: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = values[i] * factor;
  return result;
}

/** Adds `factor * values` to `target`. */
export function addTo(target: Float64Array, values: Float64Array, factor = 1): Float64Array {
  for (let i = 0; i < target.length; i++) target[i] += values[i] * factor;
  return target;
}

/** For each step, the sum over it and the `steps - 1` before it. Rounding never takes it below zero. */
export function trailingSums(values: Float64Array, steps: number): Float64Array {
  const sums = new Float64Array(values.length);
  for (let i = 0, total = 0; i < values.length; i++) {
    total += values[i] - (i >= steps ? values[i - steps] : 0);
    sums[i] = Math.max(0, total);
  }
  return sums;
}
