import { InputError, listed, quote } from "../../errors.ts";
import type { Timeline } from "../../series/timeline.ts";
import { optionName, type ReadContext } from "../context.ts";
import { labelsOf, type Sheet } from "../layout/channels.ts";
import { combine } from "../signals/combine.ts";
import { describeRange } from "../signals/gaps.ts";
import { loadSignals, type Signal } from "../signals/signal.ts";
import { timelineOf } from "../signals/timeline.ts";
import { addTracks, measuredTotal, merge, type Track } from "../signals/track.ts";
import { chooseFlows, type FlowChannels } from "./flow-channels.ts";
import { type Directions, signedFlows, split } from "./net-flow.ts";
import { doubtMissingExport, unreadChannels } from "./unread-columns.ts";

/** A column with no zero and this share of blanks leaves its zeros blank. */
const IDLE_BLANK_SHARE = 0.1;
/** Demand falls short of the PV that is not exported by no more than rounding; import does by much more. */
const MAX_SHORTFALL_SHARE = 0.02;
/** Of a column's flow, this much goes one way. An inverter's use at night is the rest. */
const MIN_ONE_WAY_SHARE = 0.8;

/** What passed the connection, before gaps are filled. */
export interface Flows extends Directions {
  timeline: Timeline;
  pv?: Track;
}

export function readFlows(sheets: Sheet[], context: ReadContext): Flows {
  const chosen = chooseFlows(sheets, context);
  const [taking, exporting, producing] = loadFlows(chosen, context);
  const unread = unreadChannels(sheets, [...chosen.taken, ...chosen.exported, ...chosen.pv]);
  if (unread.length > 0) context.note(`Not used: ${listed(labelsOf(unread))}.`);
  const usesPv = chosen.mayBeDemand && producing.length > 0;
  const timeline = timelineOf([...taking, ...exporting, ...(usesPv ? producing : [])], sheets[0].name, context);
  const written = combine(taking, timeline, context);
  const isOneWay = exporting.length > 0 || usesPv;
  const taken = isOneWay ? asPositive(written, taking[0], context) : written;
  const [exported, pv] = [exporting, producing].map((signals) =>
    signals.length > 0
      ? withIdleZeros(asPositive(combine(signals, timeline, context), signals[0], context), taken, 0, signals[0])
      : undefined,
  );

  if (exported) {
    const imported =
      usesPv && pv
        ? importBesidePv(taken, pv, exported, taking[0], context)
        : withIdleZeros(taken, exported, Number.MIN_VALUE, taking[0]);
    if (exporting[0].channel.file === taking[0].channel.file)
      zeroBeforeFirstExport(exported, imported, timeline, context);
    return { timeline, pv, ...withoutNegatives(imported, exported, taking[0], context) };
  }
  if (usesPv && pv) {
    context.note("Import and export are what is left of demand and PV in each interval.");
    return { timeline, pv, ...split(merge(taken, pv, (demand, produced) => demand - produced)) };
  }
  const flows = signedFlows(taken, taking, timeline, context);
  if (measuredTotal(flows.exported.values) === 0) {
    const [{ channel }] = taking;
    context.note("There is no export.");
    doubtMissingExport(unread, { channel, track: flows.imported, timeline }, context);
    const cure = `If ${quote(channel.label)} is all demand, set ${optionName("demandColumn")}`;
    if (pv) context.warn(`${channel.file} has PV but no export. ${cure}.`);
  }
  return { timeline, pv, ...flows };
}

/** What is taken, exported and produced. Only the first may not be empty. */
function loadFlows({ taken, exported, pv }: FlowChannels, context: ReadContext): Signal[][] {
  const quantities = [taken, exported, pv];
  const signals = loadSignals(quantities, context);
  if (taken.length > 0 && signals[0].length === 0) {
    throw new InputError(`${taken[0].file} holds no data: ${quote(taken[0].label)} is empty. Download it again.`);
  }
  for (const [k, channels] of quantities.entries()) {
    const filled = new Set(signals[k].map(({ channel }) => channel.label));
    for (const { file, label } of channels) {
      if (!filled.has(label)) context.warn(`${file}: ${quote(label)} is empty, and is read as zero.`);
    }
  }
  return signals;
}

/** A flow that goes one way is positive, also where a file counts it negative. */
function asPositive(track: Track, { channel }: Signal, context: ReadContext): Track {
  const totalKwh = measuredTotal(track.values);
  if (totalKwh >= 0 || -totalKwh < MIN_ONE_WAY_SHARE * measuredTotal(track.values.map(Math.abs))) return track;
  context.note(`${quote(channel.label)} is written as negative numbers, and is read as positive.`);
  return merge(track, track, (kwh) => 0 - kwh);
}

/** Reads a blank as zero where `other` is at least `otherAtLeast`, if the file leaves its zeros blank. */
function withIdleZeros(track: Track, other: Track, otherAtLeast: number, { channel }: Signal): Track {
  const { values } = track;
  if (!values.includes(Number.NaN)) return track;
  const blanks = values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  const [first, last] = [values.findIndex(Number.isFinite), values.findLastIndex(Number.isFinite)];
  const inner = blanks - first - (values.length - 1 - last);
  const leavesZerosBlank = !values.includes(0) && inner >= IDLE_BLANK_SHARE * values.length;
  if (!channel.vendor.omitsIdle && !leavesZerosBlank) return track;
  return { ...track, values: values.map((kwh, i) => (Number.isNaN(kwh) && other.values[i] >= otherAtLeast ? 0 : kwh)) };
}

/** Beside PV and export, "consumption" is all demand if it covers the PV that stayed in the home, and else import. */
function importBesidePv(taken: Track, pv: Track, exported: Track, { channel }: Signal, context: ReadContext): Track {
  const balance = addTracks(
    merge(taken, pv, (demand, produced) => demand - produced),
    exported,
  );
  const { imported, exported: shortfall } = split(balance);
  const isDemand = measuredTotal(shortfall.values) <= MAX_SHORTFALL_SHARE * measuredTotal(pv.values);
  const other = optionName(isDemand ? "importColumn" : "demandColumn");
  context.warn(
    `${quote(channel.label)} is read as ${isDemand ? "all demand" : "import"}, which fits the PV and the export. ` +
      `If it is not, set ${other}.`,
  );
  return isDemand ? imported : taken;
}

/** Export starts to be listed when the panels are installed. */
function zeroBeforeFirstExport(exported: Track, imported: Track, timeline: Timeline, context: ReadContext): void {
  const to = exported.values.findIndex(Number.isFinite);
  if (to * timeline.stepMinutes < 24 * 60) return;
  for (let i = 0; i < to; i++) if (!Number.isNaN(imported.values[i])) exported.values[i] = 0;
  context.warn(`Export is not listed from ${describeRange({ from: 0, to }, timeline)}, and is read as zero there.`);
}

/** A negative amount flowed the other way. */
function withoutNegatives(imported: Track, exported: Track, { channel }: Signal, context: ReadContext): Directions {
  let negatives = 0;
  for (let i = 0; i < imported.values.length; i++) if (imported.values[i] < 0 || exported.values[i] < 0) negatives++;
  if (negatives === 0) return { imported, exported };
  context.warn(
    `${channel.file} has negative import or export in ${negatives} of its intervals. ` +
      "It is counted as flow in the other direction.",
  );
  const forward = (own: number, other: number): number => Math.max(own, 0) + (other < 0 ? -other : 0);
  return { imported: merge(imported, exported, forward), exported: merge(exported, imported, forward) };
}
