import { quote } from "../../errors.ts";
import { formatCount } from "../../format.ts";
import { sum } from "../../numbers.ts";
import { localTime } from "../../series/calendar.ts";
import { HOUR_MS } from "../../series/timeline.ts";
import type { ReadContext } from "../context.ts";
import { repairCounter } from "./counter-repair.ts";
import type { Piece } from "./join.ts";
import type { Signal } from "./signal.ts";
import { inferSpacing } from "./spacing.ts";

/** The subtraction of two large readings leaves noise far below what any meter resolves. */
const RESOLUTION_PER_KWH = 1e9;
/** Over a silence, a logger that writes on change may hold back this much. */
const QUIET_RISE_KWH = 0.25;

/** The energy between each reading and the next. Over a gap the total is known, but not how it was spread. */
export function counterSignal(
  piece: Piece,
  readingsKwh: Float64Array,
  others: readonly Piece[],
  context: ReadContext,
): Signal {
  const { channel } = piece;
  const spacing = inferSpacing(piece.samples.atMs, "start", true);
  const totalsKwh =
    channel.role === "net" ? readingsKwh.map((kwh) => kwh || Number.NaN) : repaired(piece, readingsKwh, context);
  const [fromMs, toMs, values] = [0, 0, 0].map(() => new Float64Array(2 * totalsKwh.length));
  const gaps: number[] = [];
  let count = 0;
  const add = (startMs: number, endMs: number, kwh: number): void => {
    fromMs[count] = startMs;
    toMs[count] = endMs;
    values[count++] = kwh;
  };
  for (let i = 0, previous = -1; i < totalsKwh.length; i++) {
    if (Number.isNaN(totalsKwh[i])) continue;
    if (previous >= 0) {
      const startMs = spacing.fromMs[previous];
      const endMs = spacing.fromMs[i];
      const kwh = Math.round((totalsKwh[i] - totalsKwh[previous]) * RESOLUTION_PER_KWH) / RESOLUTION_PER_KWH;
      const isGap = kwh !== 0 && endMs > spacing.toMs[previous] && endMs - startMs > spacing.stepMs;
      const wasIdle = isGap && i === previous + 1 && stoodStill(piece, others, startMs, endMs, kwh);
      if (wasIdle) add(startMs, endMs - spacing.stepMs, 0);
      else if (isGap) gaps.push(count);
      add(wasIdle ? endMs - spacing.stepMs : startMs, endMs, kwh);
    }
    previous = i;
  }
  const used = (array: Float64Array): Float64Array => array.subarray(0, count);
  return {
    ...spacing,
    channel,
    quantity: "amount",
    fromMs: used(fromMs),
    toMs: used(toMs),
    values: used(values),
    gaps,
  };
}

function repaired({ channel, samples }: Piece, readingsKwh: Float64Array, context: ReadContext): Float64Array {
  const { totalsKwh, falseReadings, restarts } = repairCounter(readingsKwh, samples.atMs);
  const where = ([first]: number[]): string =>
    `${samples.place(first)} (${localTime(samples.atMs[first], context.options.timeZone)}): the counter ` +
    `${quote(channel.label)}`;
  if (falseReadings.length > 0) {
    context.warn(
      `${where(falseReadings)} jumps away and back. ${formatCount(falseReadings.length, "such reading")} left out.`,
    );
  }
  if (restarts.length > 0) {
    context.warn(
      `${where(restarts)} starts again, as after a meter swap. ` +
        `No energy is counted for ${formatCount(restarts.length, "such jump")}.`,
    );
  }
  return totalsKwh;
}

/** A register without rows stood still, and was not offline, if the other registers went on meanwhile. */
function stoodStill(piece: Piece, others: readonly Piece[], startMs: number, endMs: number, kwh: number): boolean {
  if (piece.channel.vendor.omitsIdle && kwh <= QUIET_RISE_KWH) return true;
  const heard = others.map(({ samples }) => firstFrom(samples.atMs, endMs) - firstFrom(samples.atMs, startMs + 1));
  return sum(heard) >= Math.max(1, (endMs - startMs) / HOUR_MS / 2 - 1);
}

function firstFrom(atMs: Float64Array, ms: number): number {
  let [low, high] = [0, atMs.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (atMs[middle] < ms) low = middle + 1;
    else high = middle;
  }
  return low;
}
