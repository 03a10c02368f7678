import { DAY_MS, HOUR_MS } from "../../series/timeline.ts";
import { optionName, type ReadContext, unsettled } from "../context.ts";
import type { RowTimes } from "./row-times.ts";

/**
 * Stamps that run through the autumn change as on any other night are in UTC, or are local and lack an hour. A spring
 * change in the same file tells which, since a value in the hour that it skips is refused.
 */
export function doubtUnrepeatedHour(indices: number[], times: RowTimes, context: ReadContext): void {
  if (indices.length === 0 || !times.zoneIsGuess) return;
  const { grid, rows, clock } = times;
  const cause = `${grid.place(rows[indices[0]])}: the clock of ${clock.name} repeats this hour, but the file does not.`;
  if (runsEvenlyThrough(indices, times) && !crossesSpring(times)) {
    throw unsettled(
      cause,
      "stampZone",
      `to the zone of the stamps: UTC, UTC+1 for winter time all year, or ${clock.name} if an hour is missing`,
    );
  }
  context.warn(`${cause} If its stamps are in UTC or ignore summer time, set ${optionName("stampZone")}.`);
}

/** From the row before the hour to the row after it. A register with few rows shows nothing by leaving one out. */
function runsEvenlyThrough(indices: number[], { wallMs }: RowTimes): boolean {
  const stepMs = wallMs[indices[0]] - wallMs[indices[0] - 1];
  const isEven = (i: number): boolean => wallMs[i] - wallMs[i - 1] === stepMs && wallMs[i + 1] - wallMs[i] === stepMs;
  return Math.abs(stepMs) <= HOUR_MS && indices.every(isEven);
}

function crossesSpring({ wallMs, clock }: RowTimes): boolean {
  return wallMs.some((ms, i) => {
    const moveMs = ms - wallMs[i - 1];
    return Math.abs(moveMs) < DAY_MS && (clock.offsetMs(ms) - clock.offsetMs(ms - moveMs)) * moveMs > 0;
  });
}
