import { InputError, quote } from "../../errors.ts";
import { formatCount } from "../../format.ts";
import { looksNumeric } from "../cells/number-text.ts";
import type { ReadContext } from "../context.ts";
import { squash, TIME_WORDS, TOTAL_WORDS, wordsOf } from "../meaning/words.ts";
import type { Layout } from "./header.ts";
import type { TimeColumns } from "./time-columns.ts";

/** Judges the rows without a stamp. */
export class OtherRows {
  readonly #layout: Layout;
  readonly #columns: TimeColumns;
  readonly #header: string;
  #firstUnreadable = -1;
  #lastFilled = -1;
  #firstOtherHeader = -1;
  readonly #unstamped: number[] = [];

  constructor(layout: Layout, columns: TimeColumns) {
    this.#layout = layout;
    this.#columns = columns;
    this.#header = layout.headerRow < 0 ? "" : layout.grid.texts(layout.headerRow).map(squash).join();
  }

  hasNumbers(row: number): boolean {
    return this.#layout.grid.texts(row).some((cell, column) => !this.#columns.all.has(column) && looksNumeric(cell));
  }

  add(row: number): void {
    const { grid } = this.#layout;
    if (grid.isEmpty(row)) return;
    this.#lastFilled = row;
    const cells = grid.texts(row);
    const stamp = this.#stampText(row);
    if (this.hasNumbers(row)) {
      if (cells.some((cell) => TOTAL_WORDS.test(wordsOf(cell)))) return;
      if (!/\d/.test(stamp)) this.#unstamped.push(row);
      else if (this.#firstUnreadable < 0 && !stamp.startsWith("#")) this.#firstUnreadable = row;
    } else if (this.#firstOtherHeader < 0 && cells.length > 1 && TIME_WORDS.test(wordsOf(stamp))) {
      const isHeader =
        cells.length >= this.#layout.labels.length - 1 && !/\d\d/.test(stamp) && !/\b(dd|yyyy)\b/i.test(stamp);
      if (isHeader && this.#header !== "" && cells.map(squash).join() !== this.#header) this.#firstOtherHeader = row;
    }
  }

  settle(lastDataRow: number, context: ReadContext): void {
    const { grid } = this.#layout;
    const row = this.#firstUnreadable;
    if (lastDataRow < 0) return;
    if (row >= 0 && (row < lastDataRow || row < this.#lastFilled)) {
      throw new InputError(
        `${grid.place(row)}: ${quote(this.#stampText(row))} is not a date and time. Write it like 2025-01-31 14:00.`,
      );
    }
    if (row >= 0) context.warn(`${grid.place(row)}: the last row has no readable stamp, and is left out.`);
    if (this.#firstOtherHeader >= 0 && this.#firstOtherHeader < lastDataRow) {
      throw new InputError(
        `${grid.place(this.#firstOtherHeader)}: another header starts here. Save each table as a file of its own.`,
      );
    }
    const amid = this.#unstamped.filter((unstamped) => unstamped < lastDataRow || this.#unstamped.length > 3);
    if (amid.length > 0)
      context.warn(`${grid.place(amid[0])}: ${formatCount(amid.length, "row")} without a stamp left out.`);
  }

  #stampText(row: number): string {
    const { column, timeColumn } = this.#columns.main;
    return [column, timeColumn]
      .flatMap((c) => (c === undefined ? [] : this.#layout.grid.text(row, c)))
      .join(" ")
      .trim();
  }
}
