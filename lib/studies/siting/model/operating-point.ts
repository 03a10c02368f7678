import { type Injections, scaledInjections } from "../../../grid/injections.ts";
import { divergence } from "../../../grid/power-flow.ts";
import type { GridState } from "../../../grid/state.ts";
import { type Breach, findBreaches, type Grid } from "./grid.ts";

/** Just above the error of the tangents, so that a breach always calls for a new row or a new linearisation. */
export const WATCH_SHARE = 1e-4;
const NEW_BREACHES_PER_STEP = 32;
/** Further past their limits than this, voltages and currents are no guide to the slopes near the limits. */
const WILD_SHARE = { undervoltage: 0.15, overvoltage: 0.1, overload: 2, substation: 2 };

/** The state at these injections, or where that is wild, at a share of them that breaches the limits mildly. */
export function operatingPoint(
  grid: Grid,
  full: Injections,
  start?: GridState,
): { state: GridState; breaches: Breach[] } {
  let [low, high] = [0, 1];
  let wild: { state: GridState; breaches: Breach[] } | undefined;
  for (let share = 1; high - low > 1e-6; share = (low + high) / 2) {
    const injections = share === 1 ? full : scaledInjections(full, share);
    const state = grid.flow.trySolve(injections, start);
    const breaches = state ? findBreaches(grid, state, WATCH_SHARE) : [];
    if (state && breaches.every((breach) => breach.excessShare < WILD_SHARE[breach.kind])) {
      if (share === 1 || breaches.length > 0) return { state, breaches };
      low = share;
    } else {
      if (state) wild ??= { state, breaches };
      high = share;
    }
  }
  if (wild) return wild;
  throw divergence(" before any limit was reached");
}

/** A feeder is breached all along its length, and curing its worst spot tends to cure the rest. */
export function localWorst({ flow, neighbors }: Grid, worstFirst: readonly Breach[]): Breach[] {
  const nearWorse = new Set<string>();
  const isLocalWorst = ({ kind, index }: Breach): boolean => {
    if (kind === "substation") return true;
    const branch = kind === "overload" ? flow.network.branches[index] : undefined;
    const buses = branch ? [branch.from, branch.to] : [index];
    const alone = buses.every((bus) => !nearWorse.has(`${kind} ${bus}`));
    for (const bus of branch ? buses : neighbors[index]) nearWorse.add(`${kind} ${bus}`);
    return alone;
  };
  return worstFirst.filter(isLocalWorst).slice(0, NEW_BREACHES_PER_STEP);
}
