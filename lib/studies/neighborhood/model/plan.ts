import type { Components } from "../result.ts";
import { billEur, drawKwh, type Problem, peakKwh } from "./problem.ts";

/** What a solver decides. */
export interface Decision {
  readonly storageKwh: number;
  /** Into the cells, before self-discharge. One signed number, so a step cannot both charge and discharge. */
  readonly changeKwh: Float64Array;
  readonly curtailedKwh: Float64Array;
}

export interface Plan extends Decision {
  readonly reinforcementKw: number;
  /** Through the transformer, imports being positive. */
  readonly netKwh: Float64Array;
  /** The terms of equations 2-4, in EUR a year. Costs are negative, so they add up to the annuity. */
  readonly components: Components;
  readonly costEur: number;
}

/** The best plan found, and a cost that no plan can beat. */
export interface Proof {
  readonly plan: Plan;
  readonly boundEur: number;
  /** If so, a faster machine may find a better plan or bound. */
  readonly stoppedByClock: boolean;
}

/** When a solver may stop. */
export interface Goal {
  readonly maxGapShare: number;
  /** On the clock of `Date.now()`. */
  readonly deadlineMs: number;
}

/** Prices a decision from its flows alone. The transformer grows to the highest flow, so no plan overloads it. */
export function settle(problem: Problem, { storageKwh, changeKwh, curtailedKwh }: Decision): Plan {
  const { residualKwh } = problem;
  const netKwh = new Float64Array(residualKwh.length);
  let [savedEur, compensationEur, lostKwh, chargedKwh] = [0, 0, 0, 0];
  for (let t = 0; t < netKwh.length; t++) {
    const draw = drawKwh(changeKwh[t], problem.efficiency);
    netKwh[t] = residualKwh[t] + draw + curtailedKwh[t];
    savedEur += billEur(problem, t, residualKwh[t]) - billEur(problem, t, netKwh[t]);
    compensationEur += problem.compensationEurPerKwh[t] * curtailedKwh[t];
    lostKwh += draw;
    chargedKwh += Math.max(0, draw);
  }
  const reinforcementKw = Math.max(0, peakKwh(netKwh) / problem.stepHours - problem.transformerKw);
  const components = {
    electricitySavedEur: savedEur,
    storageLossesEur: -problem.lossEurPerKwh * lostKwh,
    storageOmEur: -problem.variableOmEurPerKwh * chargedKwh - problem.fixedOmEurPerKwh * storageKwh,
    storageInvestmentEur: -problem.storageEurPerKwh * storageKwh,
    curtailmentEur: -compensationEur,
    reinforcementEur: -problem.reinforcementEurPerKw * reinforcementKw,
  };
  const costEur = Object.values(components).reduce((total, eur) => total - eur, 0);
  return { storageKwh, changeKwh, curtailedKwh, reinforcementKw, netKwh, components, costEur };
}

/** No storage and no curtailment: reinforce as far as needed. */
export function businessAsUsual(problem: Problem): Plan {
  const none = new Float64Array(problem.residualKwh.length);
  return settle(problem, { storageKwh: 0, changeKwh: none, curtailedKwh: none });
}

/** The level at the end of each step, equations 25-27. */
export function levelsKwh(problem: Problem, { storageKwh, changeKwh }: Decision): Float64Array {
  const levels = new Float64Array(changeKwh.length);
  for (let t = 0, level = problem.minSoc * storageKwh; t < levels.length; t++) {
    level = problem.keptShare * level + changeKwh[t];
    levels[t] = level;
  }
  return levels;
}

/** The cheaper plan; `kept` where only rounding tells them apart. */
export function cheaper(kept: Plan, other: Plan): Plan {
  return other.costEur < kept.costEur - 1e-11 * Math.max(1, Math.abs(kept.costEur)) ? other : kept;
}

/** Relative to the annuity, or to one euro where the annuity is smaller. */
export function gapShare({ plan, boundEur }: Pick<Proof, "plan" | "boundEur">): number {
  return Math.max(0, plan.costEur - boundEur) / Math.max(1, Math.abs(plan.costEur));
}
