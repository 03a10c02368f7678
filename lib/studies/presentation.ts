/** What a person is shown, as plain data. The terminal, the HTML report and the portal each draw it. */
export interface Presentation {
  /** One or two sentences that a non-expert can act on. */
  verdict: string;
  /** The three to six figures that matter most. */
  figures: Figure[];
  tables: TextTable[];
  charts: Chart[];
  /** What the answer rests on, as sentences. */
  assumptions: string[];
}

export interface Figure {
  label: string;
  /** Formatted, with its unit. */
  value: string;
  note?: string;
}

export interface TextTable {
  title: string;
  header: string[];
  rows: string[][];
}

export interface Axis {
  /** With its unit, such as "Power (kW)". */
  label: string;
  /** When set, the values are instants in UTC milliseconds, shown on this zone's clock. */
  timeZone?: string;
}

export interface NamedValues {
  name: string;
  values: (number | null)[];
}

/** A labelled reference line, such as a transformer's limit. */
export interface Rule {
  axis: "x" | "y";
  value: number;
  label: string;
}

export interface Box {
  name: string;
  min: number;
  q1: number;
  median: number;
  q3: number;
  max: number;
}

export type Chart = { title: string; caption?: string } & (
  | { type: "lines"; x: Axis; y: Axis; xValues: number[]; series: NamedValues[]; stepped?: boolean; rules?: Rule[] }
  | { type: "bars"; y: Axis; x?: Axis; categories: string[]; series: NamedValues[]; stacked?: boolean }
  | { type: "histogram"; x: Axis; y: Axis; edges: number[]; counts: number[]; rules?: Rule[] }
  | { type: "scatter"; x: Axis; y: Axis; series: { name: string; x: number[]; y: number[] }[] }
  | { type: "boxes"; x: Axis; boxes: Box[]; rules?: Rule[] }
  /** `values[row][column]`, with rows from the bottom up. */
  | {
      type: "heatmap";
      x: Axis;
      y: Axis;
      legend: string;
      columns: string[];
      rows: string[];
      values: (number | null)[][];
    }
  /** Edges join indices into `nodes`. A node with `mark` is a site or a source, and is labelled. */
  | {
      type: "network";
      nodes: { x: number; y: number; mark?: "source" | "site"; label?: string }[];
      edges: { from: number; to: number; loadingShare: number | null }[];
    }
);

/** Says so where `what`, such as "The charts", has no room for every scenario. */
export function cutShortNote(what: string, shown: number, scenarios: number): string[] {
  return scenarios > shown ? [`${what} show only the first ${shown} of ${scenarios} scenarios.`] : [];
}

/** Whether a column reads best aligned to the right. The first holds names. */
export function isNumericColumn(rows: readonly (readonly string[])[], column: number): boolean {
  const figures = rows.filter((cells) => /^([-+]?€?\d.{0,24}|–|)$/.test(cells[column] ?? ""));
  return column > 0 && figures.length > rows.length / 2;
}
