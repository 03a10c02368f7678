import { rounded } from "../../../format.ts";
import type { Network } from "../../../grid/network.ts";
import { highestKnown, peakLoadingShares } from "../../../grid/peaks.ts";
import { sum } from "../../../numbers.ts";
import { cableRoutes } from "../inputs/cable-routes.ts";
import { type Assessment, installationsOf } from "../model/assess.ts";
import { EVERY_STEP } from "../model/day.ts";
import { lossesKwh, type Moment, worstIncidents } from "../model/replay.ts";
import { priceInYearEur } from "../money/yearly-costs.ts";
import type { Options } from "../options.ts";
import type { Condition, PlanResult, StageResult } from "../result.ts";
import { dischargedKwh } from "../storage/schedule.ts";

/** Enough for another program to reproduce the power flow. */
const SCHEDULE_DECIMALS = 5;

export function stageResult(
  network: Network,
  stage: Assessment,
  costEurPerYear: number,
  options: Options,
): StageResult {
  const { firstYear, lastYear, before, outcome } = stage;
  return {
    firstYear,
    lastYear,
    pvHomes: stage.pv.length,
    heatPumpHomes: stage.heatPumps.length,
    carHomes: stage.cars.length,
    problems: problems(network, before),
    condition: condition(network, before),
    gridKw: stage.troubled ? gridKw(before) : [],
    upgradePriceEur: rounded(stage.upgrade.priceEur, 2),
    storageStatus: outcome?.status ?? "notNeeded",
    reason: outcome && outcome.status !== "feasible" ? outcome.reason : null,
    storage: planResult(network, stage, costEurPerYear, options),
    ...(options.includeSchedule && { loads: loads(network, stage) }),
  };
}

function problems({ branches }: Network, moments: readonly Moment[]): StageResult["problems"] {
  const violations = worstIncidents(moments).map(({ violation }) => violation);
  const overloaded = violations.filter(({ kind }) => kind === "overload").map(({ index }) => branches[index].type);
  return {
    transformers: overloaded.filter((type) => type === "transformer").length,
    cables: overloaded.filter((type) => type === "line").length,
    buses: new Set(violations.filter(({ kind }) => kind !== "overload").map(({ index }) => index)).size,
  };
}

function condition(network: Network, moments: readonly Moment[]): Condition {
  const states = moments.map(({ state }) => state);
  const shares = peakLoadingShares(network, states);
  const highest = (type: string): number | null => {
    const share = highestKnown(shares.filter((_, branch) => network.branches[branch].type === type));
    return share && rounded(share, 4);
  };
  const buses = [...network.buses.keys()].filter((bus) => !network.buses[bus].internal);
  const extreme = (pick: (...values: number[]) => number): number =>
    rounded(pick(...states.map((state) => pick(...buses.map((bus) => state.voltagePu(bus))))), 4);
  const collapsedSteps = moments.filter((moment) => moment.collapsed).length;
  return {
    transformerLoadingShare: highest("transformer"),
    cableLoadingShare: highest("line"),
    minVoltagePu: extreme(Math.min),
    maxVoltagePu: extreme(Math.max),
    collapsedSteps,
    lossesKwh: rounded(lossesKwh(moments), 2),
    peakKw: collapsedSteps > 0 ? null : rounded(peakKw(moments), 1),
  };
}

function peakKw(moments: readonly Moment[]): number {
  return Math.max(...moments.map(({ state }) => Math.abs(state.substationPower().kw)));
}

function gridKw(moments: readonly Moment[]): (number | null)[] {
  return moments.map(({ state, collapsed }) => (collapsed ? null : rounded(state.substationPower().kw, 1)));
}

function planResult(network: Network, stage: Assessment, costEurPerYear: number, options: Options): PlanResult | null {
  const { before, after, outcome } = stage;
  if (outcome?.status !== "feasible" || !after) return null;
  const all = installationsOf(stage);
  const energyKwh = sum(all.map(({ count, device }) => count * device.energyKwh));
  const installations = installationResults(network, stage, options);
  const collapsed = before.some((moment) => moment.collapsed);
  return {
    installations,
    energyKwh: rounded(energyKwh, 2),
    powerKw: rounded(sum(all.map(({ count, device }) => count * device.powerKw)), 2),
    priceEur: rounded(sum(installations.map((one) => one.priceEur)), 2),
    costEurPerYear: rounded(costEurPerYear, 2),
    objectiveEurPerYear: rounded(outcome.plan.costEurPerYear, 2),
    gap: outcome.gap === null ? null : rounded(outcome.gap, 4),
    cyclesPerDay: rounded(sum(all.map(dischargedKwh)) / energyKwh, 2),
    peakReductionShare: collapsed ? null : rounded(1 - peakKw(after) / (peakKw(before) || 1), 4),
    condition: condition(network, after),
    gridKw: gridKw(after),
    stateOfChargeShare: EVERY_STEP.map((step) =>
      rounded(sum(all.map(({ levelKwh }) => levelKwh[step])) / energyKwh, 2),
    ),
  };
}

function installationResults(network: Network, stage: Assessment, options: Options): PlanResult["installations"] {
  const { fromTransformerM, toEndM } = cableRoutes(network);
  return installationsOf(stage).map(({ bus, device, count, kw, kvar, levelKwh }) => ({
    bus: network.buses[bus].id,
    device: device.id,
    technology: device.technology,
    count,
    priceEur: rounded(count * priceInYearEur(device, stage.firstYear, options), 2),
    distanceM: rounded(fromTransformerM[bus], 0),
    distanceShare: rounded(fromTransformerM[bus] / (fromTransformerM[bus] + toEndM[bus] || 1), 3),
    ...(options.includeSchedule && {
      schedule: { kw: precise(kw), kvar: precise(kvar), levelKwh: precise(levelKwh) },
    }),
  }));
}

function loads({ buses }: Network, { day }: Assessment): StageResult["loads"] {
  const all = buses.map(({ id }, bus) => ({
    bus: id,
    kw: precise(day.map(({ kw }) => -kw[bus])),
    kvar: precise(day.map(({ kvar }) => -kvar[bus])),
  }));
  return all.filter(({ kw, kvar }) => [...kw, ...kvar].some((value) => value !== 0));
}

function precise(values: readonly number[]): number[] {
  return values.map((value) => rounded(value, SCHEDULE_DECIMALS));
}
