import { quote } from "../../errors.ts";
import { parseNumber } from "../cells/number-text.ts";
import { optionName, type ReadContext } from "../context.ts";
import type { Layout } from "../layout/header.ts";
import type { KeyKind, Register } from "../layout/registers.ts";
import { describe, type Meaning } from "./describe.ts";
import { type Role, roleOf } from "./roles.ts";
import { isElectric, isUnitOnly, type Unit, unitIn, unitNamed } from "./units.ts";
import { renamed, type Vendor } from "./vendors.ts";
import { snakeCase, wordsOf } from "./words.ts";

/** A header with one of these roles describes every register below it. */
const HEADER_DECIDES: Role[] = ["ignored", "gas", "water", "price", "windSpeed", "irradiance", "temperature"];
const DIRECTIONS: Role[] = ["import", "export"];
const CURRENCY_CODE = /^(?!eur|[km]wh)[a-z]{3}$/;
const STATED_UNIT = /[([]([^()[\]]{1,12})[)\]]|\b(?:in|en|units?|eenheid|einheit|unit[eé])\b[:= ]+(\S{1,12})/i;

interface SheetParts {
  layout: Layout;
  vendor: Vendor;
  /** The columns with values. */
  columns: number[];
  registers: Register[];
  /** Some data rows. */
  sample: number[];
}

/** The meaning of every column in every register, from all that a sheet says: by register, then by column. */
export function meaningsOf(parts: SheetParts, context: ReadContext): Meaning[][] {
  const { layout, vendor, columns, registers } = parts;
  const headers = headerWords(parts);
  const units = columns.map(
    (column, c) =>
      unitIn(headers[c] ?? "") ?? unitOfCells(parts, column) ?? unitIn(wordsOf(layout.groups[column] ?? "")),
  );
  const gas = new Set(registers.filter((register) => unitOfKeys(register)?.dimension === "volume").map(identity));
  const bystanders = bystandersOf(headers, units, registers);
  const meanings = registers.map((register) =>
    headers.map((header, c): Meaning => {
      if (header === undefined || bystanders[c]) return { ...describe(""), role: "ignored" };
      const meaning = describeRegister(header, units[c], register, vendor);
      // A gas export may list the same register again, converted to kWh.
      if (gas.has(identity(register)) && registers.length === 2) meaning.role = "gas";
      if (vendor.addsColumns) meaning.tariff = `column ${c}`;
      return meaning;
    }),
  );
  const all = meanings.flat();
  supplyUnits(all, parts, context);
  readFeedInAsImport(
    all,
    registers.flatMap((register) => headers.map((header) => `${keyWords(register, "register")} ${header}`)),
    context,
  );
  return meanings;
}

/** Undefined for a column that is passed over. The heading of a group counts where the header alone says too little. */
function headerWords({ layout, vendor, columns }: SheetParts): (string | undefined)[] {
  const { labels, groups } = layout;
  const own = columns.map((column) => wordsOf(labels[column]));
  const hasTwins = new Set(own).size < own.length;
  return columns.map((column, c) => {
    const vendorWords = renamed(vendor, labels[column]);
    if (vendorWords !== undefined) return wordsOf(vendorWords);
    if (vendor.onlyRenamed || (own[c] === "" && own.some((words) => words !== ""))) return undefined;
    const group = wordsOf(groups[column] ?? "");
    const groupSaysMore =
      columns.length > 1 && ["other", "consumption"].includes(roleOf(own[c])) && roleOf(group) !== "other";
    return hasTwins || groupSaysMore ? `${group} ${own[c]}`.trim() : own[c];
  });
}

/** In a long file, the columns of numbers that say nothing, beside one that says it is the value. */
function bystandersOf(headers: (string | undefined)[], units: (Unit | undefined)[], registers: Register[]): boolean[] {
  const isLong = registers[0].keys.some(({ kind }) => kind === "register" || kind === "unit");
  const meanings = headers.map((header, c) => describe(header ?? "id", units[c]));
  const saysNothing = meanings.map(({ role, unit, owner }) => role === "other" && !unit && owner !== "");
  const hasValue = meanings.some(({ role }, c) => !saysNothing[c] && role !== "ignored");
  return saysNothing.map((nothing) => nothing && isLong && hasValue);
}

