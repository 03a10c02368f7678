import { InputError, quote } from "../../errors.ts";
import { formatNumber, rounded } from "../../format.ts";
import type { Network } from "../../grid/network.ts";
import { withRatings } from "../../grid/ratings.ts";
import { warnOfShuntLoads } from "../../grid/shunts.ts";
import { sum } from "../../numbers.ts";
import type { Table } from "../../series/kinds.ts";
import type { Context } from "../study.ts";
import { withLengths } from "./inputs/cable-routes.ts";
import { customersOf } from "./inputs/homes.ts";
import { dayShapes } from "./inputs/shapes.ts";
import { buildStages, simultaneity } from "./inputs/stages.ts";
import { assessStages } from "./model/assess.ts";
import { countViolations, gridOf } from "./model/replay.ts";
import { decide, storageCostsEur } from "./money/decision.ts";
import { restsOnUnsettledStage } from "./money/doubt.ts";
import { fallingPrices, sensitivities } from "./money/sensitivities.ts";
import type { Options } from "./options.ts";
import { decisionResult, upgradesResult } from "./output/decision.ts";
import { decidingStage, drawing, storageOverview } from "./output/overview.ts";
import { recommendation } from "./output/recommendation.ts";
import { stageResult } from "./output/stage.ts";
import type { Result } from "./result.ts";
import { namedSites } from "./storage/sites.ts";
import { upgradeProgramme } from "./upgrades/programme.ts";

const MAX_BUSES = 1200;
const MAX_BRANCHES = 1500;
/** Of the time given, the part kept for the last replay and the result. */
const RESERVED_SHARE = 0.05;

export interface Inputs {
  network: Network;
  shapes?: Table;
}

export async function evaluate(
  inputs: Inputs,
  options: Options,
  { warn, deadlineMs: dueMs }: Context,
): Promise<Result> {
  const deadlineMs =
    Date.now() + (1 - RESERVED_SHARE) * Math.min(dueMs - Date.now(), 1000 * options.search.timeLimitSeconds);
  checkInputs(inputs.network, options);
  const given = withLengths(
    withRatings(inputs.network, options.ratings, warn),
    options.upgrades.existingOhmPerKm,
    warn,
  );
  const customers = customersOf(given, options.homes, warn);
  warnOfShuntLoads(given, warn);
  // A generator without its output must not go on holding a voltage, with reactive power that nothing limits.
  const network = { ...given, generators: [] };
  const grid = gridOf(network, options.limits);
  const { shapes, assumed } = dayShapes(inputs.shapes, warn);
  const stages = buildStages(network, customers, shapes, options);

  const programme = await upgradeProgramme(network, stages, options, deadlineMs);
  const upgradePlans = programme.filter(({ upgrades }) => upgrades.size > 0).length;
  const hurried = upgradePlans > 0 && Date.now() > deadlineMs;
  if (hurried) warn("Time ran out (search.timeLimitSeconds), so the upgrades hold but may be more than is needed.");
  const assessed = await assessStages(grid, stages, programme, options, { warn, deadlineMs });
  const decision = decide(assessed, options);

  const verdict = decisionResult(assessed, decision);
  const costsEur = storageCostsEur(assessed, options);
  const stageResults = assessed.map((stage, index) => stageResult(network, stage, costsEur[index], options));
  const factors = simultaneity(options.homes, shapes);
  const facts = {
    ...verdict,
    provisional: hurried || restsOnUnsettledStage(assessed, options),
    homes: customers.homeBuses.length,
    guessedHomes: customers.guess,
    simultaneity: { heatPump: rounded(factors.heatPump, 4), car: rounded(factors.car, 4) },
    shapesAssumed: assumed,
    stages: stageResults,
    upgrades: upgradesResult(assessed, decision),
    storage: storageOverview(stageResults),
    sensitivities: sensitivities(assessed, decision, options),
    fallingPrices: fallingPrices(assessed, options),
    acCheck: {
      violations: sum(assessed.map(({ after = [], upgrade }) => countViolations(after) + upgrade.violations)),
      storagePlans: assessed.filter(({ after }) => after).length,
      upgradePlans,
    },
    drawing: drawing(network, assessed, decidingStage(assessed, verdict)),
  };
  return { recommendation: recommendation(facts), ...facts };
}

/** Refuses at once what would otherwise fail only in a late stage. */
function checkInputs(network: Network, { storage }: Options): void {
  const { buses, branches } = network;
  if (buses.length > MAX_BUSES || branches.length > MAX_BRANCHES) {
    throw new InputError(
      `The network has ${formatNumber(buses.length)} buses and ${formatNumber(branches.length)} branches; this study ` +
        `takes ${formatNumber(MAX_BUSES)} and ${formatNumber(MAX_BRANCHES)}. Make a batch with a file per transformer.`,
      "inputs.network",
    );
  }
  namedSites(network, storage.buses);
  const twice = storage.devices.find(({ id }, index) => storage.devices.findIndex((other) => other.id === id) < index);
  if (twice) {
    throw new InputError(`Two devices are called ${quote(twice.id)}. Give each its own id.`, "options.storage.devices");
  }
}
