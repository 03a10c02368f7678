import { InputError, quote } from "../../../errors.ts";
import { annuityFactor } from "../../../finance/discounting.ts";
import type { Injections } from "../../../grid/injections.ts";
import type { Setting } from "../inputs/setting.ts";
import { pricesOf, tariffsOf } from "../inputs/tariffs.ts";
import type { Options } from "../options.ts";
import { Converter } from "./converter.ts";
import { outletKva } from "./grid.ts";
import type { Problem, SiteRange } from "./problem.ts";
import { peakKva, unitKwOf } from "./scale.ts";

/** Puts the setting, the PV at each bus and the options together. */
export function formulate(setting: Setting, pvKwp: Float64Array, options: Options): Problem {
  const { grid, days, buses, demand, pvKwPerKwp } = setting;
  const { stepsPerDay } = days;
  const base = demand.map(({ kw, kvar }, step) => ({
    kw: kw.map((value, bus) => value + pvKwp[bus] * pvKwPerKwp[step]),
    kvar,
  }));
  const hoursPerYear = pvKwPerKwp.map((_, step) => (days.weights[Math.floor(step / stepsPerDay)] * 24) / stepsPerDay);
  const annuityYears = annuityFactor(options.discountRate, options.years);
  const prices = pricesOf(days, pvKwPerKwp, options.prices);
  const ownPrices = buses.keyed(options.prices.byBus, "options.prices.byBus");
  return {
    grid,
    stepsPerDay,
    hoursPerYear,
    annuityYears,
    base,
    pvKwPerKwp,
    pvKwp,
    tariffs: tariffsOf(
      days,
      prices,
      ownPrices,
      pvKwp.length,
      hoursPerYear.map((hours) => hours * annuityYears),
    ),
    curtailment: options.curtailment,
    candidates: candidatesOf(setting, base, options.storage),
    storage: options.storage,
    converter: new Converter(options.storage.circleSides, options.storage.lossShare),
    unitKw: unitKwOf(base),
  };
}

function candidatesOf(
  { grid, buses }: Setting,
  base: readonly Injections[],
  storage: Options["storage"],
): Map<number, SiteRange> {
  const { network } = grid.flow;
  const slacks = new Set(network.slacks.map((slack) => slack.bus));
  const allowed =
    storage.buses?.map((id) => buses.require(String(id), "The option", "options.storage.buses")) ??
    [...network.buses.keys()].filter((bus) => !network.buses[bus].internal && !slacks.has(bus));
  const ownRanges = buses.keyed(storage.byBus, "options.storage.byBus");
  const [peak, outlet] = [peakKva(base), outletKva(grid)];
  const candidates = new Map<number, SiteRange>();
  for (const bus of allowed) {
    const { minKw, minKwh, maxKw = Math.max(peak, minKw), maxKwh = Infinity } = { ...storage, ...ownRanges.get(bus) };
    if (maxKw === 0) continue;
    if (minKw > maxKw || minKwh > maxKwh) {
      throw new InputError(
        `The smallest site at bus ${quote(network.buses[bus].id)} is above the largest. Lower it.`,
        "options.storage",
      );
    }
    // A converter cannot use more than its bus and the branches there take; the extra lets it run at lower losses.
    const usableKw = 1.5 * (outlet[bus] + Math.max(...base.map(({ kw, kvar }) => Math.hypot(kw[bus], kvar[bus]))));
    candidates.set(bus, { minKw, maxKw: Math.max(minKw, Math.min(maxKw, usableKw)), minKwh, maxKwh });
  }
  return candidates;
}
