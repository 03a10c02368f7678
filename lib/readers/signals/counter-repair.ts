import { DAY_MS, HOUR_MS } from "../../series/timeline.ts";
import { median } from "./median.ts";

/** A counter that drops by less than this has only wavered. */
const MAX_WAVER_KWH = 1;
/** After so many rises from a lower level, the count has started again. */
const SURE_RISES = 3;
/** A leap is no energy if it is past all of these. */
const [LEAP_KWH, LEAP_KW, LEAP_TIMES_USUAL] = [50, 100, 200];
/** More zeros than this at the end are a new meter whose register has not moved yet. */
const MAX_CLOSING_ZEROS = 8;
/** A count that returns to zero by design does so at least every month. */
const MAX_RESET_PERIOD_MS = 32 * DAY_MS;
const SAMPLED_RISES = 2000;

export interface RepairedCounter {
  /** Never falls. NaN where the reading is blank or false. */
  totalsKwh: Float64Array;
  /** The indices of readings that were false, and of those at which the count started again. */
  falseReadings: number[];
  restarts: number[];
}

/** Turns a counter's readings into a total that only rises, by what truly passed. */
export function repairCounter(readingsKwh: Float64Array, atMs: Float64Array): RepairedCounter {
  const totalsKwh = new Float64Array(readingsKwh.length).fill(Number.NaN);
  const repaired: RepairedCounter = { totalsKwh, falseReadings: [], restarts: [] };
  const usualKwh = usualRise(readingsKwh);
  const resets: number[] = [];
  /** The highest true reading since the last restart, when it last rose, and what to add to it for the total. */
  let highKwh = Number.NaN;
  let roseAtMs = 0;
  let baseKwh = 0;
  for (let i = 0; i < readingsKwh.length; i++) {
    const readingKwh = readingsKwh[i];
    if (Number.isNaN(readingKwh)) continue;
    const riseKwh = readingKwh - highKwh;
    const leaps = riseKwh > Math.max(LEAP_KWH, LEAP_TIMES_USUAL * usualKwh, (LEAP_KW * (atMs[i] - roseAtMs)) / HOUR_MS);
    const drops = -riseKwh > Math.min(MAX_WAVER_KWH, highKwh / 2);
    if (leaps || drops) {
      const back = returnsAt(readingsKwh, i, highKwh);
      if (back > i) {
        for (; i < back; i++) if (!Number.isNaN(readingsKwh[i])) repaired.falseReadings.push(i);
        i--;
        continue;
      }
      repaired.restarts.push(i);
      if (drops && readingKwh < Math.max(LEAP_KWH / 10, 3 * usualKwh)) resets.push(i);
      baseKwh -= riseKwh;
    }
    if (leaps || drops || !(riseKwh <= 0)) [highKwh, roseAtMs] = [readingKwh, atMs[i]];
    totalsKwh[i] = baseKwh + highKwh;
  }
  const isPeriodic = atMs[resets[1]] - atMs[resets[0]] <= MAX_RESET_PERIOD_MS;
  return isPeriodic ? withResets(repaired, readingsKwh, resets) : repaired;
}

/**
 * The index at which readings that left `highKwh` at `from` are back in one jump; the length if they end in a few
 * zeros; and `from` if they go on from their new level.
 */
function returnsAt(readingsKwh: Float64Array, from: number, highKwh: number): number {
  const awayKwh = Math.abs(readingsKwh[from] - highKwh);
  let previousKwh = readingsKwh[from];
  let moves = 0;
  for (let i = from + 1; i < readingsKwh.length; i++) {
    const readingKwh = readingsKwh[i];
    if (Number.isNaN(readingKwh) || readingKwh === previousKwh) continue;
    const isBack = readingKwh >= highKwh && readingKwh - highKwh < Math.max(awayKwh / 2, MAX_WAVER_KWH);
    if (isBack && Math.abs(readingKwh - previousKwh) > awayKwh / 2) return i;
    if (++moves === SURE_RISES) return from;
    previousKwh = readingKwh;
  }
  const dropsOut = moves === 0 && previousKwh === 0 && readingsKwh.length - from <= MAX_CLOSING_ZEROS;
  return dropsOut ? readingsKwh.length : from;
}

/** A counter that returns to zero again and again, such as today's yield, loses nothing at a restart. */
function withResets(repaired: RepairedCounter, readingsKwh: Float64Array, resets: number[]): RepairedCounter {
  const isReset = new Set(resets);
  let addedKwh = 0;
  for (let i = 0; i < readingsKwh.length; i++) {
    if (isReset.has(i)) addedKwh += readingsKwh[i];
    repaired.totalsKwh[i] += addedKwh;
  }
  return { ...repaired, restarts: repaired.restarts.filter((i) => !isReset.has(i)) };
}

function usualRise(readingsKwh: Float64Array): number {
  const risesKwh: number[] = [];
  let previousKwh = Number.NaN;
  for (let i = 0; i < readingsKwh.length && risesKwh.length < SAMPLED_RISES; i++) {
    if (!(readingsKwh[i] > 0)) continue;
    if (readingsKwh[i] > previousKwh) risesKwh.push(readingsKwh[i] - previousKwh);
    previousKwh = readingsKwh[i];
  }
  return median(Float64Array.from(risesKwh));
}
