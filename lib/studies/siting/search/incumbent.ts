import { type Draft, isPartial, isUsed, type Shortfall } from "../model/plan-model.ts";
import { costsOf, type Plan } from "../model/problem.ts";
import { type Settled, settleDraft, settlePlan } from "./settle.ts";
import type { Workspace } from "./workspace.ts";

/** As a share of the solver's unit: a smaller converter is no site. */
const EMPTY_SHARE = 1e-7;

export interface Found extends Omit<Settled, "draft"> {
  plan: Plan;
  costEur: number;
  /** What these sites cost while losses may be too large: no bound will ever pass it. */
  draftEur: number;
}

/** The cheapest verified plan so far, and the rounding that looks for a cheaper one. */
export class Incumbent {
  best: Found | undefined;
  /** Null when no plan without storage meets the limits. */
  withoutStorageEur: number | null = null;
  /** Of the last sites that failed once their losses were true. */
  shortfall: Shortfall | undefined;
  failures = 0;
  readonly #workspace: Workspace;
  readonly #betterPlanMs: number;
  readonly #drafts = new Map<string, { eur: number; finished: boolean }>();

  /** From the first plan on, the workspace keeps to `betterPlanMs`. */
  constructor(workspace: Workspace, betterPlanMs: number) {
    this.#betterPlanMs = betterPlanMs;
    this.#workspace = workspace;
  }

  async tryWithoutStorage(): Promise<void> {
    await this.finish([]);
    this.withoutStorageEur = this.best?.costEur ?? null;
  }

  /** Builds every site that the draft uses, then gives up the partial ones, the least used first, while that pays. */
  async round(draft: Draft): Promise<void> {
    const used = draft.sites.filter(isUsed);
    const partial = used.filter(isPartial).sort((a, b) => a.kw + a.kwh - b.kw - b.kwh);
    let sites = used.map((site) => site.bus);
    for (const { bus } of partial) {
      const fewer = sites.filter((other) => other !== bus);
      const { eur } = await this.#draft(sites);
      const basis = new Map(this.#workspace.basis);
      if ((await this.#draft(fewer)).eur < eur) sites = fewer;
      else this.#workspace.basis = basis;
    }
    await this.finish(sites);
  }

  /** Makes a verified plan of these sites, unless they cannot beat the best. */
  async finish(sites: readonly number[]): Promise<void> {
    const known = await this.#draft(sites);
    if (known.finished || known.eur >= (this.best?.costEur ?? Infinity)) return;
    known.finished = true;
    const { problem } = this.#workspace;
    const settled = await settlePlan(this.#workspace, sites);
    if (!settled || settled.draft.shortfall) {
      this.shortfall = settled?.draft.shortfall ?? this.shortfall;
      this.failures++;
      return;
    }
    const { draft, replay, rounds } = settled;
    const built = draft.sites.filter((site) => site.kw > EMPTY_SHARE * problem.unitKw);
    const plan = { sites: built.sort((a, b) => a.bus - b.bus), curtailedKw: draft.curtailedKw };
    const costEur = costsOf(problem, plan).totalEur;
    if (costEur >= (this.best?.costEur ?? Infinity)) return;
    this.best = { plan, costEur, draftEur: Math.min(costEur, known.eur), replay, rounds };
    this.#workspace.deadlineMs = this.#betterPlanMs;
  }

  async #draft(sites: readonly number[]): Promise<{ eur: number; finished: boolean }> {
    const key = [...sites].sort((a, b) => a - b).join();
    let known = this.#drafts.get(key);
    if (!known) {
      const { shortfall, changeEur } = await settleDraft(this.#workspace, { sites, built: true });
      known = { eur: shortfall ? Infinity : this.#workspace.baseEur + changeEur, finished: false };
      this.#drafts.set(key, known);
    }
    return known;
  }
}
