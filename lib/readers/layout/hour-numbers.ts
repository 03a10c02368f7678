import { DAY_MS, HOUR_MS } from "../../series/timeline.ts";
import { groupBy } from "../group-by.ts";
import type { Clock } from "./clock.ts";
import type { WallTimes } from "./row-times.ts";

/**
 * Exchanges number the hours of a day from 1, so that the days of a clock change end at 23 and 25. Those numbers
 * count from midnight, so they get the offset that the clock had then. `timesMs` holds the times of day as written.
 */
export function settleNumberedHours({ wallMs, offsetMs }: WallTimes, timesMs: Float64Array, clock: Clock): void {
  if (!wallMs.every((_, i) => timesMs[i] > 0 && timesMs[i] % HOUR_MS === 0 && Number.isNaN(offsetMs[i]))) return;
  const midnightOf = (i: number): number => wallMs[i] - timesMs[i];
  for (const indices of groupBy(wallMs.keys(), midnightOf)) {
    const midnightMs = midnightOf(indices[0]);
    const [[startMs], [endMs]] = [midnightMs, midnightMs + DAY_MS].map((ms) => clock.instantsMs(ms));
    const hours = new Set(indices.map((i) => timesMs[i]));
    const lengthMs = endMs - startMs;
    if (lengthMs === DAY_MS || hours.size * HOUR_MS !== lengthMs || Math.max(...hours) !== lengthMs) continue;
    for (const i of indices) offsetMs[i] = midnightMs - startMs;
  }
}
