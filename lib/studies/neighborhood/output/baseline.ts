import { annuityFactor } from "../../../finance/discounting.ts";
import { sum } from "../../../numbers.ts";
import { type Neighborhood, peakKwh } from "../model/problem.ts";
import type { Options } from "../options.ts";
import type { Before } from "../result.ts";
import { directUseKwh, flowOf } from "./flows.ts";

/** Section 3.2.2 of Burger (2020), and the reinforcement of business as usual. */
export function beforeOf(place: Neighborhood, { reinforcement, discountRate }: Options): Before {
  const pvKwh = sum(place.pvKwh);
  const reinforcementKw = Math.max(0, peakKwh(place.residualKwh) / place.stepHours - place.transformerKw);
  const investmentEur = reinforcementKw * reinforcement.priceEurPerKw;
  return {
    demandKwh: sum(place.demandKwh) * place.periodsPerYear,
    pvKwh: pvKwh * place.periodsPerYear,
    selfConsumptionShare: pvKwh > 0 ? directUseKwh(place) / pvKwh : null,
    reinforcementKw,
    reinforcementInvestmentEur: investmentEur,
    reinforcementAnnuityEur: investmentEur / annuityFactor(discountRate, reinforcement.lifetimeYears),
    ...flowOf(place, place.residualKwh, place.transformerKw),
  };
}
