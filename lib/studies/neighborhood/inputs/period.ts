import type { Warn } from "../../../errors.ts";
import { formatNumber } from "../../../format.ts";
import { align, sharedTimeline } from "../../../series/align.ts";
import type { Range } from "../../../series/calendar.ts";
import type { Prices, Profile } from "../../../series/kinds.ts";
import { mapSeries, resample } from "../../../series/resample.ts";
import { instantMs, MINUTES_PER_DAY, type Timeline } from "../../../series/timeline.ts";
import { refusal } from "./columns.ts";

/** A leap year of five-minute intervals, three years of quarters or twelve of hours. */
const MAX_INTERVALS = 110_000;
const COARSER_MINUTES = [5, 15, 60];

/** The intervals to evaluate, joined end to end where days without prices were left out. */
export interface Period {
  profile: Profile;
  marketEurPerMwh: Float64Array | undefined;
  /** When each interval starts. */
  startMs(index: number): number;
  periodsPerYear: number;
}

export function periodOf(given: Profile, prices: Prices | undefined, replay: boolean, warn: Warn): Period {
  const { stepMinutes, length } = given.timeline;
  if (stepMinutes > 60) {
    throw refusal(`has intervals of ${stepMinutes} minutes, which hide the peaks. Give hourly values or finer.`);
  }
  if (stepMinutes * length < MINUTES_PER_DAY)
    throw refusal("covers less than a day. Give a longer one, at best a year.");
  if (!prices && replay) warn("replay has no effect without a price series.");
  const period = prices ? withPrices(given, prices, replay, warn) : withFlatPrices(given, warn);
  const { timeline } = period.profile;
  return {
    ...period,
    periodsPerYear: periodsPerYear((timeline.length * timeline.stepMinutes) / MINUTES_PER_DAY, warn),
  };
}

function withFlatPrices(given: Profile, warn: Warn): Omit<Period, "periodsPerYear"> {
  const profile = resample(given, stepWithinLimit(given.timeline, warn));
  return { profile, marketEurPerMwh: undefined, startMs: (index) => instantMs(profile.timeline, index) };
}

function withPrices(given: Profile, prices: Prices, replay: boolean, warn: Warn): Omit<Period, "periodsPerYear"> {
  const finest = sharedTimeline(
    prices.timeline,
    replay ? { ...prices.timeline, stepMinutes: given.timeline.stepMinutes } : given.timeline,
  );
  const stepMinutes = stepWithinLimit(finest, warn);
  const limited = <S extends Profile | Prices>(series: S): S =>
    stepMinutes > finest.stepMinutes ? resample(series, stepMinutes) : series;
  const aligned = align(limited(given), limited(prices), {
    warn,
    replay,
    replayOption: "the option replay",
    keepPartialDays: true,
  });
  const { timeline } = aligned.series;
  const kept = aligned.runs.flatMap(indicesOf);
  const joined = (values: Float64Array): Float64Array => Float64Array.from(kept, (index) => values[index]);
  return {
    profile: mapSeries(aligned.series, { ...timeline, length: kept.length }, joined),
    marketEurPerMwh: joined(aligned.prices.eurPerMwh),
    startMs: (index) => instantMs(timeline, kept[index]),
  };
}

function indicesOf({ from, to }: Range): number[] {
  return Array.from({ length: to - from }, (_, i) => from + i);
}

function stepWithinLimit({ stepMinutes, length }: Timeline, warn: Warn): number {
  if (length <= MAX_INTERVALS) return stepMinutes;
  const limit = `${formatNumber(MAX_INTERVALS)} intervals`;
  const coarser = COARSER_MINUTES.find((minutes) => (length * stepMinutes) / minutes <= MAX_INTERVALS);
  if (!coarser) throw refusal(`covers more than ${limit} of an hour. Give twelve years at most.`);
  warn(`The model holds ${limit}, so the profile is summed to ${coarser} minutes. Shorter peaks are evened out.`);
  return coarser;
}

/** Whole years count as such, leap days or not. */
function periodsPerYear(days: number, warn: Warn): number {
  const years = Math.max(1, Math.round(days / 365));
  const isWhole = days >= 365 * years && days <= 365 * years + Math.ceil(years / 4);
  const factor = isWhole ? 1 / years : 365 / days;
  if (factor === 1) return 1;
  warn(
    `The period is ${formatNumber(days, Number.isInteger(days) ? 0 : 1)} days, not a year, so yearly figures are ` +
      `its totals times ${formatNumber(factor, 3)}.${isWhole ? "" : " Seasons differ: give whole years if you can."}`,
  );
  return factor;
}
