/** The lower one of two in the middle; 0 of nothing. */
export function median(values: Float64Array): number {
  return values.slice().sort()[(values.length - 1) >> 1] ?? 0;
}
