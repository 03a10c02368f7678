import type { DispatchProblem } from "./problem.ts";
import type { StepCost, StepCosts } from "./step-cost.ts";

/**
 * A horizon with each step's cost replaced by its convex hull, solved only for the slope of its cost to go.
 * That curve is convex, so it is a sorted list of pieces, and a step inserts its own and trims both ends.
 */
export class Relaxation {
  /** In each step of the horizon, the slope of the cost to go where the best relaxed schedule passes. */
  readonly slopeOfStep: Float64Array;
  readonly #problem: DispatchProblem;
  /** The slopes trimmed last, before each step. A steeper or flatter one means that the level is at that limit. */
  readonly #steepest: Float64Array;
  readonly #flattest: Float64Array;
  /** The curve's pieces lie from `#head` up to `#tail`, with room on both sides. */
  readonly #slope: Float64Array;
  readonly #lengthKwh: Float64Array;
  #head = 0;
  #tail = 0;

  constructor(problem: DispatchProblem, maxSteps: number) {
    const size = 2 * (maxSteps * (problem.sources.length + problem.sinks.length) + 1);
    this.#problem = problem;
    this.slopeOfStep = new Float64Array(maxSteps);
    this.#steepest = new Float64Array(maxSteps);
    this.#flattest = new Float64Array(maxSteps);
    this.#slope = new Float64Array(size);
    this.#lengthKwh = new Float64Array(size);
  }

  solve(costs: StepCosts, from: number, to: number, startKwh: number): void {
    const { storage, endKwh } = this.#problem;
    const { minKwh, maxKwh } = storage;
    let lowKwh = endKwh ?? minKwh;
    let highKwh = endKwh ?? maxKwh;
    this.#head = this.#slope.length / 2;
    this.#tail = this.#head;
    if (endKwh === null) this.#insert(0, maxKwh - minKwh);
    for (let i = to - from - 1; i >= 0; i--) {
      const cost = costs.at(from + i);
      this.#insertHull(cost);
      this.#steepest[i] = this.#trimLow(minKwh - lowKwh + cost.fullChargeKwh);
      this.#flattest[i] = this.#trimHigh(highKwh + cost.fullDischargeKwh - maxKwh);
      lowKwh = Math.max(minKwh, lowKwh - cost.fullChargeKwh);
      highKwh = Math.min(maxKwh, highKwh + cost.fullDischargeKwh);
    }
    let slope = this.#trimLow(startKwh - lowKwh);
    if (slope === -Infinity) slope = this.#head < this.#tail ? this.#slope[this.#head] : 0;
    for (let i = 0; i < to - from; i++) {
      if (slope < this.#steepest[i]) slope = this.#steepest[i];
      else if (slope > this.#flattest[i]) slope = this.#flattest[i];
      this.slopeOfStep[i] = slope;
    }
  }

  /** Pieces whose slopes fall across `idle` are pooled into one of their mean slope. */
  #insertHull(cost: StepCost): void {
    const { slope, lengthKwh, first, idle, last } = cost;
    let low = idle;
    let high = idle;
    if (!cost.isConvex) {
      let kwh = lengthKwh[--low];
      let eur = kwh * slope[low];
      for (;;) {
        let k: number;
        if (high < last && slope[high] * kwh < eur) k = high++;
        else if (low > first && slope[low - 1] * kwh > eur) k = --low;
        else break;
        kwh += lengthKwh[k];
        eur += lengthKwh[k] * slope[k];
      }
      this.#insert(eur / kwh, kwh);
    }
    for (let k = first; k < low; k++) this.#insert(slope[k], lengthKwh[k]);
    for (let k = high; k < last; k++) this.#insert(slope[k], lengthKwh[k]);
  }

  #insert(own: number, kwh: number): void {
    const slope = this.#slope;
    const lengthKwh = this.#lengthKwh;
    const head = this.#head;
    const tail = this.#tail;
    let i: number;
    if (head < tail && own < slope[(head + tail) >> 1]) {
      for (i = head - 1; slope[i + 1] < own; i++) {
        slope[i] = slope[i + 1];
        lengthKwh[i] = lengthKwh[i + 1];
      }
      this.#head = head - 1;
    } else {
      for (i = tail; i > head && slope[i - 1] > own; i--) {
        slope[i] = slope[i - 1];
        lengthKwh[i] = lengthKwh[i - 1];
      }
      this.#tail = tail + 1;
    }
    slope[i] = own;
    lengthKwh[i] = kwh;
  }

  /** Returns the slope of the last piece that it cut into. */
  #trimLow(kwh: number): number {
    const lengthKwh = this.#lengthKwh;
    let slope = -Infinity;
    for (let leftKwh = kwh; leftKwh > 0 && this.#head < this.#tail; ) {
      const i = this.#head;
      slope = this.#slope[i];
      leftKwh -= lengthKwh[i];
      if (leftKwh < 0) lengthKwh[i] = -leftKwh;
      else this.#head++;
    }
    return slope;
  }

  #trimHigh(kwh: number): number {
    const lengthKwh = this.#lengthKwh;
    let slope = Infinity;
    for (let leftKwh = kwh; leftKwh > 0 && this.#head < this.#tail; ) {
      const i = this.#tail - 1;
      slope = this.#slope[i];
      leftKwh -= lengthKwh[i];
      if (leftKwh < 0) lengthKwh[i] = -leftKwh;
      else this.#tail--;
    }
    return slope;
  }
}
