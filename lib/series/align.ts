import { firstFew, InputError } from "../errors.ts";
import { type Day, describePeriod, isoDate, localDays, type Range } from "./calendar.ts";
import type { Meter, Prices, Profile } from "./kinds.ts";
import { replay } from "./replay.ts";
import { commonDivisor, mapSeries, project, type Series, slice } from "./resample.ts";
import { endMs, MINUTE_MS, type Timeline } from "./timeline.ts";

const LISTED_DAYS = 5;

export interface DayOptions {
  warn(message: string): void;
  /** Keeps a first and last day that are covered in part. */
  keepPartialDays?: boolean;
}

export interface AlignOptions extends DayOptions {
  /** Moves the meter or profile to the period of the prices. */
  replay?: boolean;
  /** How the caller's users turn `replay` on, for the message when nothing is shared. */
  replayOption: string;
}

export interface Days {
  /** The days to evaluate, in order. Days with an unknown price are not among them. */
  days: Day[];
  /** The same days, joined where they follow each other. One run, unless prices are unknown in mid-period. */
  runs: Range[];
}

export interface Aligned<S> extends Days {
  /** On the same timeline as `prices`. Its energy is zero outside `days`, so totals are those of `days`. */
  series: S;
  /** Known within `days`; NaN somewhere on every other day. */
  prices: Prices;
}

/** Puts a meter or profile and prices on one timeline: the finer step, over the whole local days that they share. */
export function align<S extends Meter | Profile>(given: S, prices: Prices, options: AlignOptions): Aligned<S> {
  const series = options.replay ? replay(given, prices.timeline, options.warn) : given;
  const shared = project(prices, sharedTimeline(series.timeline, prices.timeline));
  const candidates = candidateDays(shared.timeline, options);
  if (candidates.length === 0) {
    throw new InputError(
      `The ${series.kind} covers ${describePeriod(series.timeline)} and the prices ` +
        `${describePeriod(prices.timeline)}: ` +
        `they share no whole day. Give prices for the ${series.kind}'s period, or use ${options.replayOption} ` +
        `to replay the ${series.kind} against these prices.`,
      "inputs.prices",
    );
  }
  const { series: priced, days, runs } = select(shared, candidates, options);
  warnOfRest(series, priced.timeline, "which both inputs cover", options);
  if (endMs(series.timeline) - series.timeline.startMs === endMs(priced.timeline) - priced.timeline.startMs) {
    warnOfRest(prices, priced.timeline, "which both inputs cover", options);
  }
  return { series: keepOnly(project(series, priced.timeline), runs), prices: priced, days, runs };
}

/** One series on its own, cut to its whole local days: a meter under a flat tariff, or prices for trading. */
export function wholeDays<S extends Series>(given: S, options: DayOptions): Days & { series: S } {
  const candidates = candidateDays(given.timeline, options);
  if (candidates.length === 0) {
    throw new InputError(
      `The ${given.kind} data covers ${describePeriod(given.timeline)}, which holds no whole day. Give a longer file.`,
    );
  }
  const selected = select(given, candidates, options);
  warnOfRest(given, selected.series.timeline, "its whole days", options);
  return selected;
}

/** The period that two timelines share, at a step that fits the intervals of both. It may be empty. */
export function sharedTimeline(first: Timeline, second: Timeline): Timeline {
  const shiftMinutes = (first.startMs - second.startMs) / MINUTE_MS;
  const stepMinutes = commonDivisor(commonDivisor(first.stepMinutes, second.stepMinutes), shiftMinutes);
  const startMs = Math.max(first.startMs, second.startMs);
  const length = Math.max(0, (Math.min(endMs(first), endMs(second)) - startMs) / (stepMinutes * MINUTE_MS));
  return { startMs, stepMinutes, length, timeZone: first.timeZone };
}

function candidateDays(timeline: Timeline, options: DayOptions): Day[] {
  return localDays(timeline).filter((day) => day.whole || options.keepPartialDays);
}

/** Drops the days with an unknown price, and cuts the series to the days that remain. */
function select<S extends Series>(series: S, candidates: Day[], options: DayOptions): Days & { series: S } {
  const known = series.kind === "prices" ? pricedDays(series, candidates, options) : candidates;
  const [from, to] = [known[0].from, known[known.length - 1].to];
  const days = known.map((day) => ({ ...day, from: day.from - from, to: day.to - from }));
  return { series: slice(series, from, to), days, runs: joinRuns(days) };
}

function pricedDays({ eurPerMwh }: Prices, days: Day[], options: DayOptions): Day[] {
  const unknown = days.filter(({ from, to }) => {
    for (let i = from; i < to; i++) if (Number.isNaN(eurPerMwh[i])) return true;
    return false;
  });
  if (unknown.length === 0) return days;
  const dates = firstFew(unknown, LISTED_DAYS, (day) => isoDate(day.epochDay));
  if (unknown.length === days.length) {
    throw new InputError(
      `Every day to evaluate has an unknown price (${dates}). Give complete prices.`,
      "inputs.prices",
    );
  }
  options.warn(`${unknown.length} of ${days.length} days left out for unknown prices: ${dates}.`);
  const leftOut = new Set(unknown);
  return days.filter((day) => !leftOut.has(day));
}

function joinRuns(days: Day[]): Range[] {
  const runs: { from: number; to: number }[] = [];
  for (const { from, to } of days) {
    const latest = runs.at(-1);
    if (latest?.to === from) latest.to = to;
    else runs.push({ from, to });
  }
  return runs;
}

function keepOnly<S extends Series>(series: S, runs: Range[]): S {
  if (runs.length === 1) return series;
  return mapSeries(series, series.timeline, (values) => {
    const kept = new Float64Array(values.length);
    for (const { from, to } of runs) kept.set(values.subarray(from, to), from);
    return kept;
  });
}

function warnOfRest({ kind, timeline }: Series, used: Timeline, reason: string, options: DayOptions): void {
  if (timeline.startMs === used.startMs && endMs(timeline) === endMs(used)) return;
  const subject = kind === "prices" ? "The prices cover" : `The ${kind} covers`;
  options.warn(`${subject} ${describePeriod(timeline)}. Only ${describePeriod(used)} is evaluated, ${reason}.`);
}
