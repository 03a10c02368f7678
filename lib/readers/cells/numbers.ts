import { InputError, quote } from "../../errors.ts";
import { optionName, type ReadContext, unsettled } from "../context.ts";
import type { Grid } from "./grid.ts";
import { findLostDecimal } from "./lost-decimals.ts";
import { type ScannedNumbers, scanNumbers } from "./number-scan.ts";
import type { Mark } from "./number-text.ts";

const EVIDENCE_ROWS = 500;
const EVIDENCE_COLUMNS = 20;

export interface NumberColumn {
  grid: Grid;
  rows: Int32Array;
  column: number;
  label: string;
  /** All data rows and columns of numbers, whose spelling may show the file's decimal mark. */
  fileRows: Int32Array;
  peers: readonly number[];
  /** Whether values in the thousands are usual, as with Wh and W. */
  oftenThousands: boolean;
}

/** A column's numbers, with 1.234 read as the file means it. Text in it is an error. */
export function readNumbers(source: NumberColumn, context: ReadContext): ScannedNumbers {
  const { grid, rows, column, label } = source;
  const scanned = scanNumbers(grid, rows, column);
  if (scanned.firstText >= 0) throw notANumber(grid, rows[scanned.firstText], column, label);
  settleMarks(scanned, source, context);
  blankErrorCodes(scanned.values, source, context);
  if (scanned.hasWholeNumbers && !context.options.decimal) assertNoLostDecimal(scanned.values, source);
  return scanned;
}

function assertNoLostDecimal(values: Float64Array, { grid, rows, column, label }: NumberColumn): void {
  const index = findLostDecimal(values);
  if (index < 0) return;
  throw unsettled(
    `${grid.place(rows[index])}: ${quote(grid.text(rows[index], column))} under ${quote(label)} is hundreds of times ` +
      "the value next to it, as when a spreadsheet has read decimals as thousands. Give the file as it was downloaded.",
    "decimal",
    "only if the number is right",
  );
}

/** Loggers write -999 or -9999 for a value that they do not have. It is that where nothing else comes near it. */
function blankErrorCodes(values: Float64Array, { grid, rows, label }: NumberColumn, context: ReadContext): void {
  let code = 0;
  for (let i = 0; i < values.length; i++) if (values[i] < code) code = values[i];
  if (!/^-9{3,}(\.9+)?$/.test(String(code)) || values.some((value) => value > code && value < 0.6 * code)) return;
  const place = grid.place(rows[values.indexOf(code)]);
  context.warn(`${place}: ${code} under ${quote(label)} is read as a code for "no value", here and further on.`);
  for (let i = 0; i < values.length; i++) if (values[i] === code) values[i] = Number.NaN;
}

export function notANumber(grid: Grid, row: number, column: number, label: string): InputError {
  const cell = `${quote(grid.text(row, column))} under ${quote(label)}`;
  return new InputError(`${grid.place(row)}: ${cell} is not a usable number. Correct the cell, or leave it empty.`);
}

/** Multiplies by a thousand the values whose lone mark turns out to separate thousands. */
export function settleMarks(scanned: ScannedNumbers, source: NumberColumn, context: ReadContext): void {
  const { values, doubtful } = scanned;
  for (const mark of scanned.doubtfulMarks) {
    if (isDecimal(mark, scanned, source, context)) continue;
    const code = mark.charCodeAt(0);
    for (let i = 0; i < values.length; i++) if (doubtful[i] === code) values[i] = Math.round(values[i] * 1000);
    context.note(`In ${quote(source.label)}, "${mark}" separates thousands.`);
  }
}

function isDecimal(mark: Mark, scanned: ScannedNumbers, source: NumberColumn, context: ReadContext): boolean {
  const { decimal } = context.options;
  if (decimal) return mark === (decimal === "point" ? "." : ",");
  // Whoever switches between W and kW to keep the numbers short has no thousands.
  if (new Set(scanned.suffixes.values()).size > 1) return true;
  const proven = scanned.decimalMarks.size > 0 ? scanned.decimalMarks : marksOfPeers(source);
  if (proven.size > 0) return proven.has(mark);

  const { grid, rows, column, label, oftenThousands } = source;
  const { values, doubtful } = scanned;
  const isBareHundreds = (value: number, i: number): boolean =>
    !doubtful[i] && Math.abs(value) >= 100 && !grid.isStoredNumber(rows[i], column);
  const bareHundreds = values.filter(isBareHundreds).length;
  const hasHundreds = bareHundreds > (oftenThousands ? 0 : values.length / 10);
  // Whoever writes 137 without decimals does not write 1.230 with a needless zero.
  const keepsZeros = values.some((value, i) => doubtful[i] > 0 && Math.round(value * 1000) % 10 === 0);
  if (hasHundreds && keepsZeros) return false;
  const isUsualDecimal = mark === "." ? grid.separator !== ";" : grid.separator !== ",";
  const allMarked = values.every((value, i) => doubtful[i] > 0 || !value);
  if (!oftenThousands && !hasHundreds && (isUsualDecimal || allMarked)) return true;
  if (mark === "." && grid.separator === "," && !(hasHundreds && oftenThousands)) return true;

  const row = rows[doubtful.indexOf(mark.charCodeAt(0))];
  const cell = `${grid.place(row)}: ${quote(grid.text(row, column))} under ${quote(label)}`;
  if (!oftenThousands || !hasHundreds) {
    throw unsettled(`${cell} may have a decimal mark or a thousands mark.`, "decimal", "to point or comma");
  }
  context.warn(`${cell} is read as thousands, like the whole numbers around it. If not, set ${optionName("decimal")}.`);
  return false;
}

/** From rows all over the file, whatever their register. */
function marksOfPeers({ grid, fileRows, peers }: NumberColumn): Set<Mark> {
  const count = Math.min(fileRows.length, EVIDENCE_ROWS);
  const sample = Int32Array.from({ length: count }, (_, k) => fileRows[Math.floor((k * fileRows.length) / count)]);
  return new Set(peers.slice(0, EVIDENCE_COLUMNS).flatMap((peer) => [...scanNumbers(grid, sample, peer).decimalMarks]));
}
