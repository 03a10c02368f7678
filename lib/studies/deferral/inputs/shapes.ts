import { InputError, quote, type Warn } from "../../../errors.ts";
import type { Table } from "../../../series/kinds.ts";
import { EVERY_STEP, STEPS } from "../model/day.ts";

/** A value for each step of the worst day, with a peak of 1. */
export type Shapes = Record<"domestic" | "heatPump" | "pv" | "car", number[]>;

/** On each hour from midnight. Assumed, and drawn so that equation 8 gives the paper's 0.78 and 0.09. */
const ASSUMED_PERCENT: Shapes = {
  domestic: [42, 33, 29, 28, 28, 30, 38, 52, 56, 55, 55, 56, 58, 57, 55, 57, 68, 92, 100, 96, 90, 83, 73, 57],
  heatPump: [54, 52, 52, 54, 58, 68, 82, 88, 76, 63, 55, 49, 46, 45, 47, 54, 72, 92, 100, 98, 90, 80, 68, 59],
  pv: [0, 0, 0, 0, 0, 0, 0, 8, 28, 52, 74, 90, 100, 98, 86, 66, 42, 18, 3, 0, 0, 0, 0, 0],
  car: [30, 18, 10, 5, 3, 2, 2, 3, 4, 5, 6, 8, 11, 13, 16, 24, 42, 76, 100, 93, 76, 62, 52, 42],
};

const COLUMNS = [
  { part: "domestic", label: "domestic demand", header: /^(domestic|household|demand|load)(_|$)/ },
  { part: "heatPump", label: "heat pumps", header: /^(heat_?pumps?|hp)(_|$)/ },
  { part: "pv", label: "PV", header: /^(pv|solar)(_|$)/ },
  { part: "car", label: "cars", header: /^((electric_)?cars?|b?ev)(_|$)/ },
] as const;
const CLOCK_HEADER =
  /^(time|timestamp|date|datetime|clock|hours?|minutes?|step|quarter|index|tijd|uur|datum|column_1)(_|$)/;
const FIELD = "inputs.shapes";

export function assumedShapes(): Shapes {
  const { domestic, heatPump, pv, car } = ASSUMED_PERCENT;
  return { domestic: smooth(domestic), heatPump: smooth(heatPump), pv: smooth(pv), car: smooth(car) };
}

/** The user's shapes, and assumed ones for the columns that are not there. */
export function dayShapes(table: Table | undefined, warn: Warn): { shapes: Shapes; assumed: boolean } {
  const given = table ? readShapes(table, warn) : {};
  const assumed = COLUMNS.filter(({ part }) => !given[part]).map(({ label }) => label);
  if (assumed.length > 0) {
    warn(`The day shapes are assumed, not measured, for ${assumed.join(", ")}. Give your own as the input "shapes".`);
  }
  return { shapes: { ...assumedShapes(), ...given }, assumed: assumed.length > 0 };
}

function smooth(hourlyPercent: number[]): number[] {
  return EVERY_STEP.map((step) => {
    const hour = (24 * step) / STEPS;
    const [before, after] = [hourlyPercent[Math.floor(hour)], hourlyPercent[Math.ceil(hour) % 24]];
    return (before + (after - before) * (hour % 1)) / 100;
  });
}

function readShapes(table: Table, warn: Warn): Partial<Shapes> {
  if (![24, 48, STEPS].includes(table.length)) {
    throw new InputError(`The day shapes have ${table.length} rows. Give one day from midnight: 24, 48 or 96.`, FIELD);
  }
  requireMidnightStart(table);
  const shapes: Partial<Shapes> = {};
  for (const name of table.texts.keys()) {
    const part = COLUMNS.find(({ header }) => header.test(name))?.part;
    if (part && shapes[part]) throw new InputError(`The day shapes give ${quote(name)} twice. Keep one column.`, FIELD);
    if (part) shapes[part] = normalised(table, name);
    else if (!CLOCK_HEADER.test(name)) warn(`The column ${quote(name)} of the day shapes is not used.`);
    if (part && /_k?wh?$/.test(name))
      warn(`Only the shape of ${quote(name)} is used; the options in homes set its size.`);
  }
  if (Object.keys(shapes).length > 0) return shapes;
  throw new InputError("The day shapes have no known column. Name them domestic, heat_pump, pv and car.", FIELD);
}

/** Rows are taken in their order, so a day from noon would be twelve hours off the assumed shapes. */
function requireMidnightStart({ texts }: Table): void {
  for (const [name, [first]] of texts) {
    const hour = CLOCK_HEADER.test(name) ? /(\d{1,2}):\d\d/.exec(first)?.[1] : undefined;
    if (Number(hour) > 1) throw new InputError(`The day shapes start at ${quote(first)}. Start at midnight.`, FIELD);
  }
}

function normalised(table: Table, name: string): number[] {
  const texts = table.texts.get(name) ?? [];
  const values = table.numbers.get(name) ?? Float64Array.from(texts, (text) => Number(text.replace(",", ".") || NaN));
  const row = values.findIndex((value) => !(value >= 0 && value < Infinity));
  if (row >= 0) {
    const cell = `Data row ${row + 1} of ${quote(name)} in the day shapes holds ${quote(texts[row])}.`;
    throw new InputError(`${cell} Give a number of zero or more.`, FIELD);
  }
  const peak = Math.max(...values) || 1;
  return EVERY_STEP.map((step) => values[Math.floor((step * values.length) / STEPS)] / peak);
}
