import { InputError, namesOf, quote, type Warn } from "../../../errors.ts";
import { addTo, scaled, sum } from "../../../numbers.ts";
import { DEMAND_ROLES, type Profile, type ProfileColumn } from "../../../series/kinds.ts";

/** The columns that add up to demand and to PV, with nothing counted twice. */
export interface Parts {
  demand: ProfileColumn[];
  pv: ProfileColumn[];
}

const TOTAL = /(^|_)(total|totaal|sum|som|gesamt)(_|$)/;
const LAYOUT = "Name the columns demand_kwh and pv_kwh; demand may be split into conventional, heat_pump and ev.";

export function partsOf({ columns }: Profile, warn: Warn): Parts {
  const having = (...roles: string[]): ProfileColumn[] => columns.filter(({ role }) => roles.includes(role));
  const metered = having(...DEMAND_ROLES).length === 0;
  const demand = metered ? having("import") : having(...DEMAND_ROLES);
  const exports = metered ? having("export") : [];
  const pv = having("pv").map(asProduction(warn));
  if (demand.length === 0) throw refusal(`has no demand or import among its columns ${namesOf(columns)}. ${LAYOUT}`);
  if (having("wind").length > 0) {
    throw refusal(`has wind (${namesOf(having("wind"))}), which this study does not know. Remove it, or add it to PV.`);
  }
  const unitless = [...demand, ...exports, ...pv].filter(({ unit }) => unit === "fraction");
  if (unitless.length > 0) throw refusal(`gives ${namesOf(unitless)} without a unit. End each header in _kwh or _kw.`);

  const used = new Set([...demand, ...exports, ...having("pv")].filter(({ unit }) => unit === "kWh"));
  const unused = columns.filter((column) => !used.has(column));
  if (unused.length > 0) warn(`Left out of the profile, as neither demand nor PV: ${namesOf(unused)}. ${LAYOUT}`);
  const counted = (list: ProfileColumn[]): ProfileColumn[] =>
    withoutTotals(
      list.filter(({ unit }) => unit === "kWh"),
      warn,
    );
  const parts = { demand: counted(demand), pv: counted(pv) };
  if (parts.pv.length === 0 && exports.length === 0) warn("The profile has no PV column, so PV is taken as zero.");
  return metered ? fromMeter(parts, counted(exports.map(asProduction(warn))), warn) : parts;
}

function fromMeter({ demand: imports, pv }: Parts, exports: ProfileColumn[], warn: Warn): Parts {
  if (pv.length > 0 && exports.length === 0) {
    throw refusal("has import and PV but no export, so its demand is unknown. Add export_kwh, or give demand_kwh.");
  }
  if (pv.length > 0) {
    warn("The profile has no demand column, so demand is taken as import plus PV less export.");
    const values = added([...imports, ...pv, ...exports.map(negated)]);
    return { demand: [{ name: "demand", role: "demand", unit: "kWh", values }], pv };
  }
  if (exports.length > 0) {
    warn(
      "The profile has import and export only. Import is taken as demand and export as PV, so self-consumption, " +
        "kWp and the curtailment cap leave out PV that is used behind the meters. Add pv_kwh to count it.",
    );
  }
  return { demand: imports, pv: exports };
}

/** A total beside its parts keeps only what they leave unexplained. Beside a conventional part, that is `other`. */
function withoutTotals(columns: ProfileColumn[], warn: Warn): ProfileColumn[] {
  for (const column of columns) {
    const parts = columns.filter((other) => isPartOf(other, column));
    if (parts.length === 0) continue;
    const others = columns.filter((other) => other !== column);
    const rest = added([column, ...withoutTotals(parts, () => {}).map(negated)]);
    if (sum(rest.map(Math.abs)) <= 0.005 * sum(column.values)) {
      warn(`The column ${quote(column.name)} is the sum of ${namesOf(parts)}, so only those parts are counted.`);
      return withoutTotals(others, warn);
    }
    const hasConventional = parts.some(({ role, sector }) => role === "conventional" && sector === column.sector);
    if (hasConventional || TOTAL.test(column.name)) {
      warn(
        `The column ${quote(column.name)} is taken to include ${namesOf(parts)}; its rest counts as a further part.`,
      );
      return [
        { ...column, role: hasConventional ? "other" : column.role, values: rest },
        ...withoutTotals(others, warn),
      ];
    }
    warn(
      `The column ${quote(column.name)} is added to ${namesOf(parts)}. If it includes them, put "total" in its name.`,
    );
  }
  return columns;
}

/** Whether `whole` could hold `part`, going by their headers. */
function isPartOf(part: ProfileColumn, whole: ProfileColumn): boolean {
  const roleFits = whole.role === part.role || whole.role === "demand";
  const sectorFits = whole.sector === part.sector || whole.sector === undefined;
  const isWider =
    whole.role !== part.role || whole.sector !== part.sector || (TOTAL.test(whole.name) && !TOTAL.test(part.name));
  return roleFits && sectorFits && isWider;
}

function asProduction(warn: Warn): (column: ProfileColumn) => ProfileColumn {
  return (column) => {
    if (sum(column.values) >= 0) return column;
    warn(`The column ${quote(column.name)} is negative, and is read as that much production.`);
    return negated(column);
  };
}

function negated(column: ProfileColumn): ProfileColumn {
  return { ...column, values: scaled(column.values, -1) };
}

function added(columns: readonly ProfileColumn[]): Float64Array {
  const total = new Float64Array(columns[0].values.length);
  for (const { values } of columns) addTo(total, values);
  return total;
}

export function refusal(predicate: string): InputError {
  return new InputError(`The profile ${predicate}`, "inputs.profile");
}