function describeRegister(header: string, headerUnit: Unit | undefined, register: Register, vendor: Vendor): Meaning {
  const keyUnit = unitOfKeys(register);
  const ofHeader = describe(header, headerUnit ?? keyUnit);
  const names = register.keys
    .filter(({ kind }) => kind === "register")
    .map(({ text }) => wordsOf(renamed(vendor, text) ?? text));
  const ofKeys = describe(names.join(" "), ofHeader.unit);
  const saysLess = ofKeys.role === "other" || (ofKeys.role === "consumption" && DIRECTIONS.includes(ofHeader.role));
  const keysDecide = !saysLess && !HEADER_DECIDES.includes(ofHeader.role);
  const isForeign = ofHeader.role === "price" && CURRENCY_CODE.test(keyWords(register, "unit"));
  const isLaterAuction = /\b([2-9]|\d\d)\b/.test(keyWords(register, "sequence"));
  const join = (...texts: string[]): string => texts.filter((text) => text !== "").join("_");
  return {
    role: isLaterAuction ? "ignored" : keysDecide ? ofKeys.role : ofHeader.role,
    unit: isForeign ? unitNamed("another currency") : (ofKeys.unit ?? ofHeader.unit),
    owner: join(snakeCase(keyWords(register, "owner")), ofKeys.owner, ofHeader.owner),
    tariff: join(ofKeys.tariff, keyWords(register, "tariff"), ofHeader.tariff),
    phase: join(ofKeys.phase, ofHeader.phase),
    saysCounter: ofKeys.saysCounter || ofHeader.saysCounter,
    saysPower: ofKeys.saysPower || ofHeader.saysPower,
  };
}

function keyWords({ keys }: Register, wanted: KeyKind): string {
  return wordsOf(
    keys
      .filter(({ kind }) => kind === wanted)
      .map(({ text }) => text)
      .join(" "),
  );
}

function unitOfKeys(register: Register): Unit | undefined {
  return unitIn(keyWords(register, "unit"));
}

function identity(register: Register): string {
  return `${keyWords(register, "owner")} ${keyWords(register, "register")}`;
}

function unitOfCells({ layout, sample }: SheetParts, column: number): Unit | undefined {
  const suffixes = sample.map((row) => parseNumber(layout.grid.text(row, column))?.suffix);
  const unit = unitIn(wordsOf(suffixes.find((suffix) => suffix !== undefined) ?? ""));
  return unit?.dimension === "other" ? undefined : unit;
}

/** Gives columns without a unit the one that the lines above the header state, or else the vendor's. */
function supplyUnits(meanings: Meaning[], { layout, vendor }: SheetParts, context: ReadContext): void {
  const stated = new Map<Unit, string>();
  for (const cell of layout.preamble) {
    const [, bracketed, introduced] = STATED_UNIT.exec(cell.slice(0, 300)) ?? [];
    const text = [cell, bracketed, introduced].find((candidate) => candidate && isUnitOnly(candidate));
    if (text) stated.set(unitIn(wordsOf(text)) as Unit, cell);
  }
  for (const meaning of meanings) {
    if (meaning.unit || (HEADER_DECIDES.includes(meaning.role) && meaning.role !== "price")) continue;
    const fits = [...stated].filter(([unit]) =>
      meaning.role === "price" ? unit.dimension === "price" : isElectric(unit),
    );
    if (fits.length === 1) {
      meaning.unit = fits[0][0];
      context.note(`The unit ${meaning.unit.name} comes from ${quote(fits[0][1])} above the header.`);
    } else if (vendor.unit && meaning.role !== "price") meaning.unit = unitNamed(vendor.unit);
  }
}

/** Feed-in is export, except beside a feed-out. */
function readFeedInAsImport(meanings: Meaning[], words: string[], context: ReadContext): void {
  if (!words.some((label) => /\bfeed out\b/.test(label))) return;
  for (const [i, meaning] of meanings.entries()) {
    const [, direction] = /\bfeed (in|out)\b/.exec(words[i]) ?? [];
    if (!direction || HEADER_DECIDES.includes(meaning.role)) continue;
    meaning.role = direction === "in" ? "import" : "export";
    meaning.owner = meaning.owner.replace(/_?feed_out/, "");
  }
  context.warn(
    `"Feed in" is read as import and "feed out" as export. If not, ` +
      `set ${optionName("importColumn")} and ${optionName("exportColumn")}.`,
  );
}
