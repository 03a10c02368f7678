import { rounded } from "../../format.ts";
import type { Prices, Profile } from "../../series/kinds.ts";
import { stepHours } from "../../series/timeline.ts";
import type { Context } from "../study.ts";
import { loadsOf } from "./inputs/loads.ts";
import { periodOf } from "./inputs/period.ts";
import { tariffOf } from "./inputs/tariff.ts";
import { anomaliesOf, transformerKwOf } from "./inputs/transformer.ts";
import { optimise } from "./model/optimise.ts";
import { type Neighborhood, peakKwh, problemOf } from "./model/problem.ts";
import { type Options, PERSPECTIVES } from "./options.ts";
import { beforeOf } from "./output/baseline.ts";
import { DURATION_SHARES } from "./output/flows.ts";
import { outcomeOf, scheduleOf } from "./output/outcome.ts";
import { warnOfLimits } from "./output/warnings.ts";
import { ANOMALY_TEXTS } from "./presentation/labels.ts";
import type { Outcome, Result, Schedule } from "./result.ts";

export interface Inputs {
  profile: Profile;
  prices?: Prices;
}

/** HiGHS looks at the clock only now and then, and the answer still has to be checked and written. */
const CLOSING_MS = 3000;

export async function evaluate(inputs: Inputs, options: Options, { warn, deadlineMs }: Context): Promise<Result> {
  const period = periodOf(inputs.profile, inputs.prices, options.replay, warn);
  const loads = loadsOf(period.profile, options.scale, warn);
  const place: Neighborhood = {
    stepHours: stepHours(period.profile.timeline),
    periodsPerYear: period.periodsPerYear,
    demandKwh: loads.demandKwh,
    pvKwh: loads.pvKwh,
    residualKwh: loads.demandKwh.map((kwh, t) => kwh - loads.pvKwh[t]),
    ...tariffOf(period, options.tariff, warn),
    transformerKw: transformerKwOf(loads, options, warn),
  };
  const anomalies = anomaliesOf(loads, place.transformerKw);
  for (const anomaly of anomalies) warn(`${ANOMALY_TEXTS[anomaly]} Check the profile and the rating.`);
  const pvKwp = options.pvKwp === undefined ? peakKwh(place.pvKwh) / place.stepHours : options.pvKwp * loads.pvGrowth;
  const setting = { place, before: beforeOf(place, options), pvKwp, options };

  const asked = options.perspective === "all" ? PERSPECTIVES : [options.perspective];
  const outcomes: Outcome[] = [];
  let schedule: Schedule | undefined;
  for (const perspective of asked) {
    const problem = problemOf(place, perspective, options);
    const left = asked.length - outcomes.length;
    const allowedMs = (deadlineMs - CLOSING_MS - Date.now()) / left;
    const optimum = await optimise(problem, options, Date.now() + allowedMs);
    const outcome = outcomeOf(setting, perspective, problem, optimum);
    warnOfLimits(outcome, problem, options, warn);
    outcomes.push(outcome);
    if (options.includeSchedule && left === 1) schedule = scheduleOf(period, problem, optimum.plan);
  }

  const periodHours = place.residualKwh.length * place.stepHours;
  return {
    ...outcomes[outcomes.length - 1],
    perspectives: Object.fromEntries(outcomes.map((outcome) => [outcome.perspective, outcome])),
    before: setting.before,
    transformerKw: place.transformerKw,
    pvKwp,
    prices: inputs.prices ? "series" : "flat",
    periodDays: periodHours / 24,
    durationHours: DURATION_SHARES.map((share) => rounded(share * periodHours * place.periodsPerYear, 1)),
    anomalies,
    ...(schedule && { schedule }),
  };
}
