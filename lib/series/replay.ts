import { InputError, type Warn } from "../errors.ts";
import { type Day, describePeriod, localDays, minutesOfDay } from "./calendar.ts";
import { mapSeries, type Series, slice } from "./resample.ts";
import { DAY_MS, MINUTE_MS, MINUTES_PER_DAY, type Timeline } from "./timeline.ts";

const [FEBRUARY_28, FEBRUARY_29] = [228, 229];

/**
 * Moves a series to the days of `target` by local date and clock time, at its own step. It covers the longest
 * stretch of `target` whose dates the series has; where the series has a date twice, the latest counts.
 */
export function replay<S extends Series>(series: S, target: Timeline, warn: Warn): S {
  const { stepMinutes } = series.timeline;
  const length = Math.floor((target.length * target.stepMinutes) / stepMinutes);
  const timeline = { ...series.timeline, startMs: onGridMs(target.startMs, series.timeline), length };
  const sourceDays = daysByDate(series.timeline);
  const sourceOf = (day: Day): Day | undefined =>
    sourceDays.get(dateKey(day)) ?? (dateKey(day) === FEBRUARY_29 ? sourceDays.get(FEBRUARY_28) : undefined);
  const days = longestStretch(localDays(timeline), (day) => day.whole && sourceOf(day) !== undefined);
  if (days.length === 0) {
    throw new InputError(
      `${describePeriod(series.timeline)} cannot be replayed on ${describePeriod(target)}: ` +
        "they share no whole calendar date. Give files that cover the same part of the year.",
    );
  }

  const [sourceMinutes, targetMinutes] = [minutesOfDay(series.timeline), minutesOfDay(timeline)];
  const sourceIndex = new Int32Array(length);
  for (const day of days) matchClock(sourceOf(day) as Day, sourceMinutes, day, targetMinutes, sourceIndex);
  const moved = mapSeries(series, timeline, (values) => gather(values, sourceIndex));
  const replayed = slice(moved, days[0].from, days[days.length - 1].to);

  const used = new Set(days.map(sourceOf));
  const unused = localDays(series.timeline).length - used.size;
  const borrowed = days.some((day) => !sourceDays.has(dateKey(day)));
  warn(
    `The ${series.kind} data of ${describePeriod(series.timeline)} is replayed on ` +
      `${describePeriod(replayed.timeline)} ` +
      "by date and clock time, so weekdays and weather do not match that period. An hour that a clock change adds " +
      "repeats its neighbour, and one that it removes is dropped." +
      (borrowed ? " 29 February repeats 28 February." : "") +
      (unused > 0 ? ` ${unused} of its days ${unused === 1 ? "is" : "are"} not used.` : ""),
  );
  return replayed;
}

function onGridMs(utcMs: number, { startMs, stepMinutes }: Timeline): number {
  const stepMs = stepMinutes * MINUTE_MS;
  return startMs + Math.ceil((utcMs - startMs) / stepMs) * stepMs;
}

/** 100 times the month plus the day. */
function dateKey({ epochDay }: Day): number {
  const date = new Date(epochDay * DAY_MS);
  return (date.getUTCMonth() + 1) * 100 + date.getUTCDate();
}

function daysByDate(timeline: Timeline): Map<number, Day> {
  return new Map(localDays(timeline).flatMap((day) => (day.whole ? [[dateKey(day), day]] : [])));
}

function longestStretch(days: Day[], usable: (day: Day) => boolean): Day[] {
  let [bestFrom, bestTo, from] = [0, 0, 0];
  for (const [i, day] of days.entries()) {
    if (!usable(day)) from = i + 1;
    else if (i + 1 - from >= bestTo - bestFrom) [bestFrom, bestTo] = [from, i + 1];
  }
  return days.slice(bestFrom, bestTo);
}

/** Points each interval of `target` at the interval of `source` that starts at the same clock time. */
function matchClock(
  source: Day,
  sourceMinutes: Uint16Array,
  target: Day,
  targetMinutes: Uint16Array,
  index: Int32Array,
): void {
  if (source.to - source.from === target.to - target.from) {
    for (let i = target.from; i < target.to; i++) index[i] = source.from + i - target.from;
    return;
  }
  const byMinute = new Int32Array(MINUTES_PER_DAY).fill(-1);
  for (let j = source.to - 1; j >= source.from; j--) byMinute[sourceMinutes[j]] = j;
  for (let i = target.from; i < target.to; i++) {
    const found = [0, -60, 60].map((shift) => byMinute[targetMinutes[i] + shift]).find((j) => j >= 0);
    index[i] = found ?? Math.min(source.from + i - target.from, source.to - 1);
  }
}

function gather(values: Float64Array, index: Int32Array): Float64Array {
  const gathered = new Float64Array(index.length);
  for (let i = 0; i < index.length; i++) gathered[i] = values[index[i]];
  return gathered;
}
