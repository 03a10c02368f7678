import { InputError, listed, quote } from "../../errors.ts";
import type { Timeline } from "../../series/timeline.ts";
import { optionName, ReadContext, unsettled } from "../context.ts";
import { type Channel, labelsOf, type Sheet } from "../layout/channels.ts";
import { combine } from "../signals/combine.ts";
import { loadSignals } from "../signals/signal.ts";
import type { Track } from "../signals/track.ts";
import { isFlow } from "./flow-channels.ts";

/** The sun is down for more of the time than this. */
const LEAST_IDLE_SHARE = 0.25;
/** More than clocks and rounding can put an appliance beyond the meter. */
const LEAST_BEYOND_SHARE = 0.25;
/** A meter has few registers, and each that is examined costs as much as one that is read. */
const MAX_EXAMINED = 12;

/** The channels that may hold something, but are not among those `chosen`. */
export function unreadChannels(sheets: Sheet[], chosen: Channel[]): Channel[] {
  const read = new Set(labelsOf(chosen));
  return sheets.flatMap(({ channels }) => channels.filter(({ label, role }) => !read.has(label) && role !== "ignored"));
}

/** In a meter without export, an unread column may be that export. It is refused if its values say so too. */
export function doubtMissingExport(
  unread: Channel[],
  taken: { channel: Channel; track: Track; timeline: Timeline },
  context: ReadContext,
): void {
  const { unit, importColumn, demandColumn } = context.options;
  const { file, label, vendor } = taken.channel;
  const mayLackUnit = unit !== undefined || vendor.unitFromSize;
  const doubtful = unread.filter((channel) => isFlow(channel, "other", "export") && (mayLackUnit || channel.unit));
  if (doubtful.length === 0) return;
  const examined = (importColumn ?? demandColumn) ? [] : doubtful.slice(0, MAX_EXAMINED);
  const outflow = examined.find((channel) => isOutflow(valuesOf(channel, taken.timeline, context), taken.track.values));
  if (outflow) {
    throw unsettled(
      `${outflow.file}: ${quote(outflow.label)} is no part of ${quote(label)} and is often zero, like export or PV.`,
      "exportColumn",
      `or ${optionName("pvColumn")} to it if it is either, and in any case ${optionName("importColumn")} or ` +
        `${optionName("demandColumn")} to ${quote(label)}`,
    );
  }
  context.warn(
    `${file} is read without export. If ${listed(labelsOf(doubtful))} is export, set ${optionName("exportColumn")}.`,
  );
}

/** Empty for a column that cannot be read. Its notes and warnings are of no interest, since it is not used. */
function valuesOf(channel: Channel, timeline: Timeline, { options }: ReadContext): Float64Array {
  const quiet = new ReadContext(options, true);
  try {
    return combine(loadSignals([[channel]], quiet)[0], timeline, quiet).values;
  } catch (error) {
    if (error instanceof InputError) return new Float64Array();
    throw error;
  }
}

/** An appliance or a copy of the meter stays within what is taken, and a code or a temperature is seldom zero. */
function isOutflow(kwh: Float64Array, takenKwh: Float64Array): boolean {
  let [idle, totalKwh, beyondKwh] = [0, 0, 0];
  for (let i = 0; i < kwh.length; i++) {
    const flowKwh = Math.abs(kwh[i]) || 0;
    if (flowKwh === 0) idle++;
    totalKwh += flowKwh;
    beyondKwh += Math.max(flowKwh - takenKwh[i], 0) || 0;
  }
  return idle >= LEAST_IDLE_SHARE * kwh.length && beyondKwh > LEAST_BEYOND_SHARE * totalKwh;
}
