import { rounded } from "../../../format.ts";
import { layOut } from "../../../grid/layout.ts";
import type { Network } from "../../../grid/network.ts";
import { peakLoadingShares } from "../../../grid/peaks.ts";
import { mean, sum } from "../../../numbers.ts";
import { quantile } from "../../../statistics/distribution.ts";
import { type Assessment, installationsOf } from "../model/assess.ts";
import type { Result, StageResult } from "../result.ts";

const MAX_BUSES_DRAWN = 300;

/** Section 4.3: where the storage of all stages stands, and what the money goes to. */
export function storageOverview(stages: readonly StageResult[]): Result["storage"] {
  const plans = stages.flatMap((stage) => stage.storage ?? []);
  const installations = plans.flatMap((plan) => plan.installations);
  if (installations.length === 0) return null;
  const spend = (field: "technology" | "device"): { name: string; priceEur: number }[] =>
    [...new Set(installations.map((one) => one[field]))]
      .map((name) => ({
        name,
        priceEur: rounded(sum(installations.map((one) => (one[field] === name ? one.priceEur : 0))), 2),
      }))
      .sort((a, b) => b.priceEur - a.priceEur);
  const distances = installations.flatMap(({ count, distanceShare }) => new Array<number>(count).fill(distanceShare));
  const reductions = plans.flatMap((plan) => plan.peakReductionShare ?? []);
  return {
    medianDistanceShare: rounded(quantile(Float64Array.from(distances).sort(), 0.5), 3),
    meanPeakReductionShare: reductions.length > 0 ? rounded(mean(reductions), 4) : null,
    spendByTechnology: spend("technology"),
    spendByDevice: spend("device"),
  };
}

/** The last stage that storage bridges, or else the first with trouble, or else the last. */
export function decidingStage(
  stages: readonly { firstYear: number }[],
  result: Pick<Result, "bestDeferralYears" | "firstTroubleYear">,
): number {
  const year = Math.max(result.bestDeferralYears, result.firstTroubleYear ?? 0);
  return stages.findLastIndex((stage) => stage.firstYear <= year);
}

export function drawing(network: Network, stages: readonly Assessment[], stage: number): Result["drawing"] {
  if (network.buses.length > MAX_BUSES_DRAWN) return null;
  const points = layOut(network);
  const states = stages[stage].before.map(({ state }) => state);
  const installations = installationsOf(stages[stage]);
  const sites = [...new Set(installations.map((one) => one.bus))].map((node) => {
    const kwh = sum(installations.map(({ bus, count, device }) => (bus === node ? count * device.energyKwh : 0)));
    return { node, mark: "site" as const, label: `${network.buses[node].id}: ${Math.round(kwh)} kWh` };
  });
  return {
    stage,
    x: points.map(({ x }) => rounded(x, 2)),
    y: points.map(({ y }) => rounded(y, 2)),
    marks: [...network.slacks.map(({ bus }) => ({ node: bus, mark: "source" as const, label: "Grid" })), ...sites],
    from: network.branches.map(({ from }) => from),
    to: network.branches.map(({ to }) => to),
    loadingShare: peakLoadingShares(network, states).map((share) => share && rounded(share, 2)),
  };
}
