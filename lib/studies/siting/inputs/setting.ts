import { InputError, type Warn } from "../../../errors.ts";
import { formatNumber } from "../../../format.ts";
import type { Injections } from "../../../grid/injections.ts";
import { resolveLimits } from "../../../grid/limits.ts";
import type { Network } from "../../../grid/network.ts";
import { withRatings } from "../../../grid/ratings.ts";
import { warnOfShuntLoads } from "../../../grid/shunts.ts";
import type { Prices, Profile, Table, Weather } from "../../../series/kinds.ts";
import { type Grid, gridOf } from "../model/grid.ts";
import type { Options } from "../options.ts";
import { BusFinder } from "./buses.ts";
import { typicalDays } from "./cluster.ts";
import { readDayTable } from "./day-table.ts";
import { averagedTo, type Days, stepCount } from "./days.ts";
import { demandOf } from "./demand.ts";
import { type PvTable, pvKwPerKwp, readPvTable } from "./pv.ts";
import { readYear } from "./year.ts";

const MAX_STEPS = 3072;
const MAX_BUS_STEPS = 1_000_000;

export interface Inputs {
  network: Network;
  days?: Table;
  pv?: Table;
  profile?: Profile;
  weather?: Weather;
  prices?: Prices;
}

/** The network and its year, before any PV is placed. */
export interface Setting {
  readonly grid: Grid;
  readonly buses: BusFinder;
  readonly days: Days;
  /** By step. */
  readonly demand: readonly Injections[];
  readonly pvKwPerKwp: Float64Array;
  readonly pvTable?: PvTable;
}

export function readSetting(inputs: Inputs, options: Options, warn: Warn): Setting {
  const network = withRatings(inputs.network, options.ratings, warn);
  warnOfShuntLoads(network, warn);
  const grid = gridOf(network, resolveLimits(network, options.limits), options.substationKva);
  const { minVoltagePu, maxVoltagePu } = options.limits;
  const statutory = network.buses.some(
    (bus, i) =>
      grid.limits.maxVoltagePu[i] < Infinity &&
      !((minVoltagePu ?? bus.minVoltagePu) && (maxVoltagePu ?? bus.maxVoltagePu)),
  );
  if (statutory) {
    warn(
      "Where the network file has no voltage limits, 0.9 and 1.1 pu apply. Set limits.minVoltagePu and limits.maxVoltagePu for others.",
    );
  }
  const buses = new BusFinder(network);
  const days = averagedTo(readDays(inputs, options, buses, warn), options.days.stepMinutes, warn);
  requireWithinLimits(stepCount(days), network.buses.length);
  return {
    grid,
    buses,
    days,
    demand: demandOf(network, days, warn),
    pvKwPerKwp: pvKwPerKwp(days, options.pv, warn),
    pvTable: inputs.pv && readPvTable(inputs.pv, buses, warn),
  };
}

function readDays({ days, profile, weather, prices }: Inputs, options: Options, buses: BusFinder, warn: Warn): Days {
  if (days && (profile || weather || prices)) {
    const cure = 'Leave out "days", or put the prices and weather in its columns and leave out the others.';
    throw new InputError(
      `Both typical days and a year's "profile", "weather" or "prices" are given. ${cure}`,
      "inputs.days",
    );
  }
  if (days) return readDayTable(days, buses, warn);
  if (profile && weather)
    return typicalDays(readYear({ profile, weather, prices }, buses, warn), options.days.count, warn);
  const field = profile ? "inputs.weather" : weather ? "inputs.profile" : "inputs.days";
  throw new InputError('Give typical days as the input "days", or a year as both "profile" and "weather".', field);
}

function requireWithinLimits(steps: number, busCount: number): void {
  const most = Math.min(MAX_STEPS, Math.floor(MAX_BUS_STEPS / busCount));
  if (steps <= most) return;
  throw new InputError(
    `The days have ${formatNumber(steps)} steps; on ${formatNumber(busCount)} buses the study takes ${formatNumber(most)}. ` +
      'Raise days.stepMinutes, give fewer days, or give the year as "profile" and "weather" to have it clustered.',
    "options.days.stepMinutes",
  );
}
