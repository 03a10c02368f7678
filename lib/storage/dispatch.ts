import { checkSchedule } from "./check.ts";
import { Corridor } from "./corridor.ts";
import { CostToGo } from "./cost-to-go.ts";
import { bestMove, recordMove } from "./move.ts";
import { DispatchError, type DispatchProblem, emptySchedule, type Schedule } from "./problem.ts";
import { StepCosts } from "./step-cost.ts";
import { Tape } from "./tape.ts";

interface DispatchLimits {
  /** The most numbers kept for the forward pass. A longer horizon is cut into stretches that are worked out twice. */
  tapeSize?: number;
  /** The most numbers worked out in all, which bounds the time. */
  work?: number;
  /** The longest horizon that gets a corridor. Over days on end the gap adds up, and a corridor rules out little. */
  corridorSteps?: number;
}

/** The cost to go at the end of a stretch, from which the stretch can be worked out again. */
interface Checkpoint {
  step: number;
  knots: Float64Array;
}

/** A real day needs a few hundred pieces at most. A huge battery on a flat tariff over a year can need any number. */
const MAX_PIECES = 50_000;
/** Half the gap is wide enough on most days, and all of it on nearly all. */
const SHARES_OF_GAP = [0.5, 1];

/** The cheapest schedule, exactly, checked before it is returned. Throws `DispatchError` when there is none. */
export function dispatch(problem: DispatchProblem, limits: DispatchLimits = {}): Schedule {
  const { horizons } = problem;
  const recursion = new Recursion(problem, limits);
  for (let h = 0; h + 1 < horizons.length; h++) recursion.solve(horizons[h], horizons[h + 1]);
  checkSchedule(problem, recursion.schedule);
  return recursion.schedule;
}

class Recursion {
  readonly schedule: Schedule;
  readonly #problem: DispatchProblem;
  readonly #costs: StepCosts;
  readonly #corridor: Corridor | undefined;
  readonly #toGo: CostToGo;
  readonly #tape = new Tape();
  readonly #tapeSize: number;
  #workLeft: number;
  #levelKwh: number;

  constructor(problem: DispatchProblem, { tapeSize = 4e6, work = 1e9, corridorSteps = 300 }: DispatchLimits) {
    const { horizons, storage } = problem;
    let longest = 1;
    for (let h = 1; h < horizons.length; h++) longest = Math.max(longest, horizons[h] - horizons[h - 1]);
    // The relaxation knows no self-discharge.
    this.#corridor = longest <= corridorSteps && storage.retention === 1 ? new Corridor(problem, longest) : undefined;
    this.schedule = emptySchedule(problem);
    this.#problem = problem;
    this.#costs = new StepCosts(problem, this.#corridor ? longest : 1);
    this.#toGo = new CostToGo(storage);
    this.#tapeSize = tapeSize;
    this.#workLeft = work;
    this.#levelKwh = problem.startKwh;
  }

  solve(from: number, to: number): void {
    if (!this.#corridor || !this.#solveWithin(this.#corridor, from, to)) this.#solveAtAllLevels(from, to);
  }

  /** The best schedule in a corridor is the best of all if it stays below the ceiling, since none outside does. */
  #solveWithin(corridor: Corridor, from: number, to: number): boolean {
    corridor.survey(this.#costs, from, to, this.#levelKwh);
    for (const share of SHARES_OF_GAP) {
      corridor.widenTo(share);
      this.#toGo.endAt(this.#problem.endKwh);
      const costEur = this.#backward(from, to, corridor) === from ? this.#costFromHereEur() : Infinity;
      if (!(costEur <= corridor.ceilingEur)) continue;
      this.schedule.costEur += costEur;
      this.#forward(from, to);
      return true;
    }
    return false;
  }

  #solveAtAllLevels(from: number, to: number): void {
    const { curve } = this.#toGo;
    const later: Checkpoint[] = [];
    this.#toGo.endAt(this.#problem.endKwh);
    for (let step: number | undefined = to; step > from; ) {
      later.push({ step, knots: curve.knots.slice(0, curve.end + 1) });
      step = this.#backward(from, step);
      if (step === undefined) throw new DispatchError("infeasible");
    }
    const costEur = this.#costFromHereEur();
    if (costEur === Infinity) throw new DispatchError("infeasible");
    this.schedule.costEur += costEur;

    let start = from;
    for (const { step, knots } of later.reverse()) {
      if (start > from) {
        curve.knots.set(knots);
        curve.end = knots.length - 1;
        this.#backward(start, step);
      }
      this.#forward(start, step);
      start = step;
    }
  }

  #costFromHereEur(): number {
    const { curve } = this.#toGo;
    const nearestKwh = Math.min(Math.max(this.#levelKwh, curve.knots[0]), curve.knots[curve.end]);
    return Math.abs(nearestKwh - this.#levelKwh) > 1e4 * curve.sliverKwh ? Infinity : curve.valueAt(this.#levelKwh);
  }

  /**
   * Tapes the cost to go after each step, until `from` is reached or the tape is full.
   * Returns the step reached, or undefined when no level is left.
   */
  #backward(from: number, to: number, corridor?: Corridor): number | undefined {
    const tape = this.#tape;
    const toGo = this.#toGo;
    let step = to;
    tape.clear();
    while (step > from && tape.size < this.#tapeSize) {
      if (toGo.curve.end > 2 * MAX_PIECES) throw new DispatchError("too-large");
      tape.push(toGo.curve);
      if (!toGo.stepBack(this.#costs.at(--step), corridor)) return undefined;
    }
    this.#workLeft -= tape.size;
    if (this.#workLeft < 0) throw new DispatchError("too-large");
    return step;
  }

  #forward(from: number, to: number): void {
    const { storage } = this.#problem;
    const { schedule } = this;
    const tape = this.#tape;
    let levelKwh = this.#levelKwh;
    for (let step = from; step < to; step++) {
      const cost = this.#costs.at(step);
      levelKwh *= storage.retention;
      const moveKwh = bestMove(cost, tape.knots, tape.start, tape.end, levelKwh);
      recordMove(schedule, storage, cost, step, moveKwh);
      levelKwh += moveKwh;
      schedule.levelKwh[step] = levelKwh;
      tape.pop();
    }
    this.#levelKwh = levelKwh;
  }
}
