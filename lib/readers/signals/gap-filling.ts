import { mean } from "../../numbers.ts";
import { localMonths, minutesOfDay, type Range } from "../../series/calendar.ts";
import { MINUTES_PER_DAY, type Timeline } from "../../series/timeline.ts";
import type { Track } from "./track.ts";

/** Fills what is unknown with the mean of the same time of day in the same month (Dam and van der Laan 2024). */
export function filled({ values, estimated }: Track, timeline: Timeline): Float64Array {
  if (!values.includes(Number.NaN)) return values;
  const habit = habitOf(values, estimated, timeline);
  return values.map((value, i) => (Number.isNaN(value) ? habit[i] : value));
}

/** Shapes the values within each range like their habit, keeping their sum. Returns which ones it shaped. */
export function spreadByHabit(values: Float64Array, ranges: readonly Range[], timeline: Timeline): Uint8Array {
  const estimated = new Uint8Array(values.length);
  for (const { from, to } of ranges) estimated.fill(1, from, to);
  const habit = habitOf(values, estimated, timeline);
  for (const { from, to } of ranges) {
    let [total, usual, mixedSigns] = [0, 0, false];
    for (let i = from; i < to; i++) {
      total += values[i];
      usual += habit[i];
      mixedSigns ||= habit[i] < 0;
    }
    if (usual > 0 && !mixedSigns) for (let i = from; i < to; i++) values[i] = (total * habit[i]) / usual;
  }
  return estimated;
}

/** For each interval, the mean of what was measured at its time of day: in its month, or else in any month. */
function habitOf(values: Float64Array, estimated: Uint8Array | undefined, timeline: Timeline): Float64Array {
  const minutes = minutesOfDay(timeline);
  const meansOver = ({ from, to }: Range): Float64Array => {
    const [sums, counts] = [new Float64Array(MINUTES_PER_DAY), new Float64Array(MINUTES_PER_DAY)];
    for (let i = from; i < to; i++) {
      if (Number.isNaN(values[i]) || estimated?.[i]) continue;
      sums[minutes[i]] += values[i];
      counts[minutes[i]]++;
    }
    return sums.map((sum, minute) => sum / counts[minute]);
  };
  const always = meansOver({ from: 0, to: values.length });
  const known = always.filter((mean) => !Number.isNaN(mean));
  const overall = mean(known) || 0;
  const habit = new Float64Array(values.length);
  for (const month of localMonths(timeline)) {
    const means = meansOver(month).map((mean, minute) => (Number.isNaN(mean) ? always[minute] : mean));
    for (let i = month.from; i < month.to; i++)
      habit[i] = Number.isNaN(means[minutes[i]]) ? overall : means[minutes[i]];
  }
  return habit;
}
