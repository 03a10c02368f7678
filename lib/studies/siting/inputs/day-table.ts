import { quote, type Warn } from "../../../errors.ts";
import { sum } from "../../../numbers.ts";
import type { Table } from "../../../series/kinds.ts";
import { MINUTES_PER_DAY } from "../../../series/timeline.ts";
import { type BusFinder, parseBusColumn } from "./buses.ts";
import { Columns } from "./columns.ts";
import { type BusSeries, type Days, mapColumns, weighedToYear } from "./days.ts";

const PRICE = [-1e4, 1e4] as const;
const SHAPE = [-10, 10] as const;
const IRRADIANCE = ["poa_w_m2", "irradiance_w_m2", "ghi_w_m2", "irradiance", "ghi"];
/** The unit stands before the bus or after it: `load_kw_3` or `load_3_kw`. */
const POWER_UNIT = /_(k|m)(w|var)(?=_|$)/;

const shapeNames = (...stems: string[]): string[] =>
  stems.flatMap((stem) => [`${stem}_pu`, `${stem}_p_u`, `${stem}_share`]);
const priceNames = (...stems: string[]): string[] =>
  stems.flatMap((stem) => [`${stem}_eur_per_mwh`, `${stem}_eur_mwh`]);

/** Typical days as the user gives them: a row per step. */
export function readDayTable(table: Table, buses: BusFinder, warn: Warn): Days {
  const columns = new Columns(table, "days");
  const rowsByDay = groupRows(columns, table.length);
  const shared = {
    irradianceWPerM2: columns.numbers(IRRADIANCE, [-50, 1600]),
    temperatureC: columns.numbers(["temperature_c", "air_temperature_c", "temperature"], [-60, 60]),
    pvShape: columns.numbers(shapeNames("pv"), [0, 1.5]),
    loadShape: columns.numbers(shapeNames("load", "demand"), SHAPE),
    generationShape: columns.numbers(shapeNames("generation"), SHAPE),
    exportEurPerMwh: columns.numbers(priceNames("export", "export_price", "price"), PRICE),
    importEurPerMwh: columns.numbers(priceNames("import", "import_price"), PRICE),
  };
  const days = {
    names: [...rowsByDay.keys()],
    weights: readWeights(columns, [...rowsByDay.values()], warn),
    stepsPerDay: table.length / rowsByDay.size,
    shared,
    series: columns.unused.flatMap((header) => readBusSeries(columns, header, buses)),
  };
  columns.warnOfUnused(warn);
  const order = [...rowsByDay.values()].flat();
  return mapColumns(days, (values) => Float64Array.from(order, (row) => values[row]));
}

function groupRows(columns: Columns, length: number): Map<string, number[]> {
  const labels = columns.texts("day", "date", "scenario");
  const rowsByDay = new Map<string, number[]>();
  for (let row = 0; row < length; row++) {
    const name = labels?.[row].slice(0, 40) ?? "1";
    if (!rowsByDay.get(name)?.push(row)) rowsByDay.set(name, [row]);
  }
  const [[firstName, { length: steps }]] = rowsByDay;
  for (const [name, rows] of rowsByDay) {
    if (rows.length === steps) continue;
    throw columns.fault(
      `has ${steps} rows for day ${quote(firstName)} and ${rows.length} for day ${quote(name)}. Give every day the same steps.`,
    );
  }
  if (steps < 2 || steps > 288 || MINUTES_PER_DAY % steps !== 0) {
    throw columns.fault(
      `has ${steps} rows a day. Give whole days in equal steps, such as 24 or 96 rows, told apart by a column "day". ` +
        'A year with time stamps goes in the inputs "profile" and "weather".',
    );
  }
  sortByClock(columns, rowsByDay, steps);
  return rowsByDay;
}

/** Without a column that tells the time, the rows are taken in the file's order. */
function sortByClock(columns: Columns, rowsByDay: Map<string, number[]>, steps: number): void {
  const fromClock = (text: string): number =>
    text
      .replace(",", ".")
      .split(":")
      .reduce((sum, part, i) => sum + Number(part) / 60 ** i, 0);
  const hours = columns.texts("hour", "time")?.map(fromClock);
  const place = columns.numbers(["step"], [0, 1e6]) ?? hours?.map((hour) => (hour * steps) / 24);
  if (!place) return;
  for (const [name, rows] of rowsByDay) {
    rows.sort((a, b) => place[a] - place[b]);
    const stray = rows.find((row, i) => !(Math.abs(place[row] - place[rows[0]] - i) < 0.1));
    if (stray === undefined) continue;
    throw columns.fault(
      `repeats or skips a step of day ${quote(name)}, at data row ${stray + 1}. Give ${steps} equal steps that cover 24 hours.`,
    );
  }
}

function readWeights(columns: Columns, days: number[][], warn: Warn): number[] {
  const given = columns.numbers(["weight", "weight_days", "days_per_year"], [0, 1e6], true);
  if (!given) {
    warn(
      `The days table has no "weight" column, so each day stands for ${(365 / days.length).toFixed(1)} days of a year.`,
    );
    return weighedToYear(days.map(() => 1));
  }
  const weights = days.map((rows) => {
    const distinct = new Set(rows.map((row) => given[row]).filter((weight) => weight >= 0));
    if (distinct.size === 1) return [...distinct][0];
    throw columns.fault(
      `needs one weight for the day that starts at data row ${rows[0] + 1}; it has ${distinct.size}.`,
    );
  });
  const total = sum(weights);
  if (total === 0) throw columns.fault("has only weights of 0. Give the days of a year that each day stands for.");
  if (Math.abs(total - 365) > 1.5)
    warn(`The days' weights add up to ${Number(total.toPrecision(6))}; they are scaled to a year of 365 days.`);
  return weighedToYear(weights);
}

function readBusSeries(columns: Columns, header: string, buses: BusFinder): BusSeries[] {
  const unit = POWER_UNIT.exec(header);
  const named = parseBusColumn(header.replace(POWER_UNIT, ""));
  if (!named) return [];
  if (!unit && buses.find(named.id) === undefined) return [];
  if (!unit) throw columns.fault(`has no unit in column ${quote(header)}. Name it like load_kw_3 or load_kvar_3.`);
  const bus = buses.require(named.id, `The column ${quote(header)} of the days table`, "inputs.days");
  const values = (columns.numbers([header], [-1e8, 1e8]) as Float64Array).map((value) =>
    unit[1] === "m" ? 1000 * value : value,
  );
  return [{ bus, role: named.role, part: unit[2] === "w" ? "kw" : "kvar", values }];
}
