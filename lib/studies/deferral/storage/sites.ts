import { InputError, quote } from "../../../errors.ts";
import type { Network } from "../../../grid/network.ts";
import { busIndex, listIds, supplyTree } from "../../../grid/topology.ts";
import { maxBy } from "../../../numbers.ts";
import { MAX_SITES } from "../options.ts";
import type { Tangent } from "./tangents.ts";

/** A site serves a limit when it has this share of the effect of the best bus, and is worth a look at the second. */
const SERVES = 0.85;
const HELPS = 0.25;

export function namedSites(network: Network, ids: readonly string[]): number[] {
  const index = busIndex(network);
  const buses = ids.map((id) => {
    const bus = index.get(id);
    if (bus !== undefined) return bus;
    const known = listIds(network.buses.filter((one) => !one.internal));
    throw new InputError(`There is no bus ${quote(id)}. The network has ${known}.`, "options.storage.buses");
  });
  return [...new Set(buses)];
}

/**
 * Neighbouring buses are nearly interchangeable, so few need considering: the most effective bus for each violated
 * limit, the busbar of each overloaded transformer, and then helpful buses as far from those as can be.
 */
export function candidateSites(network: Network, tangents: readonly Tangent[], count: number): number[] {
  const buses = [...network.buses.keys()].filter((bus) => !network.buses[bus].internal);
  const effect = (tangent: Tangent, bus: number): number => Math.abs(tangent.perKw[bus]);
  const sites = new Set<number>();
  const helpful = new Set<number>();
  for (const tangent of tangents) {
    const best = maxBy(buses, (bus) => effect(tangent, bus));
    const reaches = (share: number) => (bus: number) => effect(tangent, bus) >= share * effect(tangent, best);
    if (![...sites].some(reaches(SERVES))) sites.add(best);
    for (const bus of buses.filter(reaches(HELPS))) helpful.add(bus);
  }
  for (const tangent of tangents) {
    if (tangent.element.kind !== "overload") continue;
    const { type, from, to } = network.branches[tangent.element.index];
    const busbar = maxBy([from, to], (bus) => effect(tangent, bus));
    if (type === "transformer" && helpful.has(busbar)) sites.add(busbar);
  }
  const distances = [...sites].map((bus) => metresFrom(network, bus));
  while (sites.size < count && [...helpful].some((bus) => !sites.has(bus))) {
    const free = [...helpful].filter((bus) => !sites.has(bus));
    const farthest = maxBy(free, (bus) => Math.min(...distances.map((metres) => metres[bus])));
    sites.add(farthest);
    distances.push(metresFrom(network, farthest));
  }
  return [...sites].slice(0, MAX_SITES);
}

function metresFrom(network: Network, source: number): number[] {
  const { order, parent, parentBranch } = supplyTree({ ...network, slacks: [{ bus: source }] });
  const metres = network.buses.map((_, bus): number => (bus === source ? 0 : Infinity));
  for (const bus of order.slice(1))
    metres[bus] = metres[parent[bus]] + (network.branches[parentBranch[bus]].lengthM ?? 0);
  return metres;
}
