import { InputError, quote, type Warn } from "../../../errors.ts";
import { formatCount } from "../../../format.ts";
import type { Network } from "../../../grid/network.ts";
import { supplyTree } from "../../../grid/topology.ts";

/** The network with a length on every line: cables are priced by the metre. */
export function withLengths(network: Network, ohmPerKm: number, warn: Warn): Network {
  let estimated = 0;
  const branches = network.branches.map((branch) => {
    if (branch.type !== "line") return branch;
    const { nominalKv } = network.buses[branch.from];
    if (!nominalKv) {
      const message = `Line ${quote(branch.id)} has no nominal voltage, so no cable can replace it. Give its buses one.`;
      throw new InputError(message, "inputs.network");
    }
    if (branch.lengthM !== undefined) return branch;
    estimated++;
    return { ...branch, lengthM: (1000 * Math.abs(branch.rPu) * baseOhm(network, branch.from)) / ohmPerKm };
  });
  if (estimated > 0) {
    warn(
      `The file has no length for ${formatCount(estimated, "line")}. Lengths, and so the price of new cables, are ` +
        `estimated from the resistance at ${ohmPerKm} ohm/km (upgrades.existingOhmPerKm).`,
    );
  }
  return { ...network, branches };
}

export function baseOhm({ buses, baseKva }: Network, bus: number): number {
  return (1000 * (buses[bus].nominalKv ?? Number.NaN) ** 2) / baseKva;
}

/** By bus: metres of cable from its transformer, and to the far end of the longest cable that passes it. */
export function cableRoutes(network: Network): { fromTransformerM: number[]; toEndM: number[] } {
  const { order, parent, parentBranch } = supplyTree(network);
  const fromTransformerM = network.buses.map(() => 0);
  const toEndM = network.buses.map(() => 0);
  const onCable = order.filter((bus) => network.branches[parentBranch[bus]]?.type === "line");
  const lengthM = (bus: number): number => network.branches[parentBranch[bus]].lengthM ?? 0;
  for (const bus of onCable) fromTransformerM[bus] = fromTransformerM[parent[bus]] + lengthM(bus);
  for (const bus of onCable.toReversed())
    toEndM[parent[bus]] = Math.max(toEndM[parent[bus]], toEndM[bus] + lengthM(bus));
  return { fromTransformerM, toEndM };
}
