import type { Grid } from "../cells/grid.ts";
import { type ReadContext, UnusableFile } from "../context.ts";
import { LIMITS, pastLimit } from "../limits.ts";
import { meaningsOf } from "../meaning/column-meanings.ts";
import type { Meaning } from "../meaning/describe.ts";
import { findVendor, type Vendor } from "../meaning/vendors.ts";
import { sampleRows } from "./header.ts";
import { classifyColumns, splitRegisters } from "./registers.ts";
import { withTimeInRows } from "./reshape.ts";
import { readRowTimes } from "./row-times.ts";
import { type Samples, sampleLoader } from "./samples.ts";
import { findTimeColumns, findTimedLayout } from "./time-columns.ts";

/** One column of values, or in a long file one register of it. */
export interface Channel extends Meaning {
  /** As the file has it. */
  label: string;
  /** What a user may call it in an option: its header, register or column number. */
  names: string[];
  /** Whether an option names it as one of several to add. */
  isNamed?: boolean;
  column: number;
  file: string;
  vendor: Vendor;
  /** Parses its numbers, which a wide file needs for few of its columns. */
  load(meaning: Meaning, context: ReadContext): Samples;
}

export interface Sheet {
  name: string;
  format: string;
  channels: Channel[];
}

export function labelsOf(channels: readonly Channel[]): string[] {
  return [...new Set(channels.map(({ label }) => label))];
}

export function ownersOf(channels: readonly Channel[]): string[] {
  return [...new Set(channels.map(({ owner }) => owner))];
}

/** The channels of a table with stamps, or undefined if it has none. */
export function readSheet(given: Grid, context: ReadContext): Sheet | undefined {
  const grid = withTimeInRows(given);
  const layout = findTimedLayout(grid);
  const timeColumns = layout && findTimeColumns(layout, context);
  if (!layout || !timeColumns) return undefined;
  const vendor = findVendor(layout.labels, layout.preamble);
  const times = readRowTimes(layout, timeColumns, vendor, context);
  const sample = sampleRows(grid, layout.firstRow).filter((row) => times.rows.includes(row));
  const { values, keys } = classifyColumns(layout, timeColumns.all, sample);
  if (values.length === 0)
    throw new UnusableFile(`${grid.name} holds no data: it has stamps, but no column of numbers.`);
  const registers = splitRegisters(grid, times.rows, keys);
  if (registers.length * values.length > 4 * LIMITS.columns)
    throw pastLimit(grid.name, 4 * LIMITS.columns, "registers times columns");

  const statusColumn = keys.find(({ kind }) => kind === "status")?.column;
  const meanings = meaningsOf({ layout, vendor, columns: values, registers, sample }, context);
  const channels = registers.flatMap((register, r) => {
    const load = sampleLoader({ times, indices: register.indices, peers: values, statusColumn });
    const keyTexts = register.keys.filter(({ kind, text }) => kind !== "unit" && text !== "").map(({ text }) => text);
    const named = register.keys.filter(({ kind, text }) => kind === "register" && text !== "").map(({ text }) => text);
    return values.map((column, c): Channel => {
      const header = layout.labels[column] || `column ${column + 1}`;
      const label = named.length > 0 && values.length === 1 ? named.join(" ") : [...named, header].join(" ");
      const names = [label, header, String(column + 1), `${column + 1}: ${label}`, ...keyTexts];
      return {
        ...meanings[r][c],
        label,
        names,
        column,
        file: grid.name,
        vendor,
        load: (meaning, reading) => load(column, label, meaning, reading),
      };
    });
  });
  if (vendor.warning) context.warn(vendor.warning);
  return { name: grid.name, format: `${vendor.name} ${grid.format}`.trim(), channels };
}
