import { rounded } from "../../../format.ts";
import { VIOLATION_TOLERANCE } from "../../../grid/limits.ts";
import { highestKnown, peakLoadingShares } from "../../../grid/peaks.ts";
import type { GridState } from "../../../grid/state.ts";
import { quantile } from "../../../statistics/distribution.ts";
import { type Days, momentOf } from "../inputs/days.ts";
import { type Breach, findBreaches, type Grid, nameOf } from "../model/grid.ts";
import { injectionsOf, type Plan, type Problem } from "../model/problem.ts";
import type { BreachReport, Check, Result } from "../result.ts";

/** Closer together at the ends, where the limits are. */
export const PERCENTILE_SHARES = [
  0, 0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999, 1,
];

export interface AcReplay {
  check: Check;
  percentiles: Result["distributions"]["withPlan"];
  /** By branch: the highest; null without a rating. */
  loadingShares: (number | null)[];
  /** By step; null where the flow diverged. */
  substationKw: (number | null)[];
  /** The step of the worst violation. */
  worstStep?: number;
}

/** The plan's injections in the full AC power flow, at every step. */
export function replayInAc(problem: Problem, days: Days, plan: Plan): AcReplay {
  const { grid, hoursPerYear } = problem;
  const { buses, branches } = grid.flow.network;
  let previous: GridState | undefined;
  const states = injectionsOf(problem, plan).map((injections) => {
    previous = grid.flow.trySolve(injections, previous) ?? undefined;
    return previous;
  });
  const solved = states.filter((state) => state !== undefined);
  const shownBuses = [...buses.keys()].filter((bus) => !buses[bus].internal);
  const shownBranches = [...branches.keys()].filter((branch) => branches[branch].type !== "internal");
  const over = (
    elements: number[],
    value: (state: GridState, element: number) => number | null,
    decimals: number,
  ): number[] =>
    percentilesOf(
      solved.flatMap((state) => elements.flatMap((element) => value(state, element) ?? [])),
      decimals,
    );
  const percentiles = {
    voltagePu: over(shownBuses, (state, bus) => state.voltagePu(bus), 5),
    loadingShare: over(shownBranches, (state, branch) => state.loadingShare(branch), 4),
    currentA: over(shownBranches, (state, branch) => state.currentA(branch, state.busierEnd(branch)), 1),
  };
  const substation = states.map((state) => state?.substationPower());
  const maxSubstationKva = highestKnown(substation.map((power) => power && Math.hypot(power.kw, power.kvar)));
  const { count, worst } = violationsOf(grid, states);
  const check = {
    violations: count + states.length - solved.length,
    divergedSteps: states.length - solved.length,
    worst: worst ? reportBreach(grid, days, worst.step, worst.breach) : null,
    minVoltagePu: percentiles.voltagePu.at(0) ?? null,
    maxVoltagePu: percentiles.voltagePu.at(-1) ?? null,
    maxLoadingShare: percentiles.loadingShare.at(-1) ?? null,
    maxSubstationKva: maxSubstationKva && rounded(maxSubstationKva, 1),
    lossesMwhPerYear: rounded(
      states.reduce((sum, state, step) => sum + (state?.lossesKw() ?? 0) * hoursPerYear[step], 0) / 1000,
      3,
    ),
  };
  return {
    check,
    percentiles,
    loadingShares: peakLoadingShares(grid.flow.network, solved).map((share) => share && rounded(share, 3)),
    substationKw: substation.map((power) => power?.kw ?? null),
    worstStep: solved.length < states.length ? states.indexOf(undefined) : worst?.step,
  };
}

export function reportBreach(grid: Grid, days: Days, step: number, breach: Omit<Breach, "value">): BreachReport {
  const { kind, limit, excessShare } = breach;
  return {
    kind,
    element: nameOf(grid, breach),
    ...momentOf(days, step),
    limit: rounded(limit, 4),
    excessShare: rounded(excessShare, 6),
  };
}

function violationsOf(
  grid: Grid,
  states: (GridState | undefined)[],
): { count: number; worst?: { step: number; breach: Breach } } {
  const found: ReturnType<typeof violationsOf> = { count: 0 };
  states.forEach((state, step) => {
    const breaches = state ? findBreaches(grid, state, VIOLATION_TOLERANCE) : [];
    found.count += breaches.length;
    if (breaches[0]?.excessShare > (found.worst?.breach.excessShare ?? 0)) found.worst = { step, breach: breaches[0] };
  });
  return found;
}

function percentilesOf(values: number[], decimals: number): number[] {
  const sorted = Float64Array.from(values).sort();
  return values.length === 0 ? [] : PERCENTILE_SHARES.map((share) => rounded(quantile(sorted, share), decimals));
}
