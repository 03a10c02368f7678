import { InputError, quote } from "../../errors.ts";
import type { Weather } from "../../series/kinds.ts";
import type { ReadContext } from "../context.ts";
import type { Assembled } from "../input.ts";
import type { Sheet } from "../layout/channels.ts";
import { choose } from "../meaning/choose.ts";
import type { Dimension } from "../meaning/units.ts";
import { combine } from "../signals/combine.ts";
import { filled } from "../signals/gap-filling.ts";
import { findGaps, reportGaps } from "../signals/gaps.ts";
import { loadSignals } from "../signals/signal.ts";
import { timelineOf } from "../signals/timeline.ts";

/** `least` tells a sensor's offset from a code for "no value", such as -999. */
const FIELDS = [
  { field: "windSpeedMPerS", dimensions: ["speed"], floor: 0, least: -0.5 },
  { field: "irradianceWPerM2", dimensions: ["irradiance", "irradiation"], floor: 0, least: -50 },
  { field: "temperatureC", dimensions: ["temperature"], floor: -90, least: -90 },
] satisfies { field: keyof Weather; dimensions: Dimension[]; floor: number; least: number }[];

export function readWeather(sheets: Sheet[], context: ReadContext): Assembled & { input: Weather } {
  const wind = choose(sheets, ({ role, unit }) => role === "windSpeed" || (role === "wind" && !unit), "windColumn");
  const irradiance = choose(sheets, ({ role }) => role === "irradiance", "irradianceColumn");
  // No study stands or falls with the temperature, so the first will do.
  const temperature = sheets.flatMap(({ channels }) => channels.find(({ role }) => role === "temperature") ?? []);
  const signals = loadSignals(
    [wind.map((channel) => ({ ...channel, role: "windSpeed" })), irradiance, temperature],
    context,
  );
  const timeline = timelineOf(signals.flat(), sheets[0].name, context);
  const tracks = FIELDS.flatMap(({ field, dimensions, floor, least }, k) => {
    const misfit = signals[k].find(
      ({ channel: { unit } }) => !dimensions.some((dimension) => dimension === unit?.dimension),
    )?.channel;
    if (misfit)
      throw new InputError(
        `${misfit.file}: ${quote(misfit.label)} cannot be in ${misfit.unit?.name}. Correct the unit in the header.`,
      );
    if (signals[k].length === 0) return [];
    const { values } = combine(signals[k], timeline, context);
    return [{ field, values: values.map((value) => (value < least ? Number.NaN : Math.max(value, floor))) }];
  });
  const gaps = findGaps(tracks);
  reportGaps(gaps, timeline, sheets[0].name, context);
  const columns = Object.fromEntries(tracks.map((track) => [track.field, filled(track, timeline)]));
  return { input: { kind: "weather", timeline, ...columns }, figures: { missingIntervals: gaps.count } };
}
