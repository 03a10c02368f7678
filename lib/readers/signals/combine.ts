import { InputError, quote } from "../../errors.ts";
import { localTime } from "../../series/calendar.ts";
import { instantMs, type Timeline } from "../../series/timeline.ts";
import { optionName, type ReadContext } from "../context.ts";
import { groupBy } from "../group-by.ts";
import { paint } from "./paint.ts";
import type { Layer, Signal } from "./signal.ts";
import { addTariffs } from "./tariffs.ts";
import { addTracks, merge, type Track } from "./track.ts";

/** Two files agree if they differ by no more than their rounding. */
const ROUNDING = 0.0011;
/** Files with different steps, and a total and its tariffs, agree if their totals are this close. */
const TOTAL_TOLERANCE = 0.01;

/** One quantity from its signals: tariffs and phases are added, and files that give the same thing are overlaid. */
export function combine(signals: readonly Signal[], timeline: Timeline, context: ReadContext): Track {
  if (signals.length === 0) return { values: new Float64Array(timeline.length).fill(Number.NaN) };
  const overlaid = (groups: Signal[][], trackOf: (group: Signal[]) => Track): Track =>
    overlay(
      groups.map((group) => ({ signal: group[0], track: trackOf(group) })),
      timeline,
      context,
    );
  const ofTariff = (group: Signal[]): Track =>
    overlaid(
      group.map((signal) => [signal]),
      ([signal]) => paint(signal, timeline),
    );
  const ofPhase = (group: Signal[]): Track => {
    const tariffs = groupBy(group, ({ channel }) => channel.tariff);
    return addTariffs(
      tariffs.map((own) => ({ signal: own[0], track: ofTariff(own) })),
      timeline,
      context,
    );
  };
  const ofSource = (group: Signal[]): Track =>
    groupBy(group, ({ channel }) => channel.phase)
      .map(ofPhase)
      .reduce(addTracks);
  const sourceOf = ({ channel }: Signal): string =>
    [channel.vendor.name, channel.owner, !channel.tariff, !channel.phase].join();
  return overlaid(groupBy(signals, sourceOf), ofSource);
}

/** Where layers overlap they must agree, and the one with the finer step counts. */
function overlay(layers: Layer[], timeline: Timeline, context: ReadContext): Track {
  const [top, ...below] = layers.sort((a, b) => a.signal.stepMs - b.signal.stepMs);
  return below.reduce((track, layer) => {
    const [a, b] = [track.values, layer.track.values];
    const sameStep = layer.signal.stepMs === top.signal.stepMs;
    let [first, difference, size] = [-1, 0, 0];
    for (let i = 0; i < a.length; i++) {
      if (Number.isNaN(a[i] - b[i]) || track.estimated?.[i] || layer.track.estimated?.[i]) continue;
      if (first < 0 && Math.abs(a[i] - b[i]) > ROUNDING) first = i;
      difference += a[i] - b[i];
      size += Math.abs(a[i]);
    }
    const [one, other] = [top, layer].map(({ signal: { channel } }) => `${quote(channel.label)} in ${channel.file}`);
    const sameFile = top.signal.channel.file === layer.signal.channel.file;
    if (first >= 0 && ((sameStep && !sameFile) || Math.abs(difference) > TOTAL_TOLERANCE * size)) {
      const time = localTime(instantMs(timeline, first), timeline.timeZone);
      const cure = sameFile
        ? `Name the columns to read in ${optionName("importColumn")} and the like`
        : "Leave out one of them";
      throw new InputError(`${one} and ${other} conflict: both cover ${time}, with different values. ${cure}.`);
    }
    if (first >= 0 && !sameStep)
      context.warn(`${one} overlaps ${other}. The first, with the finer step, is used there.`);
    return merge(track, layer.track, (x, y) => (Number.isNaN(x) ? y : x));
  }, top.track);
}
