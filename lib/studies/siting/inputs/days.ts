import { InputError, type Warn } from "../../../errors.ts";
import { formatClock } from "../../../format.ts";
import { mean, sum } from "../../../numbers.ts";
import { MINUTES_PER_DAY } from "../../../series/timeline.ts";

/** A column of load or generation at one bus; both count as positive. */
export interface BusSeries {
  readonly bus: number;
  readonly role: "load" | "generation";
  readonly part: "kw" | "kvar";
  readonly values: Float64Array;
}

/** Columns that hold for the whole network. A shape multiplies the kWp, or the powers in the network file. */
export type SharedColumn =
  | "irradianceWPerM2"
  | "temperatureC"
  | "pvShape"
  | "loadShape"
  | "generationShape"
  | "exportEurPerMwh"
  | "importEurPerMwh";

/** Days of equal length, one after the other in every column. */
export interface Days {
  readonly names: readonly string[];
  /** The days of a year that each stands for. */
  readonly weights: readonly number[];
  readonly stepsPerDay: number;
  readonly shared: Partial<Record<SharedColumn, Float64Array>>;
  readonly series: readonly BusSeries[];
}

export function stepCount({ names, stepsPerDay }: Days): number {
  return names.length * stepsPerDay;
}

export function mapColumns(days: Days, convert: (values: Float64Array) => Float64Array): Days {
  const shared = Object.entries(days.shared).flatMap(([name, values]) => (values ? [[name, convert(values)]] : []));
  const series = days.series.map((one) => ({ ...one, values: convert(one.values) }));
  return { ...days, shared: Object.fromEntries(shared), series };
}

export function weighedToYear(weights: readonly number[]): number[] {
  const total = sum(weights);
  return weights.map((weight) => (weight * 365) / total);
}

export function averagedTo(days: Days, stepMinutes: number | undefined, warn: Warn): Days {
  const ownMinutes = MINUTES_PER_DAY / days.stepsPerDay;
  if (stepMinutes === undefined || stepMinutes === ownMinutes) return days;
  const merged = stepMinutes / ownMinutes;
  if (!Number.isInteger(merged) || MINUTES_PER_DAY % stepMinutes !== 0) {
    const message = `Choose a multiple of the inputs' ${ownMinutes} minutes that divides a day, or leave it out.`;
    throw new InputError(
      `The days cannot be averaged to ${stepMinutes} minutes. ${message}`,
      "options.days.stepMinutes",
    );
  }
  warn(`The days are averaged from ${ownMinutes} to ${stepMinutes} minutes, so shorter peaks are not planned for.`);
  const average = (values: Float64Array): Float64Array =>
    Float64Array.from({ length: values.length / merged }, (_, i) =>
      mean(values.subarray(i * merged, (i + 1) * merged)),
    );
  return { ...mapColumns(days, average), stepsPerDay: days.stepsPerDay / merged };
}

export interface Moment {
  day: string;
  /** When the step starts, such as 12.25. */
  hour: number;
}

export function momentOf({ names, stepsPerDay }: Days, step: number): Moment {
  return { day: names[Math.floor(step / stepsPerDay)], hour: ((step % stepsPerDay) * 24) / stepsPerDay };
}

/** Such as "day 3 at 12:15". */
export function describeMoment({ day, hour }: Moment): string {
  return `day ${day} at ${formatClock(Math.round(hour * 60))}`;
}
