import { type Draft, isUsed, type Shortfall } from "../model/plan-model.ts";
import { investmentEur, type Problem } from "../model/problem.ts";
import { TimeUp } from "../model/warm-model.ts";
import { split } from "./branching.ts";
import { type Found, Incumbent } from "./incumbent.ts";
import { type Branch, type Goal, relax, rootBranch } from "./relaxation.ts";
import { roughBoundEur } from "./rough-bound.ts";
import { Workspace } from "./workspace.ts";

/** Without any plan after so many layouts have failed, only losses that no converter has would meet the limits. */
const MAX_FAILURES = 3;
/** The finest gap that the linearisation's own tolerances leave meaning to. */
const FINEST_GAP = 1e-6;
const FAR_BETTER_SHARE = 0.005;

/** On the clock of `Date.now()`. */
export interface Deadlines {
  firstPlanMs: number;
  betterPlanMs: number;
}

export interface Outcome {
  best?: Found;
  /** No plan costs less. */
  boundEur: number;
  timedOut: boolean;
  withoutStorageEur: number | null;
  /** Without a plan: the limit that could not be met. */
  shortfall?: Shortfall;
}

/** What a gap is a share of. Export can cancel the costs, and then the investment takes their place. */
export function gapBaseEur({ storage }: Problem, { costEur, plan }: Pick<Found, "costEur" | "plan">): number {
  return Math.max(
    1,
    Math.abs(costEur),
    plan.sites.reduce((total, site) => total + investmentEur(storage, site), 0),
  );
}

/** Branch and bound over the site binaries, the lowest bound first. Throws `TimeUp` only without any plan. */
export async function findPlan(problem: Problem, targetGap: number, deadlines: Deadlines): Promise<Outcome> {
  const search = new Search(problem, Math.max(targetGap, FINEST_GAP), deadlines);
  try {
    await search.run();
    return search.outcome(false);
  } catch (error) {
    const outcome = search.outcome(true);
    if (error instanceof TimeUp && outcome.best) return outcome;
    throw error;
  }
}

class Search implements Goal {
  readonly #workspace: Workspace;
  readonly #gap: number;
  readonly #incumbent: Incumbent;
  /** The first is the one being worked on. */
  #open: Branch[];
  #closedBoundEur = Infinity;
  #shortfall: Shortfall | undefined;

  constructor(problem: Problem, gap: number, { firstPlanMs, betterPlanMs }: Deadlines) {
    this.#workspace = new Workspace(problem, firstPlanMs);
    this.#gap = gap;
    this.#incumbent = new Incumbent(this.#workspace, betterPlanMs);
    this.#open = [{ barred: new Set(), covers: [], sites: [], boundEur: roughBoundEur(problem) }];
  }

  async run(): Promise<void> {
    await this.#incumbent.tryWithoutStorage();
    this.#open = [await rootBranch(this.#workspace)];
    while (this.#open.length > 0 && (this.#incumbent.best || this.#incumbent.failures < MAX_FAILURES)) {
      const [branch, ...others] = this.#open;
      const draft = await relax(this.#workspace, branch, this);
      const children = draft ? await this.#divide(branch, draft) : [];
      if (children.length === 0) this.#closedBoundEur = Math.min(this.#closedBoundEur, branch.boundEur);
      this.#open = [...children, ...others].sort((a, b) => a.boundEur - b.boundEur);
    }
  }

  outcome(timedOut: boolean): Outcome {
    const { best, withoutStorageEur, shortfall = this.#shortfall } = this.#incumbent;
    const bounds = [this.#closedBoundEur, best?.costEur ?? Infinity, ...this.#open.map((branch) => branch.boundEur)];
    return { best, boundEur: Math.min(...bounds), timedOut, withoutStorageEur, shortfall };
  }

  isBeaten(boundEur: number): boolean {
    const { best } = this.#incumbent;
    if (!best) return false;
    const slackEur = this.#gap * gapBaseEur(this.#workspace.problem, best);
    return boundEur >= Math.min(best.costEur - slackEur, best.draftEur - slackEur / 2);
  }

  toleranceEur(draft: Draft): number {
    const { problem, baseEur } = this.#workspace;
    return (this.#gap / 4) * gapBaseEur(problem, { costEur: baseEur + draft.changeEur, plan: draft });
  }

  /** A draft that is far better than the best plan becomes a plan at once, in case time runs out. */
  async consider(draft: Draft): Promise<void> {
    const { problem, baseEur } = this.#workspace;
    const { best, failures } = this.#incumbent;
    if (draft.shortfall || (!best && failures > 0)) return;
    const used = draft.sites.filter(isUsed);
    const unpaidEur = used.reduce((total, site) => total + (1 - site.builtShare) * problem.storage.eurPerSite, 0);
    if (best && baseEur + draft.changeEur + unpaidEur > best.draftEur - FAR_BETTER_SHARE * gapBaseEur(problem, best))
      return;
    await this.#incumbent.finish(used.map((site) => site.bus));
  }

  async #divide(branch: Branch, draft: Draft): Promise<Branch[]> {
    if (draft.shortfall) {
      this.#shortfall ??= draft.shortfall;
      branch.boundEur = Infinity;
      return [];
    }
    await this.#incumbent.round(draft);
    return this.isBeaten(branch.boundEur) ? [] : split(this.#workspace.problem, branch, draft);
  }
}
