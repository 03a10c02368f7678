import { InputError, quote } from "../../errors.ts";
import type { Prices } from "../../series/kinds.ts";
import type { ReadContext } from "../context.ts";
import type { Assembled } from "../input.ts";
import type { Channel, Sheet } from "../layout/channels.ts";
import { choose } from "../meaning/choose.ts";
import { anyWord, wordsOf } from "../meaning/words.ts";
import { combine } from "../signals/combine.ts";
import { describeRange, findGaps } from "../signals/gaps.ts";
import { loadSignals } from "../signals/signal.ts";
import { timelineOf } from "../signals/timeline.ts";
import { measuredTotal } from "../signals/track.ts";

const WITH_TAX = anyWord("in[ck]l\\w*, inc, all ?in, with (vat|tax)\\w*, met btw, brutto, gross, ttc, tota+l");

export function readPrices(sheets: Sheet[], context: ReadContext): Assembled & { input: Prices } {
  const bare = sheets.map((sheet) => ({ ...sheet, channels: priceChannels(sheet.channels) }));
  const channels = choose(bare, () => true, "priceColumn");
  const taxed = channels.find(includesTax);
  if (taxed)
    context.warn(
      `${quote(taxed.label)} seems to include tax. A tariff adds tax to these prices, so give bare day-ahead prices.`,
    );
  // Prices are never added, so each is a source of its own.
  const [signals] = loadSignals(
    [channels.map((channel) => ({ ...channel, owner: channel.tariff, tariff: "", phase: "" }))],
    context,
  );
  const irregular = signals.find((signal) => !signal.regular);
  if (irregular)
    throw new InputError(
      `${irregular.channel.file}: the prices are not at regular times. Give hourly or quarter-hour prices.`,
    );
  const timeline = timelineOf(signals, sheets[0].name, context);
  const track = combine(signals, timeline, context);
  const { count, longest } = findGaps([track]);
  if (count > 0) {
    context.warn(
      `${sheets[0].name}: ${count} of ${timeline.length} prices are unknown. The longest gap is ` +
        `${describeRange(longest, timeline)}. Prices are never filled in: days that lack one are left out.`,
    );
  }
  return {
    input: { kind: "prices", timeline, eurPerMwh: track.values },
    figures: { missingIntervals: count, meanEurPerMwh: measuredTotal(track.values) / (timeline.length - count) },
  };
}

/** Those without tax, if there are any. Where no column says that it is a price, one that says nothing will do. */
function priceChannels(channels: Channel[]): Channel[] {
  const prices = channels.filter(({ role }) => role === "price");
  if (prices.length === 0)
    return channels
      .filter(({ role, unit }) => role === "other" && !unit)
      .map((channel) => ({ ...channel, role: "price" }));
  return prices.every(includesTax) ? prices : prices.filter((channel) => !includesTax(channel));
}

function includesTax({ label }: Channel): boolean {
  return WITH_TAX.test(wordsOf(label));
}
