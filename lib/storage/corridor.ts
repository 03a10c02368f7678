import type { Curve } from "./curve.ts";
import type { DispatchProblem } from "./problem.ts";
import { Relaxation } from "./relaxation.ts";
import type { StepCosts } from "./step-cost.ts";

/** Far above rounding, so that the best schedule fits where the bound is tight. */
const LEAST_SLACK_EUR_PER_KWH = 1e-7;

/**
 * The levels and directions open to a schedule that costs at most `ceilingEur`.
 * Valuing the level at any slopes gives a lower bound on what it costs to reach it, so nothing is ruled out wrongly
 * whatever the slopes are. The relaxation's make the corridor narrow.
 */
export class Corridor {
  readonly #problem: DispatchProblem;
  readonly #relaxation: Relaxation;
  /** Reaching a level by the end of a step costs at least this, less the step's slope times that level. */
  readonly #pastEur: Float64Array;
  /** How much the bound rises if the step may only charge or, when negative, only discharge. */
  readonly #chargingLossEur: Float64Array;
  #from = 0;
  /** No schedule costs less than the bound, and the best one exceeds it by about the gap at most. */
  #boundEur = 0;
  #gapEur = 0;
  #slackEur = 0;

  constructor(problem: DispatchProblem, maxSteps: number) {
    this.#problem = problem;
    this.#relaxation = new Relaxation(problem, maxSteps);
    this.#pastEur = new Float64Array(maxSteps);
    this.#chargingLossEur = new Float64Array(maxSteps);
  }

  get ceilingEur(): number {
    return this.#boundEur + this.#slackEur;
  }

  survey(costs: StepCosts, from: number, to: number, startKwh: number): void {
    const { storage, endKwh } = this.#problem;
    const { minKwh, maxKwh } = storage;
    this.#relaxation.solve(costs, from, to, startKwh);
    const slopes = this.#relaxation.slopeOfStep;
    let before = slopes[0];
    let pastEur = before * startKwh;
    let gapEur = 0;
    for (let i = 0; i < to - from; i++) {
      const own = slopes[i];
      const { slope, lengthKwh, first, idle, last } = costs.at(from + i);
      let chargingEur = 0;
      let dischargingEur = 0;
      for (let k = idle - 1; k >= first && slope[k] > own; k--) chargingEur += lengthKwh[k] * (own - slope[k]);
      for (let k = idle; k < last && slope[k] < own; k++) dischargingEur += lengthKwh[k] * (slope[k] - own);
      const lossEur = chargingEur - dischargingEur;
      pastEur += (own - before) * (own > before ? minKwh : maxKwh) + (lossEur < 0 ? chargingEur : dischargingEur);
      // Where both directions gain alike the relaxation may mix them, and a real battery loses up to that gain.
      if (Math.abs(lossEur) < 1e-12) gapEur -= chargingEur;
      this.#pastEur[i] = pastEur;
      this.#chargingLossEur[i] = lossEur;
      before = own;
    }
    this.#from = from;
    this.#boundEur = pastEur - before * (endKwh ?? (before > 0 ? maxKwh : minKwh));
    this.#gapEur = gapEur;
  }

  /** Puts the ceiling this share of the gap above the bound. */
  widenTo(share: number): void {
    this.#slackEur = share * this.#gapEur + LEAST_SLACK_EUR_PER_KWH * this.#problem.storage.maxKwh;
  }

  mayCharge(step: number): boolean {
    return this.#chargingLossEur[step - this.#from] <= this.#slackEur;
  }

  mayDischarge(step: number): boolean {
    return -this.#chargingLossEur[step - this.#from] <= this.#slackEur;
  }

  /** Keeps `into` what lies within the corridor of the cost to go before `step`. False when that is nothing. */
  clip(into: Curve, toGo: Curve, step: number): boolean {
    const { minKwh, maxKwh } = this.#problem.storage;
    const past = step - this.#from - 1;
    if (past < 0) return into.clip(toGo, 1, minKwh, maxKwh);
    const { knots, end } = toGo;
    const slope = this.#relaxation.slopeOfStep[past];
    let excessEur = this.#pastEur[past] - slope * knots[0] + toGo.startEur - this.ceilingEur;
    let lowKwh = excessEur <= 0 ? knots[0] : Infinity;
    let highKwh = knots[0];
    for (let i = 0; i < end; i += 2) {
      const tilt = knots[i + 1] - slope;
      const nextEur = excessEur + tilt * (knots[i + 2] - knots[i]);
      if (nextEur <= 0) {
        if (lowKwh === Infinity) lowKwh = knots[i] - excessEur / tilt;
        highKwh = knots[i + 2];
      } else if (excessEur <= 0) highKwh = knots[i] - excessEur / tilt;
      excessEur = nextEur;
    }
    return lowKwh < Infinity && into.clip(toGo, 1, Math.max(minKwh, lowKwh), Math.min(maxKwh, highKwh));
  }
}
