import { InputError, quote } from "../../../errors.ts";
import type { Network } from "../../../grid/network.ts";
import { busIndex, listIds } from "../../../grid/topology.ts";
import type { BusSeries } from "./days.ts";

const LOAD = "load|demand";
const GENERATION = "generation|gen|production|hydro|wind|chp|biogas";
const BUS_COLUMN = new RegExp(`^(?:(${LOAD})|${GENERATION})_(.+)$`);

/** Finds a bus by its id or an alias, also as a header spells it: in snake case. */
export class BusFinder {
  readonly #network: Network;
  readonly #exact: Map<string, number>;
  /** -1 where two buses are spelled alike. */
  readonly #loose = new Map<string, number>();

  constructor(network: Network) {
    this.#network = network;
    this.#exact = busIndex(network);
    for (const [id, bus] of this.#exact)
      this.#loose.set(loosely(id), (this.#loose.get(loosely(id)) ?? bus) === bus ? bus : -1);
  }

  find(id: string): number | undefined {
    const bus = this.#exact.get(id) ?? this.#loose.get(loosely(id));
    return bus === -1 ? undefined : bus;
  }

  /** `place` starts the message, such as `The column "load_kw_9"`. */
  require(id: string, place: string, field: string): number {
    const bus = this.find(id);
    if (bus !== undefined) return bus;
    const known = listIds(this.#network.buses.filter((one) => !one.internal));
    throw new InputError(`${place} names bus ${quote(id)}, which the network does not have. It has ${known}.`, field);
  }

  /** The values of a record by bus id, by bus. */
  keyed<T>(byId: Record<string, T>, field: string): Map<number, T> {
    return new Map(Object.entries(byId).map(([id, value]) => [this.require(id, "The option", field), value]));
  }
}

/** Reads a column's name without its unit, such as `load_3` or `hydro_51`. */
export function parseBusColumn(name: string): { role: BusSeries["role"]; id: string } | undefined {
  const match = BUS_COLUMN.exec(name);
  return match ? { role: match[1] ? "load" : "generation", id: match[2] } : undefined;
}

/** Digits stay apart: "1.0" is not bus 10. */
function loosely(id: string): string {
  return id
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "_")
    .replace(/(?<!\d)_|_(?!\d)/g, "");
}
