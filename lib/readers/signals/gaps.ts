import { localTime, type Range } from "../../series/calendar.ts";
import { instantMs, type Timeline } from "../../series/timeline.ts";
import { optionName, type ReadContext, unsettled } from "../context.ts";
import type { Track } from "./track.ts";

export interface Gaps {
  /** The intervals that are unknown or estimated in any track. */
  count: number;
  longest: Range;
}

export function findGaps(tracks: readonly Track[]): Gaps {
  const missing = new Uint8Array(tracks[0].values.length);
  for (const { values, estimated } of tracks) {
    for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i]) || estimated?.[i]) missing[i] = 1;
  }
  let count = 0;
  for (let i = 0; i < missing.length; i++) count += missing[i];
  return { count, longest: count === 0 ? { from: 0, to: 0 } : longestRun(missing.length, (i) => missing[i] === 1) };
}

export function longestRun(length: number, holds: (index: number) => boolean): Range {
  let [from, bestFrom, bestTo] = [0, 0, 0];
  for (let i = 0; i < length; i++) {
    if (!holds(i)) from = i + 1;
    else if (i + 1 - from > bestTo - bestFrom) {
      bestFrom = from;
      bestTo = i + 1;
    }
  }
  return { from: bestFrom, to: bestTo };
}

/** Such as "2025-03-01 10:00 to 2025-03-02 08:15". */
export function describeRange({ from, to }: Range, timeline: Timeline): string {
  return [from, to].map((index) => localTime(instantMs(timeline, index), timeline.timeZone)).join(" to ");
}

/** Warns of the gaps, and refuses too many unless the file is only being looked at. */
export function reportGaps({ count, longest }: Gaps, timeline: Timeline, file: string, context: ReadContext): void {
  if (count === 0) return;
  const { maxMissingShare } = context.options;
  const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;
  const facts =
    `${file}: ${count} of ${timeline.length} intervals (${percent(count / timeline.length)}) ` +
    `${count === 1 ? "is" : "are"} missing. The longest gap is ${describeRange(longest, timeline)}.`;
  const tooMany = `${facts} That is more than the ${percent(maxMissingShare)} that may be filled in`;
  if (count <= maxMissingShare * timeline.length)
    context.warn(`${facts} Gaps are filled with the mean of the same time of day in the same month.`);
  else if (context.onlyInspects)
    context.warn(`${tooMany}, so a study will refuse it unless you raise ${optionName("maxMissingShare")}.`);
  else
    throw unsettled(
      `${tooMany}. Give a more complete file, or accept more estimates.`,
      "maxMissingShare",
      `to ${Math.min(Math.floor((1000 * count) / timeline.length + 1) / 1000, 1)} to accept them`,
    );
}
