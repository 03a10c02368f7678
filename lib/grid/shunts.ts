import type { Warn } from "../errors.ts";
import { formatAmount } from "../format.ts";
import { sumBy } from "../numbers.ts";
import type { Network } from "./network.ts";
import { listIds } from "./topology.ts";

/** The readers make a shunt of a constant-impedance load, where no study's day shapes reach it. */
export function warnOfShuntLoads({ buses, baseKva }: Network, warn: Warn): void {
  const loaded = buses.filter((bus) => bus.shuntGPu !== 0);
  if (loaded.length === 0) return;
  const kw = baseKva * sumBy(loaded, (bus) => bus.shuntGPu);
  warn(
    `Shunts and constant-impedance loads draw ${formatAmount(kw, "kW", 1)} at ${loaded.length === 1 ? "bus" : "buses"} ` +
      `${listIds(loaded)}, day and night, and count as nobody's demand. If they are customers, make them constant power.`,
  );
}
