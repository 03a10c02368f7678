import { InputError, quote } from "../../errors.ts";
import { looksNumeric } from "../cells/number-text.ts";
import { type ReadContext, unsettled } from "../context.ts";
import { type Layout, sampleRows } from "./header.ts";

const WHOLE_NUMBER = /^-?\d+$/;
const CURE = "If commas both separate cells and mark decimals, save the file with semicolons between the cells.";

/** A check that refuses a row with numbers that no header covers: the cells before them may have shifted. */
export function widthCheck(layout: Layout, context: ReadContext): (row: number) => void {
  const { grid, headerRow } = layout;
  if (grid.separator === undefined || headerRow < 0) return () => {};
  const width = grid.width(headerRow);
  const mayBeCut = grid.separator === "," && context.options.decimal !== "point" && hasPaddingAndNoDecimals(layout);
  return (row) => {
    if (grid.width(row) > width && grid.texts(row).slice(width).some(looksNumeric)) {
      throw new InputError(`${grid.place(row)} has more cells than the header. ${CURE}`);
    }
    if (mayBeCut) assertNoCutNumber(layout, row);
  };
}

/** A spreadsheet pads the header to its widest row, which hides that decimal commas have cut numbers in two. */
function hasPaddingAndNoDecimals({ grid, headerRow, firstRow, labels }: Layout): boolean {
  const isPadded = labels.includes("", 1) || grid.width(headerRow) > labels.length;
  const hasDecimals = (cell: string): boolean => /[.,]/.test(cell) && looksNumeric(cell);
  // The first cell may be a serial date.
  return isPadded && !sampleRows(grid, firstRow).some((row) => grid.texts(row).slice(1).some(hasDecimals));
}

function assertNoCutNumber({ grid, labels }: Layout, row: number): void {
  for (let column = 1; column < grid.width(row); column++) {
    if (labels[column] || !grid.seek(row, column)) continue;
    const cells = [grid.text(row, column - 1), grid.text(row, column)];
    if (!cells.every((cell) => WHOLE_NUMBER.test(cell))) continue;
    throw unsettled(
      `${grid.place(row)}: column ${column + 1} has no header, so ${quote(cells.join())} may be one number. ${CURE}`,
      "decimal",
      "to point if they are two",
    );
  }
}
