import { HOUR_MS } from "../../series/timeline.ts";
import type { Grid } from "../cells/grid.ts";
import { serialToMs } from "../cells/serial-date.ts";
import { StampScanner } from "../cells/stamp-scanner.ts";
import type { ReadContext } from "../context.ts";
import type { Layout } from "./header.ts";
import { OtherRows } from "./other-rows.ts";
import { widthCheck } from "./row-width.ts";
import type { Moment, TimeColumns } from "./time-columns.ts";

/** Stamps as written, in the fields of `StampScanner`, parallel to the rows that hold them. */
export class Stamps {
  readonly dates: Int32Array;
  readonly timesMs: Float64Array;
  readonly offsetsMs: Float64Array;

  constructor(capacity: number) {
    this.dates = new Int32Array(capacity);
    this.timesMs = new Float64Array(capacity);
    this.offsetsMs = new Float64Array(capacity);
  }

  set(index: number, date: number, timeMs: number, offsetMs: number): void {
    this.dates[index] = date;
    this.timesMs[index] = timeMs;
    this.offsetsMs[index] = offsetMs;
  }
}

export interface StampedRows {
  rows: Int32Array;
  main: Stamps;
  /** Where every row gives its end too. An end may be without a date. */
  end?: Stamps;
}

/** The data rows and their stamps. Titles, totals and footers are passed over; a row that may be data is not. */
export function scanRows(layout: Layout, columns: TimeColumns, context: ReadContext): StampedRows {
  const { grid, firstRow } = layout;
  const rows = new Int32Array(grid.rows - firstRow);
  const main = new Stamps(rows.length);
  const [stamp, endStamp, spare] = [new StampScanner(), new StampScanner(), new StampScanner()];
  const others = new OtherRows(layout, columns);
  const checkWidth = widthCheck(layout, context);
  let end: Stamps | undefined;
  let count = 0;
  let ends = 0;
  let date = dateAbove(layout, columns.main.column);
  for (let row = firstRow; row < grid.rows; row++) {
    const scanned = scanMoment(grid, row, columns.main, stamp, spare);
    if (scanned && stamp.date !== 0) date = stamp.date;
    // A date without a time heads the rows below it, or is midnight as Excel writes it.
    const timeless = Number.isNaN(stamp.timeMs);
    if (!scanned || date === 0 || (timeless && !others.hasNumbers(row))) {
      if (!scanned || !timeless) others.add(row);
      continue;
    }
    checkWidth(row);
    main.set(count, date, timeless ? 0 : stamp.timeMs, stamp.offsetMs);
    const until =
      stamp.end ?? (columns.end && scanMoment(grid, row, columns.end, endStamp, spare) ? endStamp : undefined);
    if (until) {
      end ??= new Stamps(rows.length);
      end.set(count, until.date, until.timeMs || 0, until.offsetMs);
      ends++;
    }
    rows[count++] = row;
  }
  others.settle(rows[count - 1] ?? -1, context);
  return { rows: rows.subarray(0, count), main, end: ends === count ? end : undefined };
}

function scanMoment(grid: Grid, row: number, moment: Moment, stamp: StampScanner, time: StampScanner): boolean {
  const dated = stamp.scanCell(grid, row, moment.column, true);
  if (moment.timeColumn === undefined) return dated;
  if (!dated && grid.seek(row, moment.column)) return false;
  if (!dated) stamp.date = 0;
  if (!time.scanCell(grid, row, moment.timeColumn, false)) {
    const text = grid.text(row, moment.timeColumn);
    const number = /^\d\d?([.,]\d+)?$/.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
    // A whole number is an hour, and a fraction is Excel's part of a day.
    time.timeMs = number < 1 ? serialToMs(number) : number * HOUR_MS;
    [time.offsetMs, time.end] = [Number.NaN, undefined];
    if (text !== "" && !(number < 1 || (number <= 25 && Number.isInteger(number)))) return false;
  }
  [stamp.timeMs, stamp.offsetMs, stamp.end] = [time.timeMs, time.offsetMs, time.end];
  return dated || !Number.isNaN(time.timeMs);
}

/** The last date on a row of its own above the header, for rows that give only their time. */
function dateAbove({ grid, firstRow }: Layout, column: number): number {
  const scanner = new StampScanner();
  for (let row = firstRow - 1; row >= 0; row--) {
    if (scanner.scanCell(grid, row, column, false) && Number.isNaN(scanner.timeMs)) return scanner.date;
  }
  return 0;
}
