import { dot, maxBy, sum } from "../../../numbers.ts";
import { EVERY_STEP, STEPS } from "../model/day.ts";
import type { Site, StorageProblem, Units } from "./problem.ts";
import type { Tangent } from "./tangents.ts";
import { unitValue } from "./unit-value.ts";

/** Lengths, in steps, of the peaks that get a cut of their own. */
const PEAK_STEPS = [1, 4, 8, 12, 16, 20, 28, 40];
const TOLERANCE = 1e-6;

/** What every workable plan satisfies: `perUnit · units >= 1`. */
export interface Cut {
  perUnit: Float64Array;
  /** The limit that weighs most in it. */
  tangent: Tangent;
}

/** A weight on one tangent in one step. */
export interface Multiplier {
  tangent: Tangent;
  step: number;
  weight: number;
}

/** The share of a cut's demand that a plan leaves unmet. */
export function shortfall(cut: Cut, units: Units): number {
  const unmet = 1 - dot(cut.perUnit, units);
  return unmet > TOLERANCE ? unmet : 0;
}

/**
 * A Benders cut. Any weighted sum of the limits must hold too, and no unit can give more towards it than when it is
 * dispatched for that sum alone. Undefined when the sum needs no storage.
 */
export function cutFrom(problem: StorageProblem, multipliers: readonly Multiplier[]): Cut | undefined {
  const demandOf = ({ tangent, step, weight }: Multiplier): number => weight * tangent.neededKw[step];
  const demand = sum(multipliers.map(demandOf));
  if (demand <= TOLERANCE) return undefined;
  const weights = new Map<Site, ReturnType<typeof siteWeights>>();
  const perUnit = Float64Array.from(problem.slots, ({ site, device }) => {
    const { active, reactive } = weights.get(site) ?? siteWeights(site, multipliers);
    weights.set(site, { active, reactive });
    const value = unitValue(device, active, site.mayDischarge) + problem.reactiveShare * device.powerKw * reactive;
    // Units are whole, so one that covers the demand alone need not count for more.
    return Math.min(1, value / demand);
  });
  return { perUnit, tangent: maxBy(multipliers, demandOf).tangent };
}

/** The cuts that one limit implies by itself: for the power and energy of its peaks, and for the whole day. */
export function simpleCuts(problem: StorageProblem, tangent: Tangent): Cut[] {
  const { neededKw } = tangent;
  const peak = heaviestSpell(neededKw);
  const ranked = peak.toSorted((a, b) => neededKw[b] - neededKw[a]).filter((step) => neededKw[step] > 0);
  const tops = PEAK_STEPS.filter((length) => length < ranked.length).map((length) => ranked.slice(0, length));
  const spells = [...tops, ranked, ...(peak.length > ranked.length ? [peak] : []), EVERY_STEP];
  return spells.flatMap(
    (steps) =>
      cutFrom(
        problem,
        steps.map((step) => ({ tangent, step, weight: 1 })),
      ) ?? [],
  );
}

function siteWeights({ bus }: Site, multipliers: readonly Multiplier[]): { active: Float64Array; reactive: number } {
  const [active, reactive] = [new Float64Array(STEPS), new Float64Array(STEPS)];
  for (const { tangent, step, weight } of multipliers) {
    active[step] += weight * tangent.perKw[bus];
    reactive[step] += weight * tangent.perKvar[bus];
  }
  return { active, reactive: sum(reactive.map(Math.abs)) };
}

/** The consecutive steps, round midnight if need be, with the largest total. */
function heaviestSpell(values: Float64Array): number[] {
  let best = { total: 0, first: 0, length: 0 };
  for (const first of EVERY_STEP) {
    let total = 0;
    for (let length = 1; length <= STEPS && total >= 0; length++) {
      total += values[(first + length - 1) % STEPS];
      if (total > best.total) best = { total, first, length };
    }
  }
  return EVERY_STEP.slice(0, best.length).map((offset) => (best.first + offset) % STEPS);
}
