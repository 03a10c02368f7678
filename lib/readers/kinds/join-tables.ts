import { InputError } from "../../errors.ts";
import { sumBy } from "../../numbers.ts";
import type { Table } from "../../series/kinds.ts";

/** Tables with the same columns follow each other. Tables of the same length stand side by side. */
export function joinTables(tables: Table[], file: string): Table {
  const [first] = tables;
  if (tables.length === 1) return first;
  const header = (table: Table): string => [...table.texts.keys()].sort().join();
  if (tables.every((table) => header(table) === header(first))) return stacked(tables);
  const texts = new Map<string, readonly string[]>();
  for (const table of tables) {
    for (const [name, cells] of table.texts) {
      if (table.length !== first.length || texts.get(name)?.some((cell, row) => cell !== cells[row])) {
        throw new InputError(`${file}: the tables have neither the same columns nor the same rows. Give one table.`);
      }
      texts.set(name, cells);
    }
  }
  return {
    kind: "table",
    length: first.length,
    texts,
    numbers: new Map(tables.flatMap((table) => [...table.numbers])),
  };
}

function stacked(tables: Table[]): Table {
  const names = [...tables[0].texts.keys()];
  const numeric = names.filter((name) => tables.every((table) => table.numbers.has(name)));
  return {
    kind: "table",
    length: sumBy(tables, (table) => table.length),
    texts: new Map(names.map((name) => [name, tables.flatMap((table) => table.texts.get(name) ?? [])])),
    numbers: new Map(
      numeric.map((name) => [name, Float64Array.from(tables.flatMap((table) => [...(table.numbers.get(name) ?? [])]))]),
    ),
  };
}
