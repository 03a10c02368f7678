import { quote } from "../../errors.ts";
import { stepHours, type Timeline } from "../../series/timeline.ts";
import type { ReadContext } from "../context.ts";
import { describeRange, longestRun } from "./gaps.ts";
import type { Layer } from "./signal.ts";
import { merge, type Track } from "./track.ts";

/** A logger that writes on change is silent about the day tariff for a long weekend. Others miss a reading or so. */
const [IDLE_HOURS, MISSED_HOURS] = [4 * 24, 1];

/** One tariff runs at a time, so the sum is unknown only where all are. */
export function addTariffs(tariffs: readonly Layer[], timeline: Timeline, context: ReadContext): Track {
  const total = tariffs
    .map(({ track }) => track)
    .reduce((a, b) => merge(a, b, (x, y) => (Number.isNaN(x) ? y : Number.isNaN(y) ? x : x + y)));
  if (tariffs.length > 1) for (const tariff of tariffs) warnOfSilence(tariff, total, timeline, context);
  return total;
}

/** Before its first reading and after its last, nothing shows whether a counter stood still. */
function warnOfSilence({ signal, track }: Layer, total: Track, timeline: Timeline, context: ReadContext): void {
  if (!signal.gaps || !track.values.includes(Number.NaN)) return;
  const { file, label, vendor } = signal.channel;
  const silence = longestRun(timeline.length, (i) => Number.isNaN(track.values[i]) && !Number.isNaN(total.values[i]));
  if ((silence.to - silence.from) * stepHours(timeline) <= (vendor.omitsIdle ? IDLE_HOURS : MISSED_HOURS)) return;
  context.warn(
    `${file}: the counter ${quote(label)} has no readings from ${describeRange(silence, timeline)}, and is taken to ` +
      "stand still there. If it did not, that energy is missing: remove those rows, or give a complete file.",
  );
}
