import { mean } from "../../numbers.ts";
import type { Sample } from "../study.ts";
import type { IndicatorName } from "./indicators.ts";
import { YEAR_SHARES } from "./output/load.ts";

/** The indicators whose spread over the profiles, which are usually weather years, is given. */
const SPREAD_OF = [
  "producedMwh",
  "selfConsumptionShare",
  "importMwh",
  "peakLoadKw",
  "addedCostEurPerKwh",
] as const satisfies readonly IndicatorName[];

export interface Spread {
  min: number;
  minProfile: string;
  max: number;
  maxProfile: string;
  /** From the lowest to the highest, over the mean. */
  rangeShare: number;
}

export interface ScenarioFindings {
  id: string;
  profiles: number;
  /** The profiles in which the peak passes the present grid's limit. */
  overloadedProfiles: number;
  spread: Record<(typeof SPREAD_OF)[number], Spread>;
  /** Of one profile, at the findings' `yearShare`. */
  netLoadDuration: { profile: string; netKw: number[]; limitsKw: number[] };
}

export interface Findings {
  yearShare: number[];
  /** Those with at least one result. */
  scenarios: ScenarioFindings[];
}

export function summarize(samples: readonly Sample[]): Findings {
  return {
    yearShare: [...YEAR_SHARES],
    scenarios: samples.filter(({ profiles }) => profiles.length > 0).map(findingsOf),
  };
}

function findingsOf(sample: Sample): ScenarioFindings {
  const { netKw = [], limitsKw = [] } = sample.curves;
  const spread = Object.fromEntries(SPREAD_OF.map((name) => [name, spreadOf(sample.column(name), sample.profiles)]));
  return {
    id: sample.scenario,
    profiles: sample.profiles.length,
    overloadedProfiles: sample.column("hoursAboveLimit").filter((hours) => hours > 0).length,
    spread: spread as ScenarioFindings["spread"],
    netLoadDuration: { profile: sample.profiles[0], netKw, limitsKw },
  };
}

function spreadOf(values: Float64Array, profiles: readonly string[]): Spread {
  let [low, high] = [0, 0];
  for (let i = 1; i < values.length; i++) {
    if (values[i] < values[low]) low = i;
    if (values[i] > values[high]) high = i;
  }
  const average = mean(values);
  const rangeShare = average === 0 ? 0 : (values[high] - values[low]) / Math.abs(average);
  return { min: values[low], minProfile: profiles[low], max: values[high], maxProfile: profiles[high], rangeShare };
}
