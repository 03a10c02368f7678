import { layOut } from "../../../grid/layout.ts";
import type { Network } from "../../../grid/network.ts";
import { highestKnown } from "../../../grid/peaks.ts";
import { supplyTree } from "../../../grid/topology.ts";
import type { Result } from "../result.ts";

const MAX_NODES = 80;

type Loadings = readonly (number | null)[];

/**
 * The network as a schematic. Of a large one it keeps the slacks, the sites, the most loaded branches and the main
 * junctions; an edge then stands for a run of branches, and has the highest loading among them.
 */
export function drawingOf(
  network: Network,
  sites: readonly number[],
  withPlan: Loadings,
  withoutPlan: Loadings,
): Result["drawing"] {
  const { order, parent, parentBranch } = supplyTree(network);
  const kept = keptBuses(network, sites, withoutPlan);
  const buses = order.filter((bus) => kept.has(bus));
  const node = new Map(buses.map((bus, i) => [bus, i]));
  const runs = buses.flatMap((bus) => {
    const branches: number[] = [];
    for (let at = bus; parent[at] >= 0; at = parent[at]) {
      branches.push(parentBranch[at]);
      if (kept.has(parent[at])) return [{ from: parent[at], to: bus, branches }];
    }
    return [];
  });
  const inTree = new Set(parentBranch);
  const ties = network.branches.flatMap(({ from, to }, branch) =>
    !inTree.has(branch) && from !== to && kept.has(from) && kept.has(to) ? [{ from, to, branches: [branch] }] : [],
  );
  const edges = [...runs, ...ties.slice(0, MAX_NODES)].map(({ from, to, branches }) => ({
    from: node.get(from) as number,
    to: node.get(to) as number,
    loadingShare: highestKnown(branches.map((branch) => withPlan[branch])),
    loadingShareWithoutPlan: highestKnown(branches.map((branch) => withoutPlan[branch])),
  }));
  const sources = buses.flatMap((bus, i) => (parent[bus] < 0 ? [{ bus: i }] : []));
  const positions = layOut({ buses, branches: edges, slacks: sources });
  const nodes = buses.map((bus, i) => ({ bus: network.buses[bus].id, ...positions[i], source: parent[bus] < 0 }));
  return { nodes, edges };
}

function keptBuses(network: Network, sites: readonly number[], loadings: Loadings): Set<number> {
  const { order, parent, parentBranch } = supplyTree(network);
  // A bus ranks by the buses that it feeds besides those of its largest branch: junctions first, then feeder ends.
  const fed = network.buses.map(() => 1);
  const largestChild = network.buses.map(() => 0);
  for (const bus of [...order].reverse()) {
    if (parent[bus] < 0) continue;
    fed[parent[bus]] += fed[bus];
    largestChild[parent[bus]] = Math.max(largestChild[parent[bus]], fed[bus]);
  }
  const rank = (bus: number): number => (largestChild[bus] === 0 ? 1.5 : fed[bus] - largestChild[bus]);
  const shown = order.filter((bus) => !network.buses[bus].internal);
  const loading = (bus: number): number => loadings[parentBranch[bus]] ?? 0;
  const busiest = [...shown].sort((a, b) => loading(b) - loading(a)).slice(0, MAX_NODES / 4);
  const kept = new Set([...network.slacks.map((slack) => slack.bus), ...sites, ...busiest]);
  for (const bus of shown.sort((a, b) => rank(b) - rank(a))) if (kept.size < MAX_NODES) kept.add(bus);
  return kept;
}
