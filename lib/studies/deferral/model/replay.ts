import { type Injections, scaledInjections } from "../../../grid/injections.ts";
import { findViolations, type LimitOptions, type Limits, resolveLimits, type Violation } from "../../../grid/limits.ts";
import type { Network } from "../../../grid/network.ts";
import { divergence, PowerFlow } from "../../../grid/power-flow.ts";
import type { GridState } from "../../../grid/state.ts";
import { maxBy, sum } from "../../../numbers.ts";
import { type Day, STEP_HOURS } from "./day.ts";

const EASING = 0.8;
const LEAST_SCALE = 1e-3;

export interface Grid {
  network: Network;
  flow: PowerFlow;
  limits: Limits;
}

export interface Moment {
  step: number;
  /** When the network collapses under its load, this is the state at about the most that it can carry. */
  state: GridState;
  collapsed: boolean;
  /** Anything past a limit, by however little. */
  violations: Violation[];
}

export function gridOf(network: Network, limits: LimitOptions): Grid {
  return { network, flow: new PowerFlow(network), limits: resolveLimits(network, limits) };
}

export function solveMoment(grid: Grid, step: number, injections: Injections, near?: GridState): Moment {
  const state = grid.flow.trySolve(injections, near);
  if (state) return { step, state, collapsed: false, violations: findViolations(state, grid.limits, 0) };
  for (let scale = EASING; scale > LEAST_SCALE; scale *= EASING) {
    const eased = grid.flow.trySolve(scaledInjections(injections, scale));
    if (eased) return { step, state: eased, collapsed: true, violations: collapseViolations(grid, eased) };
  }
  throw divergence(" at any share of the homes' load");
}

/** The AC power flow of every step. */
export function replayDay(grid: Grid, day: Day): Moment[] {
  let last: Moment | undefined;
  return day.map((injections, step) => {
    last = solveMoment(grid, step, injections, last?.collapsed ? undefined : last?.state);
    return last;
  });
}

export function countViolations(moments: readonly Moment[]): number {
  return sum(moments.map((moment) => moment.violations.length));
}

export function lossesKwh(moments: readonly Moment[]): number {
  return sum(moments.map((moment) => moment.state.lossesKw())) * STEP_HOURS;
}

export interface Incident {
  moment: Moment;
  violation: Violation;
}

/** For each element and kind of violation its worst moment, the gravest first. */
export function worstIncidents(moments: readonly Moment[]): Incident[] {
  const worst = new Map<string, Incident>();
  for (const moment of moments) {
    for (const violation of moment.violations) {
      const key = `${violation.kind} ${violation.index}`;
      if (violation.excessShare > (worst.get(key)?.violation.excessShare ?? -1)) worst.set(key, { moment, violation });
    }
  }
  return [...worst.values()].sort((a, b) => b.violation.excessShare - a.violation.excessShare);
}

/** A collapse is a voltage problem however wide the limits are: the weakest bus must not sink any further. */
function collapseViolations({ network, limits }: Grid, state: GridState): Violation[] {
  const violations = findViolations(state, limits, 0);
  if (violations.some(({ kind }) => kind !== "overload")) return violations;
  const index = maxBy([...network.buses.keys()], (bus) => -state.voltagePu(bus));
  const value = state.voltagePu(index);
  return [...violations, { kind: "undervoltage", index, value, limit: value, excessShare: 0 }];
}
