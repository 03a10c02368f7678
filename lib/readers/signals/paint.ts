import { clamp } from "../../numbers.ts";
import { endMs, MINUTE_MS, stepHours, type Timeline } from "../../series/timeline.ts";
import { spreadByHabit } from "./gap-filling.ts";
import type { Signal } from "./signal.ts";
import type { Track } from "./track.ts";

/** A signal on the timeline. Power becomes energy per interval, and irradiation becomes mean irradiance. */
export function paint(signal: Signal, timeline: Timeline): Track {
  const stepMs = timeline.stepMinutes * MINUTE_MS;
  const dimension = signal.channel.unit?.dimension;
  const factor =
    dimension === "power" || dimension === "reactivePower"
      ? stepHours(timeline)
      : dimension === "irradiation"
        ? 1 / stepHours(timeline)
        : 1;
  if (factor === 1 && !signal.gaps?.length && coincides(signal, timeline)) return { values: signal.values };
  const { totals, coveredMs } = accumulate(signal, timeline.startMs, stepMs, timeline.length);
  const isLevel = signal.quantity === "level";
  const neededMs = dimension === "price" ? stepMs : 1;
  for (let i = 0; i < totals.length; i++) {
    if (coveredMs[i] < neededMs) totals[i] = Number.NaN;
    else totals[i] *= isLevel ? factor * (stepMs / coveredMs[i]) : factor;
  }
  if (!signal.gaps?.length) return { values: totals };
  const within = (index: number): number => clamp(index, 0, timeline.length);
  const ranges = signal.gaps.map((k) => ({
    from: within(Math.ceil((signal.fromMs[k] - timeline.startMs) / stepMs)),
    to: within(Math.floor((signal.toMs[k] - timeline.startMs) / stepMs)),
  }));
  return { values: totals, estimated: spreadByHabit(totals, ranges, timeline) };
}

/** Regular stretches without overlap, as many as the intervals that they lie in, are those intervals. */
function coincides({ regular, fromMs, toMs }: Signal, timeline: Timeline): boolean {
  return (
    regular && fromMs.length === timeline.length && fromMs[0] === timeline.startMs && toMs.at(-1) === endMs(timeline)
  );
}

/** Gives each interval its part of every stretch that overlaps it, and counts how much of it is covered. */
function accumulate(
  signal: Signal,
  startMs: number,
  stepMs: number,
  length: number,
): { totals: Float64Array; coveredMs: Float64Array } {
  const { fromMs, toMs, values } = signal;
  const isLevel = signal.quantity === "level";
  const totals = new Float64Array(length);
  const coveredMs = new Float64Array(length);
  for (let k = 0; k < values.length; k++) {
    if (Number.isNaN(values[k])) continue;
    const wholeMs = isLevel ? stepMs : toMs[k] - fromMs[k];
    for (let i = Math.floor((fromMs[k] - startMs) / stepMs), atMs = fromMs[k]; atMs < toMs[k]; i++) {
      const untilMs = Math.min(toMs[k], startMs + (i + 1) * stepMs);
      totals[i] += values[k] * ((untilMs - atMs) / wholeMs);
      coveredMs[i] += untilMs - atMs;
      atMs = untilMs;
    }
  }
  return { totals, coveredMs };
}
