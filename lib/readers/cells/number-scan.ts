import type { Grid } from "./grid.ts";
import { type Mark, meansNoValue, parseNumber } from "./number-text.ts";

const [COMMA, MINUS, POINT, ZERO] = [44, 45, 46, 48];
/** Up to here, digits and their power of ten are exact in a double, so one division rounds as `Number` does. */
const MAX_EXACT_DIGITS = 15;
/** No meter, price or weather comes near, and sums of such values stay finite. */
const MAX_MAGNITUDE = 1e15;
/** As programs print doubles. */
const LONG_DECIMAL = /^-?\d+\.\d{4,}(e[-+]?\d\d?)?$/;
const POWERS_OF_TEN = Float64Array.from({ length: MAX_EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** One column's numbers, with what their spelling says of the decimal mark. */
export interface ScannedNumbers {
  /** NaN where there is no value. A lone mark is read as the decimal mark. */
  values: Float64Array;
  /** By value: the character code of a mark that may as well separate thousands, or 0. */
  doubtful: Uint8Array;
  doubtfulMarks: Set<Mark>;
  /** The marks that some cell proves to be decimal. */
  decimalMarks: Set<Mark>;
  /** False if no cell is a bare whole number past 9, which spares the search for lost decimals. */
  hasWholeNumbers: boolean;
  /** By index, for the cells that carry a unit. */
  suffixes: Map<number, string>;
  /** The index of the first cell that is neither a number nor empty, or -1. */
  firstText: number;
}

/** Reads plain decimals straight from the bytes, and leaves every other spelling to `parseNumber`. */
export function scanNumbers(grid: Grid, rows: Int32Array, column: number): ScannedNumbers {
  const { bytes } = grid;
  const values = new Float64Array(rows.length);
  const doubtful = new Uint8Array(rows.length);
  const scanned: ScannedNumbers = {
    values,
    doubtful,
    doubtfulMarks: new Set(),
    decimalMarks: new Set(),
    hasWholeNumbers: false,
    suffixes: new Map(),
    firstText: -1,
  };
  /** By character code: bit 1 when seen as a decimal mark, bit 2 when seen in doubt. */
  const seen = new Uint8Array(POINT + 1);
  for (let i = 0; i < rows.length; i++) {
    if (!grid.seek(rows[i], column)) {
      values[i] = Number.NaN;
      continue;
    }
    const to = grid.to;
    const negative = bytes[grid.from] === MINUS;
    const from = negative ? grid.from + 1 : grid.from;
    let digits = 0;
    let markAt = -1;
    let at = from;
    for (; at < to; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (markAt < 0 && at > from && (bytes[at] === POINT || bytes[at] === COMMA)) markAt = at;
      else break;
    }
    if (at < to || at === from || to - from > MAX_EXACT_DIGITS) {
      scanSpelled(grid, rows[i], column, i, scanned);
      continue;
    }
    const value = markAt < 0 ? digits : digits / POWERS_OF_TEN[to - markAt - 1];
    values[i] = negative ? 0 - value : value;
    if (markAt < 0 && digits > 9) scanned.hasWholeNumbers = true;
    if (markAt < 0 || grid.isStoredNumber(rows[i], column)) continue;
    const inDoubt = to - markAt === 4 && markAt - from <= 3 && bytes[from] !== ZERO;
    if (inDoubt) doubtful[i] = bytes[markAt];
    seen[bytes[markAt]] |= inDoubt ? 2 : 1;
  }
  for (const mark of [".", ","] as const) {
    if (seen[mark.charCodeAt(0)] & 1) scanned.decimalMarks.add(mark);
    if (seen[mark.charCodeAt(0)] & 2) scanned.doubtfulMarks.add(mark);
  }
  return scanned;
}

function scanSpelled(grid: Grid, row: number, column: number, index: number, scanned: ScannedNumbers): void {
  const text = grid.text(row, column);
  const parsed = LONG_DECIMAL.test(text) ? { value: Number(text), decimal: "." as const } : parseNumber(text);
  const spelled = parsed && Math.abs(parsed.value) < MAX_MAGNITUDE ? parsed : undefined;
  scanned.values[index] = spelled?.value ?? Number.NaN;
  if (!spelled && scanned.firstText < 0 && !meansNoValue(text)) scanned.firstText = index;
  // A spreadsheet leaves a cell with a unit alone.
  scanned.hasWholeNumbers ||= Number.isInteger(spelled?.value) && !spelled?.suffix;
  if (!spelled || grid.isStoredNumber(row, column)) return;
  if (spelled.decimal) scanned.decimalMarks.add(spelled.decimal);
  if (spelled.suffix) scanned.suffixes.set(index, spelled.suffix);
  if (!spelled.doubtful) return;
  scanned.doubtful[index] = spelled.doubtful.charCodeAt(0);
  scanned.doubtfulMarks.add(spelled.doubtful);
}
