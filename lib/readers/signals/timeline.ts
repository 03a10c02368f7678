import { InputError } from "../../errors.ts";
import { sumBy } from "../../numbers.ts";
import { describePeriod } from "../../series/calendar.ts";
import { commonDivisor } from "../../series/resample.ts";
import { HOUR_MS, MINUTE_MS, type Timeline } from "../../series/timeline.ts";
import { type ReadContext, UnusableFile } from "../context.ts";
import { assertDenseEnough, LIMITS } from "../limits.ts";
import type { Signal } from "./signal.ts";

/** From the first known value to the last, at the finest step among the signals. */
export function timelineOf(signals: readonly Signal[], file: string, context: ReadContext): Timeline {
  let [startMs, untilMs, stepMs, gridMs] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0, 0];
  const regular = signals.every((signal) => signal.regular);
  for (const signal of signals) {
    const first = signal.values.findIndex((value) => !Number.isNaN(value));
    if (first < 0) continue;
    if (regular && stepMs === 0) gridMs = signal.fromMs[0];
    startMs = Math.min(startMs, signal.fromMs[first]);
    untilMs = Math.max(untilMs, signal.toMs[signal.values.findLastIndex((value) => !Number.isNaN(value))]);
    stepMs = commonDivisor(commonDivisor(stepMs, signal.stepMs), regular ? signal.fromMs[0] - gridMs : HOUR_MS);
  }
  if (stepMs === 0)
    throw new UnusableFile(`${file} holds no data: its values are all empty, or it has a single counter reading.`);
  const first = Math.floor((startMs - gridMs) / stepMs);
  const length = Math.ceil((untilMs - gridMs) / stepMs) - first;
  const timeline = {
    startMs: gridMs + first * stepMs,
    stepMinutes: stepMs / MINUTE_MS,
    length,
    timeZone: context.options.timeZone,
  };
  if (length > LIMITS.intervals || length * signals.length > LIMITS.cells) {
    throw new InputError(
      `${file} covers ${describePeriod(timeline)}, which is past the limit of ${LIMITS.intervals} intervals and ` +
        `${LIMITS.cells} values. Look for a mistyped date, or give a shorter period.`,
    );
  }
  const values = sumBy(signals, (signal) => signal.values.length);
  assertDenseEnough(file, length, values, () => describePeriod(timeline));
  if (!regular)
    context.warn(`${file} has irregular stamps. Its values are put in intervals of ${timeline.stepMinutes} minutes.`);
  return timeline;
}
