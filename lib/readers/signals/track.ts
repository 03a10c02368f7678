/** A quantity on a timeline. */
export interface Track {
  /** NaN where nothing is known. */
  values: Float64Array;
  /** 1 where the value is a share of what a counter rose over a gap. */
  estimated?: Uint8Array;
}

export function merge(a: Track, b: Track, combined: (x: number, y: number) => number): Track {
  const values = new Float64Array(a.values.length);
  for (let i = 0; i < values.length; i++) values[i] = combined(a.values[i], b.values[i]);
  const [first, second] = [a.estimated, b.estimated];
  return { values, estimated: first && second ? first.map((flag, i) => flag | second[i]) : (first ?? second) };
}

/** Unknown where either is. */
export function addTracks(a: Track, b: Track): Track {
  return merge(a, b, (x, y) => x + y);
}

/** The sum of what is known. */
export function measuredTotal(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) total += values[i];
  return total;
}
