import { InputError } from "../../../errors.ts";
import type { Injections } from "../../../grid/injections.ts";
import { divergence } from "../../../grid/power-flow.ts";
import type { GridState } from "../../../grid/state.ts";
import { highest, indexOfMax } from "../../../numbers.ts";
import type { Term } from "../../../solver/linear-model.ts";
import { type Breach, findBreaches, type Grid } from "./grid.ts";
import { LinearGrid } from "./linear-grid.ts";
import { WATCH_SHARE } from "./operating-point.ts";
import { type Basis, WarmModel } from "./warm-model.ts";

const MAX_ROUNDS = 40;
/** Of the total. */
const SETTLED_SHARE = 2e-4;
const BISECTIONS = 20;

/** By bus. */
export interface HostingSites {
  /** Finite. */
  readonly maxKwp: Float64Array;
  /** The gamma of equation D.1a. */
  readonly weights: Float64Array;
}

export interface Hosting {
  /** By bus. */
  kwp: Float64Array;
  /** What stops it from growing; absent when only the buses' own maxima do. */
  limitedBy?: { step: number; breach: Breach };
}

export interface UnratedLoad {
  /** How many have no rating. */
  branches: number;
  busiest: number;
  kva: number;
}

/** Appendix D: the most PV that the network takes without storage or curtailment. */
export class HostingCapacity {
  /** The steps with sun, the sunniest first: they rule out the most. */
  readonly #steps: { step: number; kwPerKwp: number; demand: Injections; grid: Grid; state: GridState }[];

  /** `demand` is by step: the injections without any PV. */
  constructor(grid: Grid, demand: readonly Injections[], pvKwPerKwp: Float64Array, when: (step: number) => string) {
    const sunny = [...pvKwPerKwp.keys()].filter((step) => pvKwPerKwp[step] > 0);
    if (sunny.length === 0) throw new InputError("The days have no sun. Check the irradiance column.", "inputs.days");
    this.#steps = sunny
      .sort((a, b) => pvKwPerKwp[b] - pvKwPerKwp[a])
      .map((step) => {
        const state = grid.flow.trySolve(demand[step]);
        if (!state) throw divergence(` without any PV, on ${when(step)}`);
        return { step, kwPerKwp: pvKwPerKwp[step], demand: demand[step], grid: forgiving(grid, state), state };
      });
  }

