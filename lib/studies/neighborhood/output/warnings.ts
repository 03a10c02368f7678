import type { Warn } from "../../../errors.ts";
import { formatAmount, formatEur, formatPercent } from "../../../format.ts";
import type { Problem } from "../model/problem.ts";
import type { Options } from "../options.ts";
import type { Outcome } from "../result.ts";

export function warnOfLimits(outcome: Outcome, { maxStorageKwh }: Problem, options: Options, warn: Warn): void {
  const { perspective, gapShare, storageKwh } = outcome;
  if (outcome.stoppedByClock) {
    warn(
      `A time limit ended the search for the ${perspective} plan, so another run or machine may give other figures.`,
    );
  }
  if (gapShare > options.search.gap) {
    warn(
      `The ${perspective} plan is valid, but only proven to be within ${formatPercent(gapShare, gapShare < 1e-3 ? 4 : 2)} of the best: ` +
        `another might gain up to ${formatEur(outcome.boundEaaEur - outcome.eaaEur, 2)} a year more. ` +
        "Raise search.gap to accept this, or search.timeLimitSeconds to let HiGHS search, which seldom helps beyond two weeks.",
    );
  }
  if (storageKwh > 0 && storageKwh >= 0.999 * maxStorageKwh) {
    const limit = maxStorageKwh === options.storage.maxKwh ? "storage.maxKwh" : "a month of demand plus PV";
    warn(
      `The ${perspective} battery is at its limit of ${formatAmount(maxStorageKwh, "kWh")} (${limit}); more may pay.`,
    );
  }
}
