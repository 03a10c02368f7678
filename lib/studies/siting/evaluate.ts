import { InputError } from "../../errors.ts";
import { listIds } from "../../grid/topology.ts";
import type { Context } from "../study.ts";
import { type Inputs, readSetting } from "./inputs/setting.ts";
import { pricesOf } from "./inputs/tariffs.ts";
import { formulate } from "./model/formulate.ts";
import { placePv } from "./model/placement.ts";
import { isFull, NO_PLAN, type Problem } from "./model/problem.ts";
import { TimeUp } from "./model/warm-model.ts";
import { DEFAULT_TIME_LIMIT_SECONDS, type Options } from "./options.ts";
import { assemble } from "./output/assemble.ts";
import { injectionsReport } from "./output/schedules.ts";
import { describeInfeasibility, formatGap, formatSize } from "./presentation/labels.ts";
import type { Result } from "./result.ts";
import { mostSites } from "./search/relaxation.ts";
import { type Deadlines, findPlan, type Outcome } from "./search/search.ts";

/** Kept back for the last round of the search, the AC replays and the result. */
const RESERVE = { ms: 500, msPerBusStep: 0.02 };

export async function evaluate(inputs: Inputs, options: Options, context: Context): Promise<Result> {
  const setting = readSetting(inputs, options, context.warn);
  const deadlines = deadlinesOf(options, context, setting.demand.length * inputs.network.buses.length);
  try {
    const { kwp, hosting } = await placePv(setting, options.pv, context.warn, deadlines.firstPlanMs);
    const problem = formulate(setting, kwp, options);
    const outcome = await findPlan(problem, options.search.gap, deadlines);
    const result = assemble(setting, problem, hosting, outcome);
    warnOfOutcome(problem, outcome, result, options, context);
    if (!options.includeSchedule) return result;
    const prices = pricesOf(setting.days, setting.pvKwPerKwp, options.prices);
    return { ...result, injections: injectionsReport(problem, outcome.best?.plan ?? NO_PLAN, prices) };
  } catch (error) {
    if (!(error instanceof TimeUp)) throw error;
    const cure = "Allow more time, raise days.stepMinutes, or name fewer buses in storage.buses.";
    throw new InputError(`Time ran out before any plan was verified. ${cure}`, "options.search.timeLimitSeconds");
  }
}

/** A short time limit ends the search for a better plan, but not that for the first. */
function deadlinesOf({ search }: Options, { deadlineMs }: Context, busSteps: number): Deadlines {
  const nowMs = Date.now();
  const dueMs = deadlineMs - Math.min(RESERVE.ms + RESERVE.msPerBusStep * busSteps, (deadlineMs - nowMs) / 3);
  const after = (seconds: number): number => Math.min(dueMs, nowMs + 1000 * seconds);
  return {
    firstPlanMs: after(Math.max(search.timeLimitSeconds, DEFAULT_TIME_LIMIT_SECONDS)),
    betterPlanMs: after(search.timeLimitSeconds),
  };
}

function warnOfOutcome(problem: Problem, { best }: Outcome, result: Result, options: Options, { warn }: Context): void {
  if (result.infeasibility) warn(describeInfeasibility(result.infeasibility, options));
  if (result.hostingCapacity?.unrated) {
    const { kwp, unrated } = result.hostingCapacity;
    warn(
      `The hosting capacity of ${formatSize(kwp, "Wp")} may be far too high, because a branch without a rating limits ` +
        `nothing: with that PV, ${unrated.busiest} would carry ${formatSize(unrated.kva, "VA")}. Supply the ratings.`,
    );
  }
  if (result.status === "timeLimit") {
    warn(`Time ran out. The plan is verified, but another could be up to ${formatGap(result.gap)} cheaper.`);
  }
  if (best && best.plan.sites.length >= 0.9 * mostSites(problem)) {
    warn(`With this many steps a plan holds at most ${mostSites(problem)} sites. Raise days.stepMinutes for more.`);
  }
  const full = best?.plan.sites.filter((site) => isFull(problem, site)) ?? [];
  if (full.length > 0) {
    const buses = listIds(full.map(({ bus }) => problem.grid.flow.network.buses[bus]));
    warn(`Storage is at its largest allowed size at ${buses}. A higher storage.maxKw or storage.maxKwh may cost less.`);
  }
}
