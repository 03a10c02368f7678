/** One measured figure. With `atLeast` or `atMost` it is a target. */
export interface Measurement {
  name: string;
  value: number;
  unit: string;
  atLeast?: number;
  atMost?: number;
}

/** A file in bench/suites exports one as `measure`. Each runs in a process of its own. */
export type Suite = () => AsyncIterable<Measurement>;

/** The median time of each work, after `warmUps` runs that are not counted. They take turns, so meet the same load. */
export async function mediansMs(works: (() => unknown)[], runs = 9, warmUps = 3): Promise<number[]> {
  const timesMs = works.map((): number[] => []);
  for (let run = 0; run < warmUps + runs; run++) {
    for (const [i, work] of works.entries()) {
      const startMs = performance.now();
      await work();
      if (run >= warmUps) timesMs[i].push(performance.now() - startMs);
    }
  }
  return timesMs.map((ownMs) => ownMs.sort((a, b) => a - b)[Math.floor(runs / 2)]);
}

export async function medianMs(work: () => unknown, runs?: number, warmUps?: number): Promise<number> {
  return (await mediansMs([work], runs, warmUps))[0];
}

/** The most memory that this process has held so far. */
export function peakMb(): number {
  return process.resourceUsage().maxRSS / 1024;
}
