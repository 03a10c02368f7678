import { InputError, type Warn } from "../../../errors.ts";
import { formatAmount, formatCount, formatNumber } from "../../../format.ts";
import type { Injection, Network } from "../../../grid/network.ts";
import { sum } from "../../../numbers.ts";
import type { Options } from "../options.ts";

const MAX_HOMES = 20_000;
const LOW_VOLTAGE_KV = 1;

export interface Customers {
  /** The bus of each home. */
  homeBuses: number[];
  /** Loads that are not homes. They draw the file's power all day, in every stage. */
  others: Injection[];
  /** The loads that were counted by their power, if that made any of them more than one home. */
  guess: { loads: number; homes: number } | null;
}

/** Turns the loads of a network file into homes, and says how. */
export function customersOf(network: Network, options: Options["homes"], warn: Warn): Customers {
  const { buses, loads, generators } = network;
  const aboveLowVoltage = ({ bus }: Injection): boolean => (buses[bus].nominalKv ?? 0) > LOW_VOLTAGE_KV;
  const stated = (load: Injection): number | undefined => load.homes ?? (load.kw < 0 ? 0 : options.perLoad);
  const guessed = (load: Injection): number =>
    aboveLowVoltage(load) ? 0 : Math.max(1, Math.round(load.kw / options.fileKwPerHome));
  const homesAt = (load: Injection): number => stated(load) ?? guessed(load);
  checkHomeCount(sum(loads.map(homesAt)), loads.some(aboveLowVoltage));

  const unstated = loads.filter((load) => stated(load) === undefined && homesAt(load) > 0);
  const guess = { loads: unstated.length, homes: sum(unstated.map(homesAt)) };
  if (guess.loads > 0) {
    warn(
      `The file does not say how many homes there are. Its ${formatCount(guess.loads, "load")}, of ` +
        `${formatAmount(sum(unstated.map((load) => load.kw)), "kW")} together, are taken as ` +
        `${formatCount(guess.homes, "home")}, one per ${options.fileKwPerHome} kW and at least one each. ` +
        "Set homes.perLoad or homes.fileKwPerHome to change that.",
    );
  }
  if (loads.some((load) => aboveLowVoltage(load) && homesAt(load) > 0)) {
    warn("Some homes are above 1 kV, but the default prices, cables, transformers and devices are for low voltage.");
  }
  const others = loads.filter((load) => homesAt(load) === 0);
  if (others.length > 0) {
    const count = formatCount(others.length, "load");
    warn(`Not homes (negative, above 1 kV or with "homes": 0), so at the file's power all day: ${count}.`);
  }
  if (generators.length > 0) {
    const count = formatCount(generators.length, "generator");
    warn(`Left out, because the stages set how much PV there is: ${count} in the file.`);
  }
  return {
    homeBuses: loads.flatMap((load) => new Array<number>(homesAt(load)).fill(load.bus)),
    others,
    guess: guess.homes > guess.loads ? guess : null,
  };
}

function checkHomeCount(homes: number, hasLoadsAboveLowVoltage: boolean): void {
  const refusal = (message: string): InputError => new InputError(message, "inputs.network");
  if (homes === 0 && hasLoadsAboveLowVoltage) {
    throw refusal(
      "The loads of this network are above 1 kV, and this study is for the homes on a low-voltage network. Use the " +
        "siting study, or set homes.perLoad and give your own prices and equipment in upgrades and storage.devices.",
    );
  }
  if (homes === 0) throw refusal("The network has no homes. Add a load where they are.");
  if (homes > MAX_HOMES) {
    throw refusal(
      `The loads stand for ${formatNumber(homes)} homes, and this study takes ${formatNumber(MAX_HOMES)}. ` +
        "Check homes.perLoad and homes.fileKwPerHome, or make a batch with a file per transformer.",
    );
  }
}
