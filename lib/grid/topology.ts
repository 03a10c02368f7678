import { firstFew, InputError, quote } from "../errors.ts";
import type { Branch, Network } from "./network.ts";

/** What connects to what: a network, or a simplified picture of one. */
export interface Graph {
  readonly buses: readonly unknown[];
  readonly branches: readonly { from: number; to: number }[];
  readonly slacks: readonly { bus: number }[];
}

/** The shortest way, in branches, from every bus to a slack. */
export interface SupplyTree {
  /** The buses that a slack reaches, nearest first. */
  readonly order: readonly number[];
  /** The next bus towards the slack, and the branch to it; -1 at a slack or in an island. */
  readonly parent: Int32Array;
  readonly parentBranch: Int32Array;
}

export function supplyTree({ buses, branches, slacks }: Graph): SupplyTree {
  const attached = buses.map((): number[] => []);
  branches.forEach(({ from, to }, branch) => {
    attached[from].push(branch);
    attached[to].push(branch);
  });
  const parent = new Int32Array(buses.length).fill(-1);
  const parentBranch = new Int32Array(buses.length).fill(-1);
  // A set's iterator also visits what is added on the way.
  const reached = new Set(slacks.map((slack) => slack.bus));
  for (const bus of reached) {
    for (const branch of attached[bus]) {
      const other = branches[branch].from + branches[branch].to - bus;
      if (reached.has(other)) continue;
      reached.add(other);
      parent[other] = bus;
      parentBranch[other] = branch;
    }
  }
  return { order: [...reached], parent, parentBranch };
}

/** Refuses a network without a slack, or with buses that no slack reaches. */
export function assertSupplied(network: Network): void {
  if (network.slacks.length === 0) {
    const cure = "Mark the bus where it meets the upstream grid as the slack (a reference bus or external grid).";
    throw new InputError(`The network has no slack bus. ${cure}`, "inputs.network");
  }
  const reached = new Set(supplyTree(network).order);
  const cutOff = network.buses.filter((_, bus) => !reached.has(bus));
  if (cutOff.length === 0) return;
  const named = cutOff.some((bus) => !bus.internal) ? cutOff.filter((bus) => !bus.internal) : cutOff;
  throw new InputError(
    `The network has an island: no slack reaches ${named.length === 1 ? "bus" : "buses"} ${listIds(named)}. ` +
      "Connect the island, give it a slack, or take it out of service.",
    "inputs.network",
  );
}

/** Of a reader's additions, only this one lies upstream: the others end at an internal bus. */
export function isSourceImpedance({ buses }: Network, { type, to }: Branch): boolean {
  return type === "internal" && !buses[to].internal;
}

/** Where the network meets the upstream grid: the slacks, and the buses that a source's impedance leads to. */
export function supplyBuses(network: Network): Set<number> {
  const fed = network.branches.filter((branch) => isSourceImpedance(network, branch)).map(({ to }) => to);
  return new Set([...network.slacks.map(({ bus }) => bus), ...fed]);
}

/** Bus indices by identifier, aliases included. */
export function busIndex({ buses }: Network): Map<string, number> {
  const index = new Map<string, number>();
  buses.forEach(({ id, aliases = [], internal }, bus) => {
    if (!internal) for (const name of [id, ...aliases]) index.set(name, bus);
  });
  return index;
}

/** The first few identifiers, for a message. */
export function listIds(elements: readonly { id: string }[]): string {
  return firstFew(elements, 5, ({ id }) => quote(id));
}
