import { DAY_MS, HOUR_MS } from "../../series/timeline.ts";
import type { Grid } from "../cells/grid.ts";
import { NoStamps, type ReadContext, UnusableFile } from "../context.ts";
import type { Vendor } from "../meaning/vendors.ts";
import { START_WORDS, wordsOf, ZONE_WORDS } from "../meaning/words.ts";
import { type Clock, findClock } from "./clock.ts";
import { type DateOrder, findDateOrder, midnightOf } from "./date-order.ts";
import type { Layout } from "./header.ts";
import { settleNumberedHours } from "./hour-numbers.ts";
import { type StampedRows, type Stamps, scanRows } from "./stamp-rows.ts";
import type { TimeColumns } from "./time-columns.ts";

/** A year that is no leap year, for a typical year whose months come from different ones. */
const TYPICAL_YEAR = 2023;

/** More than the registers of any daily export. */
const MANY_ROWS_A_DAY = 20;

/** What a clock read, as if it were UTC, and how far ahead of UTC it said it was (NaN if it did not say). */
export interface WallTimes {
  wallMs: Float64Array;
  offsetMs: Float64Array;
}

export interface RowTimes extends WallTimes {
  grid: Grid;
  rows: Int32Array;
  end?: WallTimes;
  clock: Clock;
  stamp: "start" | "end";
  /** Whether only the first and last stamp suggest that stamps mark the end. */
  stampIsGuess: boolean;
  /** Whether neither an option nor a known vendor vouches for the clock: "CET" may also mean winter time all year. */
  zoneIsGuess: boolean;
}

export function readRowTimes(layout: Layout, columns: TimeColumns, vendor: Vendor, context: ReadContext): RowTimes {
  const { grid } = layout;
  const stamped = scanRows(layout, columns, context);
  const { rows } = stamped;
  if (rows.length === 0)
    throw new NoStamps(`${grid.name} holds no data with both a date and a time. Give stamps such as 2025-01-31 14:00.`);
  assertTimesOfDay(grid.name, stamped);
  const cell = (index: number): { place: string; text: string } => ({
    place: grid.place(rows[index]),
    text: grid.text(rows[index], columns.main.column),
  });
  const order = findDateOrder({ dates: stamped.main.dates.subarray(0, rows.length), cell }, vendor.dateOrder, context);
  const main = wallTimes(stamped.main, rows.length, order);
  const end = stamped.end && wallTimes(stamped.end, rows.length, order, main.wallMs);
  if (vendor.hasModelHours) asHoursOfOneYear(main.wallMs, context);
  if (!end) moveClosingMidnights(main.wallMs);

  const clock = findClock(zoneLabel(layout, columns, rows), vendor.stampZone, layout.preamble, context);
  context.note(describeStamps(Number.isNaN(main.offsetMs[0]) ? clock : undefined, order));
  const said = end ? "start" : statedStamp(columns, vendor, context);
  const stamp = said ?? (looksLikeEnds(main, stamped.main) ? "end" : "start");
  if (stamp === "end") settleNumberedHours(main, stamped.main.timesMs, clock);
  const zoneIsGuess = !context.options.stampZone && vendor.name === "";
  return { grid, rows, ...main, end, clock, stamp, stampIsGuess: said === undefined && stamp === "end", zoneIsGuess };
}

/** The headers of the stamps, with the cells of a column that names the same zone in every row. */
function zoneLabel({ grid, labels }: Layout, { main }: TimeColumns, rows: Int32Array): string {
  const column = labels.findIndex((label) => ZONE_WORDS.test(wordsOf(label)));
  const zones = new Set(column < 0 ? [] : Array.from(rows, (row) => grid.text(row, column)));
  return [labels[main.column], labels[main.timeColumn ?? -1], ...(zones.size === 1 ? zones : [])].join(" ").trim();
}

function statedStamp(columns: TimeColumns, vendor: Vendor, context: ReadContext): RowTimes["stamp"] | undefined {
  const byHeader = columns.saysEnd ? "end" : START_WORDS.test(columns.main.words) ? "start" : undefined;
  return context.options.stamp ?? byHeader ?? vendor.stamp;
}

