import { listed, quote } from "../../errors.ts";
import type { Grid } from "../cells/grid.ts";
import { StampScanner } from "../cells/stamp-scanner.ts";
import { type ReadContext, unsettled } from "../context.ts";
import { LIMITS } from "../limits.ts";
import { unitIn } from "../meaning/units.ts";
import { EDIT_WORDS, END_WORDS, HOUR_WORDS, START_WORDS, TIME_WORDS, wordsOf } from "../meaning/words.ts";
import { findLayout, type Layout, sampleRows } from "./header.ts";

/** A point in time, in one column or in a column of dates and one of times. */
export interface Moment {
  column: number;
  timeColumn?: number;
  /** The words of its headers. */
  words: string;
}

export interface TimeColumns {
  main: Moment;
  /** Where a second moment gives the end of each interval. */
  end?: Moment;
  saysEnd: boolean;
  /** Every column that holds dates or times, used or not. */
  all: Set<number>;
}

interface Survey {
  column: number;
  words: string;
  hasDate: boolean;
  hasTime: boolean;
  hasOffset: boolean;
  distinct: number;
}

/** The layout of a table with stamps, or undefined if it has none. */
export function findTimedLayout(grid: Grid): Layout | undefined {
  const rows = sampleRows(grid, 0);
  const scanner = new StampScanner();
  const width = Math.min(Math.max(0, ...rows.map((row) => grid.width(row))), LIMITS.columns);
  // A stamp that is one number looks like any value, so it counts only where no column has dates.
  const found = [false, true].flatMap((numeric) => {
    const counts = Array.from(
      { length: Math.min(width, numeric ? 4 : 40) },
      (_, column) => rows.filter((row) => scanner.scanCell(grid, row, column, numeric)).length,
    );
    const most = Math.max(0, ...counts);
    return most > 0 ? [{ numeric, most, column: counts.findIndex((count) => count >= 0.8 * most) }] : [];
  });
  const best = found.find(({ most }) => most > rows.length / 2) ?? found.sort((a, b) => b.most - a.most)[0];
  if (!best || best.most < rows.length / 10) return undefined;
  return findLayout(grid, (row) => scanner.scanCell(grid, row, best.column, best.numeric), best.column);
}

/** Which columns say when, and which of them to go by. */
export function findTimeColumns(layout: Layout, context: ReadContext): TimeColumns | undefined {
  const rows = sampleRows(layout.grid, layout.firstRow);
  const named = namedColumn(layout, context);
  const surveys = layout.labels.flatMap(
    (label, column) => survey(layout.grid, rows, column, label, column === named) ?? [],
  );
  const mostDistinct = Math.max(...surveys.map(({ distinct }) => distinct));
  const moments = pairUp(surveys).filter(({ distinct, column }) => column === named || 3 * distinct >= mostDistinct);
  const rank = (moment: Survey & Moment): number =>
    4 * Number(moment.hasTime) +
    2 * Number(moment.hasOffset || /\b(utc|gmt)\b/.test(moment.words)) -
    3 * Number(EDIT_WORDS.test(moment.words));
  moments.sort((a, b) => rank(b) - rank(a));
  const isEnd = ({ words }: Moment): boolean => END_WORDS.test(words) && !START_WORDS.test(words);
  const main =
    moments.find(({ column }) => column === named) ?? moments.find((m) => !isEnd(m) && m.hasTime) ?? moments[0];
  if (named !== undefined && main?.column !== named) {
    throw unsettled(
      `${layout.grid.name}: ${quote(layout.labels[named])} holds no stamps.`,
      "timeColumn",
      "to the column that does",
    );
  }
  if (!main) return undefined;
  const end = isEnd(main)
    ? undefined
    : moments.find((m) => isEnd(m) && m.hasTime && (rank(m) === rank(main) || m.column === main.column));
  return { main, end, saysEnd: isEnd(main), all: new Set(surveys.map(({ column }) => column)) };
}

function namedColumn({ grid, labels }: Layout, context: ReadContext): number | undefined {
  const { timeColumn } = context.options;
  if (timeColumn === undefined) return undefined;
  const column = labels.findIndex((label, c) => wordsOf(label) === wordsOf(timeColumn) || String(c + 1) === timeColumn);
  if (column >= 0) return column;
  throw unsettled(`${grid.name} has no column ${quote(timeColumn)}.`, "timeColumn", `to one of ${listed(labels)}`);
}

function survey(grid: Grid, rows: number[], column: number, label: string, isNamed: boolean): Survey | undefined {
  const words = wordsOf(label);
  const namesTime = isNamed || (TIME_WORDS.test(words) && !unitIn(words));
  const scanner = new StampScanner();
  const found = { column, words, hasDate: false, hasTime: false, hasOffset: false, distinct: 0 };
  const cells = rows.map((row) => grid.text(row, column)).filter((cell) => cell !== "");
  let [stamps, dates] = [0, 0];
  for (const cell of cells) {
    if (!scanner.scanText(cell, column === 0 || namesTime)) continue;
    stamps++;
    if (scanner.date !== 0) dates++;
    found.hasTime ||= scanner.timeMs > 0;
    found.hasOffset ||= !Number.isNaN(scanner.offsetMs);
  }
  found.hasDate = dates > stamps / 2;
  found.distinct = new Set(cells).size;
  if (stamps > 0 && stamps >= cells.length / 3) return found;
  const hours = cells.filter((cell) => /^([01]?\d|2[0-5]|0[.,]\d+)$/.test(cell));
  const isHour = namesTime && HOUR_WORDS.test(words) && hours.length > cells.length / 2;
  return isHour ? { ...found, hasTime: true } : undefined;
}

/** A column of times goes with the nearest column of dates, an end with an end. */
function pairUp(surveys: Survey[]): (Survey & Moment)[] {
  const dates = surveys.filter(({ hasDate, hasTime }) => hasDate && !hasTime);
  return surveys.map((time) => {
    const alike = dates.filter(({ words }) => END_WORDS.test(words) === END_WORDS.test(time.words));
    const candidates = alike.length > 0 ? alike : dates;
    const date = candidates.findLast(({ column }) => column < time.column) ?? candidates[0];
    if (time.hasDate || !date) return time;
    const words = END_WORDS.test(time.words) ? time.words : `${date.words} ${time.words}`;
    return {
      ...time,
      column: date.column,
      timeColumn: time.column,
      words,
      distinct: Math.max(date.distinct, time.distinct),
    };
  });
}
