import { supplyTree } from "../../../grid/topology.ts";
import { maxBy } from "../../../numbers.ts";
import { type Draft, type DraftSite, isPartial, isUsed, WHOLE_SHARE } from "../model/plan-model.ts";
import type { Problem } from "../model/problem.ts";
import type { Branch } from "./relaxation.ts";

/**
 * Splits on a whole area: it has no further site, or at least one. Splitting on one bus would gain nothing, since its
 * neighbor takes over the same fraction of a site. Returns nothing when every site binary is whole.
 */
export function split(problem: Problem, branch: Branch, draft: Draft): Branch[] {
  const used = draft.sites.filter(isUsed);
  const partial = used.filter(isPartial);
  if (partial.length === 0) return [];
  const unpaid = (site: DraftSite): number => (site.kw + site.kwh) * (1 - site.builtShare);
  const { bus } = maxBy(partial, unpaid);
  const whole = new Set(used.flatMap((site) => (isPartial(site) ? [] : site.bus)));

  let area = [bus];
  for (const wider of areasAround(problem, bus)) {
    if (partial.reduce((sum, site) => sum + (wider.has(site.bus) ? site.builtShare : 0), 0) >= WHOLE_SHARE) break;
    area = [...wider].filter((other) => problem.candidates.has(other) && !whole.has(other));
  }
  const sites = used.map((site) => site.bus);
  return [
    { ...branch, sites, covers: [...branch.covers, area] },
    { ...branch, sites, barred: new Set([...branch.barred, ...area]) },
  ];
}

/** The buses fed through `bus`, then those fed through each bus on its way to the slack. */
function* areasAround({ grid }: Problem, bus: number): Generator<Set<number>> {
  const { order, parent } = supplyTree(grid.flow.network);
  for (let head = bus; head >= 0; head = parent[head]) {
    const area = new Set([head]);
    for (const other of order) if (area.has(parent[other])) area.add(other);
    yield area;
  }
}
