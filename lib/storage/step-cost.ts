import type { DispatchProblem, Offer } from "./problem.ts";

/**
 * One step's cost against the energy taken from the cells, as pieces.
 * Charging lies from `first` up to `idle`, dearest first; discharging from `idle` up to `last`, best paid first.
 * So slopes rise within each half, and the battery works outwards from `idle`.
 */
export class StepCost {
  readonly lengthKwh: Float64Array;
  readonly slope: Float64Array;
  /** The source or sink behind each piece. */
  readonly offer: Int32Array;
  readonly idle: number;
  first = 0;
  last = 0;
  /** What charging as much as possible puts into the cells, and what it costs. */
  fullChargeKwh = 0;
  fullChargeEur = 0;
  /** What discharging as much as possible takes from the cells. */
  fullDischargeKwh = 0;
  step = -1;
  readonly #problem: Pick<DispatchProblem, "storage" | "sources" | "sinks">;

  constructor(problem: Pick<DispatchProblem, "storage" | "sources" | "sinks">) {
    const size = problem.sources.length + problem.sinks.length;
    this.lengthKwh = new Float64Array(size);
    this.slope = new Float64Array(size);
    this.offer = new Int32Array(size);
    this.idle = problem.sources.length;
    this.#problem = problem;
  }

  /** False where charging and discharging at once would pay: a plain linear program then goes wrong. */
  get isConvex(): boolean {
    const { idle, slope } = this;
    return this.first === idle || this.last === idle || slope[idle - 1] <= slope[idle];
  }

  /** A forecast takes its amounts from a past step and its prices from another. */
  load(step: number, priceStep = step): void {
    const { storage, sources, sinks } = this.#problem;
    const { lengthKwh, slope, idle } = this;
    this.first = this.#rank(sources, step, priceStep, idle - 1, -1, storage.chargeKwh) + 1;
    this.last = this.#rank(sinks, step, priceStep, idle, 1, storage.dischargeKwh);
    let fullKwh = 0;
    let fullEur = 0;
    for (let k = this.first; k < idle; k++) {
      lengthKwh[k] *= storage.chargeEfficiency;
      slope[k] /= storage.chargeEfficiency;
      fullKwh += lengthKwh[k];
      fullEur -= lengthKwh[k] * slope[k];
    }
    this.fullChargeKwh = fullKwh;
    this.fullChargeEur = fullEur;
    fullKwh = 0;
    for (let k = idle; k < this.last; k++) {
      lengthKwh[k] /= storage.dischargeEfficiency;
      slope[k] = slope[k] * storage.dischargeEfficiency + storage.wearEurPerKwh;
      fullKwh += lengthKwh[k];
    }
    this.fullDischargeKwh = fullKwh;
    this.step = step;
  }

  /** Lays the offers out from `start` in `direction`, best first, up to the power limit. Returns the next free place. */
  #rank(
    offers: readonly Offer[],
    step: number,
    priceStep: number,
    start: number,
    direction: number,
    powerKwh: number,
  ): number {
    const { lengthKwh, slope, offer } = this;
    let free = start;
    for (let index = 0; index < offers.length; index++) {
      const limitKwh = offers[index].limitKwh[step];
      if (!(limitKwh > 0)) continue;
      const own = -offers[index].eurPerKwh[priceStep];
      let k = free;
      for (; k !== start && (slope[k - direction] - own) * direction > 0; k -= direction) {
        lengthKwh[k] = lengthKwh[k - direction];
        slope[k] = slope[k - direction];
        offer[k] = offer[k - direction];
      }
      lengthKwh[k] = limitKwh;
      slope[k] = own;
      offer[k] = index;
      free += direction;
    }
    let k = start;
    for (let leftKwh = powerKwh; k !== free && leftKwh > 0; k += direction) {
      if (lengthKwh[k] > leftKwh) lengthKwh[k] = leftKwh;
      leftKwh -= lengthKwh[k];
    }
    return k;
  }
}

/** The costs of the latest steps, so that several passes over a short horizon work them out once. */
export class StepCosts {
  readonly #costs: StepCost[];

  constructor(problem: DispatchProblem, kept: number) {
    this.#costs = Array.from({ length: kept }, () => new StepCost(problem));
  }

  at(step: number): StepCost {
    const cost = this.#costs[step % this.#costs.length];
    if (cost.step !== step) cost.load(step);
    return cost;
  }
}
