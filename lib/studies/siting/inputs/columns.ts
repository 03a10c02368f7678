import { InputError, listed, quote, type Warn } from "../../../errors.ts";
import type { Table } from "../../../series/kinds.ts";

/** Hands out a table's columns, checked, and remembers which ones nobody asked for. */
export class Columns {
  readonly #table: Table;
  readonly #role: string;
  readonly #unused: Set<string>;

  constructor(table: Table, role: string) {
    this.#table = table;
    this.#role = role;
    this.#unused = new Set(table.texts.keys());
    if (table.length === 0) throw this.fault("has no rows.");
  }

  get unused(): string[] {
    return [...this.#unused];
  }

  /** The first column that has one of these names. */
  texts(...names: string[]): readonly string[] | undefined {
    const name = this.#take(names);
    return name === undefined ? undefined : this.#table.texts.get(name);
  }

  /** With `blanks`, a blank cell is NaN; otherwise it is refused. */
  numbers(names: string[], [least, most]: readonly [number, number], blanks = false): Float64Array | undefined {
    const name = this.#take(names);
    if (name === undefined) return undefined;
    const texts = this.#table.texts.get(name) ?? [];
    const values =
      this.#table.numbers.get(name) ??
      Float64Array.from(texts, (text) => (text ? Number(text.replace(",", ".")) : Number.NaN));
    const row = values.findIndex((value, i) => !(value >= least && value <= most) && !(blanks && texts[i] === ""));
    if (row < 0) return values;
    throw this.fault(
      `has ${quote(texts[row])} in column ${quote(name)}, data row ${row + 1}. Give a number from ${least} to ${most}.`,
    );
  }

  fault(predicate: string): InputError {
    return new InputError(`The ${this.#role} table ${predicate}`, `inputs.${this.#role}`);
  }

  warnOfUnused(warn: Warn): void {
    if (this.unused.length > 0) warn(`Columns of the ${this.#role} table that are not used: ${listed(this.unused)}.`);
  }

  #take(names: string[]): string | undefined {
    const name = names.find((one) => this.#table.texts.has(one));
    if (name !== undefined) this.#unused.delete(name);
    return name;
  }
}
