import type { ModelData } from "highs";

/** A column's index and its coefficient. */
export type Term = readonly [column: number, coefficient: number];

export function scaledTerms(terms: readonly Term[], factor: number): Term[] {
  return terms.map(([column, coefficient]) => [column, coefficient * factor]);
}

export interface ColumnSpec {
  /** Default 0. */
  lower?: number;
  /** Default unbounded. */
  upper?: number;
  cost?: number;
  integer?: boolean;
}

/** Collects a sparse minimisation problem row by row. */
export class LinearModel {
  readonly #cost: number[] = [];
  readonly #lower: number[] = [];
  readonly #upper: number[] = [];
  readonly #integer: number[] = [];
  readonly #rowLower: number[] = [];
  readonly #rowUpper: number[] = [];
  readonly #starts: number[] = [0];
  readonly #indices: number[] = [];
  readonly #values: number[] = [];

  column({ lower = 0, upper = Infinity, cost = 0, integer = false }: ColumnSpec = {}): number {
    this.#lower.push(lower);
    this.#upper.push(upper);
    this.#integer.push(integer ? 1 : 0);
    return this.#cost.push(cost) - 1;
  }

  binary(cost = 0): number {
    return this.column({ upper: 1, cost, integer: true });
  }

  /** Adds `lower <= terms <= upper` and returns the row's index. A column may appear once per row. */
  row(lower: number, terms: Iterable<Term>, upper: number): number {
    for (const [column, coefficient] of terms) {
      if (coefficient === 0) continue;
      this.#indices.push(column);
      this.#values.push(coefficient);
    }
    this.#starts.push(this.#indices.length);
    this.#rowLower.push(lower);
    return this.#rowUpper.push(upper) - 1;
  }

  equal(terms: Iterable<Term>, value: number): number {
    return this.row(value, terms, value);
  }

  atMost(terms: Iterable<Term>, upper: number): number {
    return this.row(-Infinity, terms, upper);
  }

  atLeast(terms: Iterable<Term>, lower: number): number {
    return this.row(lower, terms, Infinity);
  }

  toData(): ModelData {
    const numCols = this.#cost.length;
    const numRows = this.#rowLower.length;
    return {
      numCols,
      numRows,
      colCost: this.#cost,
      colLower: this.#lower,
      colUpper: this.#upper,
      rowLower: this.#rowLower,
      rowUpper: this.#rowUpper,
      matrix: { format: "csr", numRows, numCols, starts: this.#starts, indices: this.#indices, values: this.#values },
      ...(this.#integer.includes(1) && { integrality: Int32Array.from(this.#integer) }),
    };
  }
}
