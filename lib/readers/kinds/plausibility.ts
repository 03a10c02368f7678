import { highest, sum, sumBy } from "../../numbers.ts";
import { localDays } from "../../series/calendar.ts";
import type { Meter, Prices, Weather } from "../../series/kinds.ts";
import { stepHours, type Timeline } from "../../series/timeline.ts";
import { optionName, type ReadContext } from "../context.ts";
import type { Input } from "../input.ts";
import { describeRange, longestRun } from "../signals/gaps.ts";
import { measuredTotal } from "../signals/track.ts";

/** The largest domestic connection, 3 x 80 A. */
const HOME_PEAK_KW = 55;
const HOME_LEAST_MEAN_KW = 0.02;
/** A refrigerator alone never rests this long. */
const SILENT_HOURS = 12;
/** From midnight. */
const NIGHT_HOURS = 4;
/** The sun gives none; a battery or a wind turbine may give some. */
const MAX_NIGHT_EXPORT_SHARE = 0.1;
/** With a clock change. One odd night weighs too much in less. */
const WEEK_HOURS = 167;
/** The day-ahead market's own limits are within these. */
const [LOWEST_PRICE, HIGHEST_PRICE] = [-1000, 5000];
/** Prices that stay below this are probably per kWh. */
const LOWEST_PEAK_PRICE = 5;
const [HIGHEST_WIND_M_PER_S, HIGHEST_IRRADIANCE_W_PER_M2] = [50, 1500];

/** Warns of sizes that point to a wrong unit, sign or column. */
export function warnIfImplausible(input: Input, file: string, context: ReadContext): void {
  const doubts =
    input.kind === "meter"
      ? meterDoubts(input)
      : input.kind === "prices"
        ? priceDoubts(input)
        : input.kind === "weather"
          ? weatherDoubts(input)
          : [];
  for (const doubt of doubts) if (doubt) context.warn(`${file}: ${doubt}.`);
  if ("timeline" in input && input.timeline.stepMinutes > 60) {
    context.warn(
      `${file}: a step of ${input.timeline.stepMinutes} minutes hides the peaks within it. ` +
        "Hourly or finer values give better results.",
    );
  }
}

export function meanKw({ timeline, importKwh, exportKwh }: Meter): number {
  return (sum(importKwh) + sum(exportKwh)) / (timeline.length * stepHours(timeline));
}

/** What is known to flow in the nights of the whole days. */
export function nightKwh(kwh: Float64Array, timeline: Timeline): number {
  const days = localDays(timeline).filter(({ whole }) => whole);
  const nightSteps = Math.floor(NIGHT_HOURS / stepHours(timeline));
  return sumBy(days, ({ from }) => measuredTotal(kwh.subarray(from, from + nightSteps)));
}

function meterDoubts(meter: Meter): (string | false)[] {
  const { timeline, importKwh, exportKwh } = meter;
  const peakKw = Math.max(highest(importKwh), highest(exportKwh)) / stepHours(timeline);
  const silence = longestRun(timeline.length, (i) => importKwh[i] === 0 && exportKwh[i] === 0);
  const cure = `Check the unit, or set ${optionName("unit")} or ${optionName("values")}`;
  return [
    peakKw > HOME_PEAK_KW && `a peak of ${round(peakKw)} kW is implausibly high for a home. ${cure}`,
    meanKw(meter) < HOME_LEAST_MEAN_KW &&
      `a mean of ${round(1000 * meanKw(meter))} W is implausibly low for a home. ${cure}`,
    (silence.to - silence.from) * stepHours(timeline) >= SILENT_HOURS &&
      `import and export are blank or zero from ${describeRange(silence, timeline)}. That is probably no data, ` +
        "but it counts as no use. Remove those rows to have them treated as a gap",
    timeline.length * stepHours(timeline) >= WEEK_HOURS &&
      nightKwh(exportKwh, timeline) > MAX_NIGHT_EXPORT_SHARE * sum(exportKwh) &&
      "much of the export is at night, which PV cannot explain. Check that import and export are not swapped, and the zone",
  ];
}

function priceDoubts({ eurPerMwh }: Prices): (string | false)[] {
  const [low, high] = [-highest(eurPerMwh, -1), highest(eurPerMwh)];
  const isOdd = Math.max(high, -low) < LOWEST_PEAK_PRICE || low < LOWEST_PRICE || high > HIGHEST_PRICE;
  return [
    isOdd &&
      `prices that reach ${round(-low > high ? low : high)} EUR/MWh are implausible. Check the unit, ` +
        `or set ${optionName("unit")}`,
  ];
}

function weatherDoubts({ windSpeedMPerS, irradianceWPerM2 }: Weather): (string | false)[] {
  const [wind, irradiance] = [windSpeedMPerS, irradianceWPerM2].map((values) => (values ? highest(values) : 0));
  return [
    wind > HIGHEST_WIND_M_PER_S && `a wind speed of ${round(wind)} m/s is implausible. Check the unit in the header`,
    irradiance > HIGHEST_IRRADIANCE_W_PER_M2 &&
      `an irradiance of ${round(irradiance)} W/m² is implausible. Check the unit in the header`,
  ];
}

function round(value: number): number {
  return Number(value.toPrecision(3));
}