function describeStamps(clock: Clock | undefined, order: DateOrder): string {
  const zone = clock ? `Times are read in the zone ${clock.name}` : "Times state their own offset from UTC";
  return order === "ymd" ? `${zone}.` : `${zone}, and dates have the ${order === "dmy" ? "day" : "month"} first.`;
}

export function tooCoarse(name: string): UnusableFile {
  return new UnusableFile(
    `${name} has at most one value per day, and daily totals cannot show what happens within a day. ` +
      "Download quarter-hour or hourly values instead, from your supplier, your grid operator or a P1 reader.",
  );
}

function assertTimesOfDay(name: string, { rows, main, end }: StampedRows): void {
  const last = rows.length - 1;
  for (let i = 1; i <= last; i++) if (main.timesMs[i] !== main.timesMs[0]) return;
  if (last >= MANY_ROWS_A_DAY && main.dates.subarray(0, MANY_ROWS_A_DAY).every((date) => date === main.dates[0])) {
    throw new UnusableFile(
      `${name} has many rows for each date, but no time of day. Add a column with times such as 14:15.`,
    );
  }
  if (main.dates[0] !== main.dates[last] || (main.timesMs[0] === 0 && !end)) throw tooCoarse(name);
}

/** Ends without a date get that of their start, in `startsMs`. */
function wallTimes(stamps: Stamps, length: number, order: DateOrder, startsMs?: Float64Array): WallTimes {
  const wallMs = new Float64Array(length);
  let date = 0;
  let midnightMs = 0;
  for (let i = 0; i < length; i++) {
    if (stamps.dates[i] === 0 && startsMs) {
      wallMs[i] = Math.floor(startsMs[i] / DAY_MS) * DAY_MS + stamps.timesMs[i];
      continue;
    }
    if (stamps.dates[i] !== date) {
      date = stamps.dates[i];
      midnightMs = midnightOf(date, order);
    }
    wallMs[i] = midnightMs + stamps.timesMs[i];
  }
  return { wallMs, offsetMs: stamps.offsetsMs.subarray(0, length) };
}

/** Some files close a day with 00:00 under that day's own date. */
function moveClosingMidnights(wallMs: Float64Array): void {
  for (let i = 1; i < wallMs.length; i++) {
    const backMs = wallMs[i - 1] - wallMs[i];
    if (backMs < 23 * HOUR_MS || backMs >= DAY_MS || wallMs[i] % DAY_MS !== 0) continue;
    const stepMs = DAY_MS - backMs;
    if (i + 1 === wallMs.length || wallMs[i + 1] === wallMs[i] + DAY_MS + stepMs) wallMs[i] += DAY_MS;
  }
}

/** Stamps that run from one step past midnight up to midnight, or up to 24:00, mark ends. */
function looksLikeEnds({ wallMs, offsetMs }: WallTimes, written: Stamps): boolean {
  if (written.timesMs.includes(DAY_MS)) return !written.timesMs.subarray(0, wallMs.length).includes(0);
  const [earliestMs, latestMs] = [wallMs[0], wallMs[wallMs.length - 1]].sort((a, b) => a - b);
  const pastMidnightMs = earliestMs % DAY_MS;
  if (offsetMs[0] === 0 || latestMs % DAY_MS !== 0 || pastMidnightMs === 0 || pastMidnightMs > HOUR_MS) return false;
  return (
    wallMs.find((ms) => ms > earliestMs && ms < earliestMs + 2 * pastMidnightMs && ms % pastMidnightMs !== 0) ===
    undefined
  );
}

function asHoursOfOneYear(wallMs: Float64Array, context: ReadContext): void {
  for (let i = 0; i < wallMs.length; i++) wallMs[i] = Math.floor(wallMs[i] / HOUR_MS) * HOUR_MS;
  const jumps = wallMs.some((ms, i) => Math.abs(ms - wallMs[i - 1]) > 300 * DAY_MS);
  if (!jumps || wallMs.length > 366 * 24) return;
  for (let i = 0; i < wallMs.length; i++) wallMs[i] = new Date(wallMs[i]).setUTCFullYear(TYPICAL_YEAR);
  context.warn(`The months of this typical year come from different years. They are read as ${TYPICAL_YEAR}.`);
}
