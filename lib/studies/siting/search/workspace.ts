import { type Congestion, congestionOf } from "../model/congestion.ts";
import { LinearGrid } from "../model/linear-grid.ts";
import { type Draft, type Layout, type SearchContext, solveLayout } from "../model/plan-model.ts";
import { costsOf, NO_PLAN, type Problem } from "../model/problem.ts";
import type { Basis } from "../model/warm-model.ts";

/** What one search carries from each linear program to the next. */
export class Workspace implements SearchContext {
  readonly problem: Problem;
  deadlineMs: number;
  readonly linearGrid: LinearGrid;
  readonly congestion: Congestion;
  /** The bill without storage or curtailment, from which the programs count. */
  readonly baseEur: number;
  /** The money that changes hands in that bill: the scale for tolerances, since the net can be near zero. */
  readonly turnoverEur: number;
  /** Where the next program starts. */
  basis: Basis = new Map();

  constructor(problem: Problem, deadlineMs: number) {
    this.problem = problem;
    this.deadlineMs = deadlineMs;
    this.linearGrid = new LinearGrid(() => problem.grid, problem.base);
    this.linearGrid.replay(problem.base);
    this.congestion = congestionOf(problem, this.linearGrid);
    const { totalEur, importEur, exportEur } = costsOf(problem, NO_PLAN);
    this.baseEur = totalEur;
    this.turnoverEur = Math.abs(importEur) + Math.abs(exportEur) + 1;
  }

  solve(layout: Layout): Promise<Draft> {
    return solveLayout(this, layout, this.basis);
  }
}
