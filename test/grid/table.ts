import type { Table } from "../../lib/series/kinds.ts";

export function table(columns: Record<string, (number | string)[]>): Table {
  const entries = Object.entries(columns);
  const numeric = entries.filter(([, cells]) => cells.every((cell) => typeof cell === "number"));
  return {
    kind: "table",
    length: entries[0][1].length,
    numbers: new Map(numeric.map(([name, cells]) => [name, Float64Array.from(cells, Number)])),
    texts: new Map(entries.map(([name, cells]) => [name, cells.map(String)])),
  };
}
