import type { Warn } from "../../../errors.ts";
import type { Table } from "../../../series/kinds.ts";
import type { Options } from "../options.ts";
import type { BusFinder } from "./buses.ts";
import { Columns } from "./columns.ts";
import { type Days, stepCount } from "./days.ts";

const SIZE = [0, 1e8] as const;

interface PvRow {
  kwp: number;
  maxKwp?: number;
  capacityFactor: number;
}

/** Rows that name the same bus add up. */
export interface PvTable {
  readonly hasSizes: boolean;
  readonly hasMaxima: boolean;
  /** By bus. */
  readonly rows: ReadonlyMap<number, PvRow>;
}

export function readPvTable(table: Table, buses: BusFinder, warn: Warn): PvTable {
  const columns = new Columns(table, "pv");
  const ids = columns.texts("bus", "node", "bus_id", "node_id", "id");
  const inKwp = (names: string[]): Float64Array | undefined =>
    columns.numbers(names, SIZE, true) ??
    columns
      .numbers(
        names.map((name) => name.replace("kw", "mw")),
        SIZE,
        true,
      )
      ?.map((mwp) => 1000 * mwp);
  const sizes = inKwp(["kwp", "pv_kwp", "installed_kwp", "kw", "pv_kw"]);
  const maxima = inKwp(["max_kwp", "max_kw"]);
  const factors = columns.numbers(["capacity_factor"], [0.001, 1]);
  if (!ids || !(sizes || maxima)) throw columns.fault('needs a column "bus", and "kwp" or "max_kwp".');
  columns.warnOfUnused(warn);

  const rows = new Map<number, PvRow>();
  ids.forEach((id, i) => {
    const bus = buses.require(id, `Data row ${i + 1} of the pv table`, "inputs.pv");
    const before = rows.get(bus);
    const maxKwp = maxima && maxima[i] >= 0 ? maxima[i] + (before?.maxKwp ?? 0) : before?.maxKwp;
    rows.set(bus, { kwp: (sizes?.[i] || 0) + (before?.kwp ?? 0), maxKwp, capacityFactor: factors?.[i] ?? 1 });
  });
  return { hasSizes: [...rows.values()].some((row) => row.kwp > 0), hasMaxima: maxima !== undefined, rows };
}

/** Equation 11, by step: what one kWp can produce. */
export function pvKwPerKwp(days: Days, pv: Options["pv"], warn: Warn): Float64Array {
  const { irradianceWPerM2, temperatureC, pvShape } = days.shared;
  if (pvShape) return pvShape;
  if (!irradianceWPerM2) return new Float64Array(stepCount(days));
  if (!temperatureC) warn(`The inputs have no air temperature, so PV is worked out at ${pv.airTemperatureC} °C.`);
  return irradianceWPerM2.map((irradiance, step) => {
    const moduleC = (temperatureC?.[step] ?? pv.airTemperatureC) + pv.heatingCPerWPerM2 * irradiance;
    return Math.max(0, (irradiance / 1000) * (1 + pv.temperatureCoefficientPerC * (moduleC - 25)));
  });
}
