/** Smaller whole numbers turn up by chance. */
const LEAST_WHOLE = 10;
/** A value without its mark is a thousand times its neighbour, give or take the change between them. */
const LEAST_RATIO = 300;
/** Fewer leaps than this count only from `THOUSAND` up. */
const [MANY_LEAPS, THOUSAND] = [12, 1000];
/** One value above this, however often it comes, is rather a counter's spike, which is repaired later. */
const LARGEST_LONE = 10_000;

/**
 * The index of a value whose decimal mark a spreadsheet dropped, or -1. Set to the other mark, it makes 1234 of 1.234
 * but leaves 1.23 as it is, so most whole numbers dwarf the fractions next to them.
 */
export function findLostDecimal(values: Float64Array): number {
  let pairs = 0;
  const leaps: number[] = [];
  for (let i = 0, previous = -1, wasWhole = false; i < values.length; i++) {
    if (!values[i]) continue;
    const isWhole = Math.floor(values[i]) === values[i];
    if (isWhole !== wasWhole && previous >= 0) {
      const wholeAt = isWhole ? i : previous;
      const whole = Math.abs(values[wholeAt]);
      if (whole >= LEAST_WHOLE) pairs++;
      if (whole >= Math.max(LEAST_WHOLE, LEAST_RATIO * Math.abs(values[isWhole ? previous : i]))) leaps.push(wholeAt);
    }
    previous = i;
    wasWhole = isWhole;
  }
  if (leaps.length <= pairs / 2) return -1;
  const size = Math.abs(values[leaps[0]]);
  const isSpike = size > LARGEST_LONE && leaps.every((i) => Math.abs(values[i]) === size);
  return !isSpike && (size >= THOUSAND || leaps.length >= MANY_LEAPS) ? leaps[0] : -1;
}
