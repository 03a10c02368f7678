import { listed } from "../../errors.ts";
import { unsettled } from "../context.ts";
import { type Channel, labelsOf, ownersOf, type Sheet } from "../layout/channels.ts";
import type { ColumnOption } from "./apply-options.ts";

/** Of one sheet's channels for a quantity, the best kind: energy before power, intervals before counters. */
export function bestOf(channels: readonly Channel[]): Channel[] {
  const rank = ({ unit, saysPower, saysCounter, tariff, phase }: Channel): number => {
    // A tariff or phase without a unit is still needed beside the others.
    const isUsable = unit !== undefined || tariff !== "" || phase !== "";
    return 4 * Number(!saysPower) + 2 * Number(isUsable) + Number(!saysCounter);
  };
  const best = channels.reduce((most, channel) => Math.max(most, rank(channel)), 0);
  return channels.filter((channel) => channel.isNamed || rank(channel) === best);
}

/** The channels that together give one quantity: in each sheet a total or its tariffs, or else its phases. */
export function choose(sheets: Sheet[], wanted: (channel: Channel) => boolean, option: ColumnOption): Channel[] {
  return sheets.flatMap((sheet) => {
    const candidates = bestOf(sheet.channels.filter(wanted));
    const owners = ownersOf(candidates);
    const labels = labelsOf(candidates);
    if (owners.length > labels.length) {
      throw unsettled(
        `${sheet.name} holds several homes, countries or stations.`,
        "select",
        `to one of ${listed(owners)}`,
      );
    }
    const parts = partsOf(candidates);
    const count = (keyOf: (channel: Channel) => string): number => new Set(parts.map(keyOf)).size;
    // Registers of one column have different rows, so only different columns are rivals.
    if (
      owners.length > 1 ||
      count(({ tariff, phase }) => `${tariff} ${phase}`) <
        count(({ tariff, phase, column }) => `${tariff} ${phase} ${column}`)
    ) {
      const numbered =
        labels.length < candidates.length ? candidates.map(({ label, column }) => `${column + 1}: ${label}`) : labels;
      throw unsettled(
        `${sheet.name} has several columns that could be meant: ${listed(numbered)}.`,
        option,
        "to the right one",
      );
    }
    return parts;
  });
}

/** A total and its tariffs are both kept: they check each other, and may cover different periods. */
function partsOf(channels: Channel[]): Channel[] {
  const whole = channels.filter(({ phase }) => phase === "");
  return whole.length > 0 ? whole.sort((a, b) => a.tariff.length - b.tariff.length) : channels;
}
