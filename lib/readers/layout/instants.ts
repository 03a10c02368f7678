import { InputError } from "../../errors.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../series/timeline.ts";
import { type Clock, endInstantsMs, steadyOffsetMs } from "./clock.ts";
import type { RowTimes, WallTimes } from "./row-times.ts";

export interface Instants {
  /** NaN for a local time that the spring change skips. */
  atMs: Float64Array;
  /** Where the file gives the end of each interval too. */
  untilMs?: Float64Array;
}

/** The instants of one register's rows, in the order of the file, which is what tells the two autumn hours apart. */
export function toInstants(times: RowTimes): Instants & { unrepeated: number[] } {
  const atMs = steadyInstants(times, times.clock);
  const unrepeated = atMs.includes(Number.NaN) ? settleClockChanges(atMs, times) : [];
  return { atMs, untilMs: times.end && endInstants(times, times.end, atMs), unrepeated };
}

/** Returns the indices of the rows in an autumn hour, if the file never shows the clock going back. */
function settleClockChanges(atMs: Float64Array, times: RowTimes): number[] {
  const { clock, wallMs } = times;
  /** By the reading of the clock: the rows that show it. */
  const repeated = new Map<number, number[]>();
  const candidates = (ms: number): number[] =>
    times.stamp === "end" ? endInstantsMs(clock, ms) : clock.instantsMs(ms);
  for (let i = 0; i < atMs.length; i++) {
    if (!Number.isNaN(atMs[i])) continue;
    const instants = candidates(wallMs[i]);
    if (instants.length === 1) atMs[i] = instants[0];
    else if (instants.length > 1) repeated.get(wallMs[i])?.push(i) ?? repeated.set(wallMs[i], [i]);
  }
  const newestFirst = repeated.size > 0 && isNewestFirst(wallMs);
  const inAutumnHour = [...repeated.values()].flat().sort((a, b) => a - b);
  const turned = rowsAfterTurn(inAutumnHour, wallMs, newestFirst);
  for (const [ms, indices] of repeated) {
    const [earlier, later] = candidates(ms);
    const isSecond = indices.length === 1 ? [turned.has(indices[0])] : secondOccurrences(indices, times);
    for (const [k, i] of indices.entries()) atMs[i] = isSecond[k] !== newestFirst ? later : earlier;
    // An end at the top of the repeated hour is in that hour only if it is written twice.
    if (indices.length === 1 && clock.instantsMs(ms).length === 1) atMs[indices[0]] = later;
  }
  return turned.size === 0 && inAutumnHour.length === repeated.size ? inAutumnHour : [];
}

/** NaN for a stamp without an offset near a clock change. */
function steadyInstants({ wallMs, offsetMs }: WallTimes, clock: Clock): Float64Array {
  const atMs = new Float64Array(wallMs.length);
  let midnightMs = Number.NaN;
  let dayOffsetMs = 0;
  for (let i = 0; i < wallMs.length; i++) {
    const isLocal = Number.isNaN(offsetMs[i]);
    if (isLocal && !(wallMs[i] >= midnightMs && wallMs[i] < midnightMs + DAY_MS)) {
      midnightMs = Math.floor(wallMs[i] / DAY_MS) * DAY_MS;
      dayOffsetMs = steadyOffsetMs(clock, midnightMs);
    }
    atMs[i] = wallMs[i] - (isLocal ? dayOffsetMs : offsetMs[i]);
  }
  return atMs;
}

function isNewestFirst(wallMs: Float64Array): boolean {
  let direction = 0;
  for (let i = 1; i < wallMs.length; i++) direction += Math.sign(wallMs[i] - wallMs[i - 1]);
  return direction < 0;
}

/** The rows of a repeated hour that come after the clock jumped, for readings that the file shows only once. */
function rowsAfterTurn(indices: number[], wallMs: Float64Array, newestFirst: boolean): Set<number> {
  const turned = new Set<number>();
  for (const i of indices) {
    const moveMs = (wallMs[i] - wallMs[i - 1]) * (newestFirst ? -1 : 1);
    if (turned.has(i - 1) || (moveMs < 0 && moveMs >= -HOUR_MS)) turned.add(i);
  }
  return turned;
}

/** The second of two. Among more, which is when downloads overlap, every row that is no copy of the first. */
function secondOccurrences(indices: number[], { grid, rows }: RowTimes): boolean[] {
  if (indices.length === 2) return [false, true];
  const lines = indices.map((i) => grid.texts(rows[i]).join("\t"));
  const differs = lines.map((line) => line !== lines[0]);
  return differs.includes(true) ? differs : indices.map((_, k) => k > 0);
}

function endInstants(times: RowTimes, end: WallTimes, atMs: Float64Array): Float64Array {
  const untilMs = steadyInstants(end, times.clock);
  for (let i = 0; i < untilMs.length; i++) {
    if (Number.isNaN(atMs[i])) continue;
    if (!(untilMs[i] > atMs[i] && untilMs[i] <= atMs[i] + HOUR_MS)) untilMs[i] = firstEndAfter(atMs[i], end, i, times);
    // 00:14:59 and 00:14 both close the first quarter of an hour.
    const lengthMs = untilMs[i] - atMs[i];
    const shortMs = 5 * MINUTE_MS - (lengthMs % (5 * MINUTE_MS));
    if (shortMs <= 1000 || (shortMs === MINUTE_MS && lengthMs > 5 * MINUTE_MS)) untilMs[i] += shortMs;
  }
  return untilMs;
}

/** An end without a date of its own may lie on the next day. */
function firstEndAfter(startMs: number, end: WallTimes, i: number, { clock, grid, rows, wallMs }: RowTimes): number {
  const candidates = (ms: number): number[] =>
    Number.isNaN(end.offsetMs[i]) ? endInstantsMs(clock, ms) : [ms - end.offsetMs[i]];
  const mayBeNextDay = wallMs[i] - end.wallMs[i] > 12 * HOUR_MS;
  const endMs = candidates(end.wallMs[i] + (mayBeNextDay ? DAY_MS : 0)).find((ms) => ms > startMs);
  if (endMs !== undefined) return endMs;
  throw new InputError(`${grid.place(rows[i])}: the interval does not end after it starts. Correct its end.`);
}
