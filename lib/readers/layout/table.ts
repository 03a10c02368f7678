import { InputError, listed } from "../../errors.ts";
import type { Table } from "../../series/kinds.ts";
import type { Grid } from "../cells/grid.ts";
import { scanNumbers } from "../cells/number-scan.ts";
import { looksNumeric } from "../cells/number-text.ts";
import { notANumber, settleMarks } from "../cells/numbers.ts";
import { type ReadContext, UnusableFile } from "../context.ts";
import { LIMITS, pastLimit } from "../limits.ts";
import { unitIn } from "../meaning/units.ts";
import { snakeCase, wordsOf } from "../meaning/words.ts";
import { findLayout, type Layout, sampleRows } from "./header.ts";
import { widthCheck } from "./row-width.ts";

const TOTALS_ROW = /^((sub|eind|grand )?tota+l|totalen|sum|som|summe|somme|gesamt)$/;

/** A table that needs no stamps: its columns by header. */
export function readTable(grid: Grid, context: ReadContext): Table {
  const layout = findTableLayout(grid);
  const rows = dataRows(layout, context);
  if (rows.length === 0) throw new UnusableFile(`${grid.name} holds no data: it has no rows with numbers.`);
  if (layout.headerRow < 0) throw new UnusableFile(`${grid.name} has no header. Name its columns in the first row.`);
  if (rows.length * layout.labels.length > LIMITS.cells) throw pastLimit(grid.name, LIMITS.cells, "cells");
  const numbers = new Map<string, Float64Array>();
  const texts = new Map<string, string[]>();
  const peers = [...layout.labels.keys()];
  for (const [column, label] of layout.labels.entries()) {
    const name = snakeCase(label);
    if (name === "") continue;
    if (texts.has(name)) throw new InputError(`${grid.name} has two columns named ${name}. Rename or remove one.`);
    texts.set(
      name,
      Array.from(rows, (row) => grid.text(row, column)),
    );
    const scanned = scanNumbers(grid, rows, column);
    if (scanned.firstText >= 0) {
      const holdsAmounts =
        scanned.decimalMarks.size + scanned.doubtfulMarks.size > 0 || unitIn(wordsOf(label)) !== undefined;
      const count = scanned.values.filter(Number.isFinite).length;
      if (holdsAmounts && count >= 0.9 * rows.length) throw notANumber(grid, rows[scanned.firstText], column, label);
      continue;
    }
    settleMarks(scanned, { grid, rows, column, label, fileRows: rows, peers, oftenThousands: false }, context);
    numbers.set(name, scanned.values);
  }
  return { kind: "table", length: rows.length, numbers, texts };
}

/** A data row has a number in a column that mostly has them. */
function findTableLayout(grid: Grid): Layout {
  const sample = sampleRows(grid, 0).map((row) => grid.texts(row).map(looksNumeric));
  const usual = sample.map((cells) => cells.filter(Boolean).length).sort((a, b) => a - b)[sample.length >> 1] ?? 0;
  return findLayout(grid, (row) => {
    const cells = grid.texts(row);
    const count = cells.filter(looksNumeric).length;
    // A header may have bus numbers for names, but then its first cell is a word above numbers.
    const headsNumbers = !looksNumeric(cells[0] ?? "") && sample.filter((row) => row[0]).length > sample.length / 2;
    return count >= Math.max(1, usual / 2) && !headsNumbers;
  });
}

function dataRows(layout: Layout, context: ReadContext): Int32Array {
  const { grid, firstRow, labels } = layout;
  const rows: number[] = [];
  const remarks: string[] = [];
  const checkWidth = widthCheck(layout, context);
  for (let row = firstRow; row < grid.rows; row++) {
    if (grid.isEmpty(row)) continue;
    const first = grid.text(row, 0);
    if (!/^\d/.test(first)) {
      const cells = grid.texts(row);
      const isRemark = !cells.some(looksNumeric) && (first === labels[0] || (cells.length === 1 && labels.length > 1));
      if (isRemark && first !== labels[0]) remarks.push(first);
      if (isRemark || cells.every((cell) => /^-*$/.test(cell)) || TOTALS_ROW.test(wordsOf(first))) continue;
    }
    checkWidth(row);
    rows.push(row);
  }
  if (remarks.length > 0) context.warn(`${grid.name}: rows without a number were left out: ${listed(remarks)}.`);
  return Int32Array.from(rows);
}
