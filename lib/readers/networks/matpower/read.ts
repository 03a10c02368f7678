import { firstFew, InputError, quote } from "../../../errors.ts";
import { NetworkBuilder, requireCount, unsupported } from "../builder.ts";
import type { Matrix } from "./expressions.ts";
import { type CaseFields, interpret } from "./statements.ts";

const [PQ, PV, REFERENCE, ISOLATED] = [1, 2, 3, 4];
const KILO = 1000;

const READ_FIELDS = ["baseMVA", "bus", "gen", "branch"];
/** Costs, limits and results of an optimal power flow, which leave a power flow as it is. */
const IDLE_FIELDS = /^(version|gencost|dclinecost|areas|f|et|success|iterations|(reserves|if|softlims)\..*)$/;
/** Elements of MATPOWER's extensions and of PowerModels. */
const UNSUPPORTED_FIELDS = /^(dcline|storage|switch|buslink|\w+3p|(bus|conv|branch)dc|dc(bus|conv|branch))$/;

export function readMatpower(text: string): NetworkBuilder {
  const fields = interpret(text);
  const baseMva = fields.tables.get("baseMVA")?.[0]?.[0];
  if (baseMva === undefined || !(baseMva > 0 && baseMva < Infinity)) {
    throw new InputError("mpc.baseMVA is missing or not a positive number. Add it.");
  }
  const draft = new NetworkBuilder(baseMva * KILO);
  checkOtherFields(draft, fields);
  const buses = table(fields, "bus", 13, [0, 1, 2, 3, 4, 5, 8, 9]);
  addBuses(draft, buses, fields.texts.get("bus_name"));
  addGenerators(draft, buses, table(fields, "gen", 8, [0, 1, 2, 5, 7]));
  addBranches(draft, buses, table(fields, "branch", 11, [0, 1, 2, 3, 4, 8, 9, 10]));
  draft.notes.push(`Per unit on ${Number(baseMva.toPrecision(6))} MVA. Ratings are RATE_A.`);
  if (/single-phase MW/i.test(text)) {
    draft.warnings.push("The file says that its powers are per phase. They are used as they stand: results are too.");
  }
  return draft;
}

function checkOtherFields(draft: NetworkBuilder, { tables }: CaseFields): void {
  const others = [...tables].filter(([field, rows]) => rows.length > 0 && !READ_FIELDS.includes(field));
  const refused = others.find(
    ([field, rows]) => UNSUPPORTED_FIELDS.test(field) && (field !== "dcline" || rows.some((row) => row[2] !== 0)),
  );
  if (refused) throw unsupported(`the table ${quote(`mpc.${refused[0]}`)}`, "Replace it by loads and generators");
  const unknown = others.filter(([field]) => !IDLE_FIELDS.test(field) && field !== "dcline");
  if (unknown.length > 0) {
    const names = firstFew(unknown, 5, ([field]) => quote(field));
    draft.warnings.push(`Not part of a MATPOWER power flow, so not used: ${names}.`);
  }
}

function table({ tables }: CaseFields, name: string, width: number, finiteColumns: number[]): Matrix {
  const rows = tables.get(name);
  if (!rows) throw new InputError(`the table mpc.${name} is missing. Copy the file again in full.`);
  requireCount(rows.length, `mpc.${name}`);
  rows.forEach((row, index) => {
    if (row.length < width) throw new InputError(`mpc.${name} has ${row.length} columns. It needs ${width}.`);
    const column = finiteColumns.find((one) => !Number.isFinite(row[one]));
    if (column !== undefined) {
      throw new InputError(`mpc.${name}, row ${index + 1}, column ${column + 1} is not a finite number. Correct it.`);
    }
  });
  return rows;
}

function positive(value: number): number | undefined {
  return value > 0 && value < Infinity ? value : undefined;
}

function addBuses(draft: NetworkBuilder, rows: Matrix, names: string[] | undefined): void {
  rows.forEach(([number, type, mw, mvar, shuntMw, shuntMvar, , , , kv, , maxPu, minPu], row) => {
    const id = String(number);
    if (![PQ, PV, REFERENCE, ISOLATED].includes(type)) throw unsupported(`type ${type} of bus ${id}`, "Use 1 to 4");
    const name = names?.length === rows.length ? names[row].trim() : undefined;
    const limits = { minVoltagePu: positive(minPu), maxVoltagePu: positive(maxPu) };
    const bus = draft.addBus({ id, name, nominalKv: positive(kv), ...limits });
    if (type === ISOLATED) return;
    if (mw !== 0 || mvar !== 0) draft.loads.push({ id: `load ${id}`, bus, kw: mw * KILO, kvar: mvar * KILO });
    draft.shunts.push({ id: `shunt ${id}`, bus, kw: shuntMw * KILO, kvar: -shuntMvar * KILO });
  });
}

/** As in MATPOWER, a bus holds its voltage only while a generator on it is in service, and the last one sets it. */
function addGenerators(draft: NetworkBuilder, buses: Matrix, rows: Matrix): void {
  const running = rows.flatMap(([number, mw, mvar, , , voltagePu, , status], row) => {
    const id = `gen ${row + 1}`;
    const bus = draft.bus(String(number), id);
    const type = buses[bus][1];
    if (status <= 0 || type === ISOLATED) return [];
    if (type !== PQ && voltagePu <= 0) throw new InputError(`${id} holds a voltage of ${voltagePu}. Correct its VG.`);
    return [{ id, bus, kw: mw * KILO, kvar: mvar * KILO, type, voltagePu }];
  });
  const heldPu = new Map(running.filter(({ type }) => type !== PQ).map(({ bus, voltagePu }) => [bus, voltagePu]));
  for (const { type, ...generator } of running) {
    const { bus } = generator;
    const voltagePu = heldPu.get(bus);
    if (type === REFERENCE && voltagePu) draft.slacks.push({ bus, voltagePu, angleDeg: buses[bus][8] });
    else draft.generators.push({ ...generator, voltagePu });
  }
}

function addBranches(draft: NetworkBuilder, buses: Matrix, rows: Matrix): void {
  rows.forEach(([fromNumber, toNumber, rPu, xPu, bPu, ratingMva, , , tap, shiftDeg, status], row) => {
    const id = String(row + 1);
    const [from, to] = [fromNumber, toNumber].map((number) => draft.bus(String(number), `branch ${id}`));
    if (status === 0 || buses[from][1] === ISOLATED || buses[to][1] === ISOLATED) return;
    const tapRatio = tap === 0 ? 1 : tap;
    const [fromKv, toKv] = [draft.kv(from), draft.kv(to)];
    const changesLevel = Number.isNaN(fromKv + toKv) ? tap !== 0 : fromKv !== toKv;
    const type = changesLevel || tapRatio !== 1 || shiftDeg !== 0 ? "transformer" : "line";
    const ratingKva = positive(ratingMva * KILO);
    draft.branches.push({ id, type, from, to, rPu, xPu, gPu: 0, bPu, tapRatio, shiftDeg, ratingKva });
  });
}