  /** The largest multiple of `kwp`, up to `mostFactor`, by bisection on the AC power flow. */
  proportional(kwp: Float64Array, mostFactor: number, tolerance = 0): Hosting {
    let factor = mostFactor;
    let limitedBy: Hosting["limitedBy"];
    for (const [i, { step, grid, state }] of this.#steps.entries()) {
      const breachAt = (share: number): Breach | "diverged" | undefined => {
        const solved = grid.flow.trySolve(this.#injections(i, kwp, share), state);
        return solved ? findBreaches(grid, solved, tolerance)[0] : "diverged";
      };
      let breach = breachAt(factor);
      if (!breach) continue;
      let [low, high] = [0, factor];
      for (let halving = 0; high - low > high / 2 ** BISECTIONS && halving < 3 * BISECTIONS; halving++) {
        const found = breachAt((low + high) / 2);
        if (found) [high, breach] = [(low + high) / 2, found];
        else low = (low + high) / 2;
      }
      factor = low;
      limitedBy = breach === "diverged" ? undefined : { step, breach };
    }
    return { kwp: kwp.map((value) => value * factor), limitedBy };
  }

  /** Equation D.1, linearised again until it settles, then scaled to just what AC power flow allows. */
  async optimal(sites: HostingSites, unitKw: number, deadlineMs: number): Promise<Hosting> {
    const demand = this.#steps.map((step) => step.demand);
    const linearGrid = new LinearGrid((i) => this.#steps[i].grid, demand);
    const basis: Basis = new Map();
    const worth = (kwp: Float64Array): number => kwp.reduce((sum, value, bus) => sum + value * sites.weights[bus], 0);
    let kwp = sites.maxKwp;
    let [previous, watched] = [Infinity, 1];
    for (let round = 1; round <= MAX_ROUNDS; round++) {
      const injections = demand.slice(0, watched).map((_, i) => this.#injections(i, kwp, 1));
      const { excessShare } = linearGrid.replay(injections);
      const settled = excessShare <= WATCH_SHARE && Math.abs(worth(kwp) - previous) <= SETTLED_SHARE * worth(kwp);
      if (settled && watched === demand.length) break;
      // The sunniest step alone brings the sizes near their end, which spares most rows of the others.
      if (settled || round >= MAX_ROUNDS / 2) watched = demand.length;
      previous = worth(kwp);
      kwp = await this.#solve(linearGrid, sites, unitKw, basis, deadlineMs);
    }
    const grown = this.proportional(kwp, 2, WATCH_SHARE);
    const fits = grown.kwp.every((value, bus) => value <= kwp[bus]);
    const atMaxima = kwp.every((value, bus) => value >= sites.maxKwp[bus] * (1 - 1e-9));
    return fits ? grown : { kwp, limitedBy: atMaxima ? undefined : grown.limitedBy };
  }

  /** The branch without a rating that carries most with this PV; absent when all have one. */
  unratedLoad(kwp: Float64Array): UnratedLoad | undefined {
    const { flow } = this.#steps[0].grid;
    const unrated = flow.network.branches.flatMap(({ type, ratingKva }, i) =>
      ratingKva || type === "internal" ? [] : i,
    );
    if (unrated.length === 0) return undefined;
    const states = this.#steps.flatMap(({ state }, i) => flow.trySolve(this.#injections(i, kwp, 1), state) ?? []);
    const peaksKva = unrated.map((branch) => highest(Float64Array.from(states, (state) => state.loadKva(branch))));
    const busiest = indexOfMax(peaksKva);
    return { branches: unrated.length, busiest: unrated[busiest], kva: peaksKva[busiest] };
  }

  async #solve(
    linearGrid: LinearGrid,
    sites: HostingSites,
    unitKw: number,
    basis: Basis,
    deadlineMs: number,
  ): Promise<Float64Array> {
    const model = new WarmModel();
    model.block("sizes");
    const buses = [...sites.maxKwp.keys()].filter((bus) => sites.maxKwp[bus] > 0);
    const columns = buses.map((bus) => model.column({ upper: sites.maxKwp[bus] / unitKw, cost: -sites.weights[bus] }));
    for (const { key, step, linear } of linearGrid.rows()) {
      model.block(key);
      const terms = buses.map((bus, i): Term => [columns[i], linear.perKw[bus]]);
      // No PV at all always fits, whatever a linearisation far from there makes of it.
      model.atMost(terms, Math.max(0, linear.roomKw) / this.#steps[step].kwPerKwp / unitKw);
    }
    const { values } = await model.solve(basis, deadlineMs);
    const kwp = new Float64Array(sites.maxKwp.length);
    for (const [i, bus] of buses.entries()) kwp[bus] = Math.max(0, values[columns[i]] * unitKw);
    return kwp;
  }

  #injections(i: number, kwp: Float64Array, factor: number): Injections {
    const { demand, kwPerKwp } = this.#steps[i];
    return { kw: demand.kw.map((kw, bus) => kw + factor * kwp[bus] * kwPerKwp), kvar: demand.kvar };
  }
}

/** A limit that is breached without any PV is not PV's fault: it moves out to where the network already is. */
function forgiving(grid: Grid, state: GridState): Grid {
  const breaches = findBreaches(grid, state, 0);
  if (breaches.length === 0) return grid;
  const { minVoltagePu, maxVoltagePu, maxLoadKva } = grid.limits;
  const limits = {
    minVoltagePu: minVoltagePu.slice(),
    maxVoltagePu: maxVoltagePu.slice(),
    maxLoadKva: maxLoadKva.slice(),
  };
  let { substationKva } = grid;
  for (const { kind, index, value } of breaches) {
    if (kind === "undervoltage") limits.minVoltagePu[index] = value * (1 - WATCH_SHARE);
    else if (kind === "overvoltage") limits.maxVoltagePu[index] = value * (1 + WATCH_SHARE);
    else if (kind === "overload") limits.maxLoadKva[index] = value * (1 + WATCH_SHARE);
    else substationKva = value * (1 + WATCH_SHARE);
  }
  return { ...grid, limits, substationKva };
}
