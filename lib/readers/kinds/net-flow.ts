import { quote } from "../../errors.ts";
import type { Timeline } from "../../series/timeline.ts";
import { optionName, type ReadContext, unsettled } from "../context.ts";
import { paint } from "../signals/paint.ts";
import type { Signal } from "../signals/signal.ts";
import { measuredTotal, merge, type Track } from "../signals/track.ts";
import { nightKwh } from "./plausibility.ts";

/** Wide enough to let a battery export on some nights. */
const MAX_NIGHT_EXPORT_TIMES_IMPORT = 9;

export interface Directions {
  imported: Track;
  exported: Track;
}

/** One column: import, or net flow if it has both signs. */
export function signedFlows(net: Track, signals: Signal[], timeline: Timeline, context: ReadContext): Directions {
  const [signal] = signals;
  const { file, label } = signal.channel;
  const { positive } = context.options;
  // Samples shorter than the step would cancel each other within an interval.
  const part = (sign: number): Track =>
    paint({ ...signal, values: signal.values.map((value) => Math.max(sign * value, 0)) }, timeline);
  const flows = signals.length === 1 && !signal.regular ? { imported: part(1), exported: part(-1) } : split(net);
  if (positive === "export") return { imported: flows.exported, exported: flows.imported };
  if (positive || measuredTotal(flows.exported.values) === 0) return flows;
  const [importKwh, exportKwh] = [flows.imported, flows.exported].map(({ values }) => nightKwh(values, timeline));
  if (exportKwh > MAX_NIGHT_EXPORT_TIMES_IMPORT * importKwh) {
    throw unsettled(
      `${file}: ${quote(label)} is negative at night, when a home imports, so its sign seems to be reversed.`,
      "positive",
      "to export if it is, or to import if there is export at night",
    );
  }
  context.warn(
    `In ${quote(label)}, positive is read as import and negative as export. ` +
      `If it is the reverse, set ${optionName("positive")}.`,
  );
  return flows;
}

export function split(net: Track): Directions {
  return {
    imported: merge(net, net, (kwh) => Math.max(kwh, 0)),
    exported: merge(net, net, (kwh) => Math.max(0 - kwh, 0)),
  };
}
