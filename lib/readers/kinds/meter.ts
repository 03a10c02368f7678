import type { Meter } from "../../series/kinds.ts";
import type { ReadContext } from "../context.ts";
import type { Assembled } from "../input.ts";
import type { Sheet } from "../layout/channels.ts";
import { filled } from "../signals/gap-filling.ts";
import { findGaps, reportGaps } from "../signals/gaps.ts";
import { measuredTotal } from "../signals/track.ts";
import { readFlows } from "./flows.ts";

export function readMeter(sheets: Sheet[], context: ReadContext): Assembled & { input: Meter } {
  const { timeline, imported, exported, pv } = readFlows(sheets, context);
  const gaps = findGaps([imported, exported]);
  reportGaps(gaps, timeline, sheets[0].name, context);
  const pvGaps = pv ? findGaps([pv]).count : 0;
  const keepsPv = pv && pvGaps <= Math.max(gaps.count, context.options.maxMissingShare * timeline.length);
  if (pv && !keepsPv)
    context.warn(
      `PV production is missing in ${pvGaps} intervals, and is left out. Import and export do not depend on it.`,
    );
  return {
    input: {
      kind: "meter",
      timeline,
      importKwh: filled(imported, timeline),
      exportKwh: filled(exported, timeline),
      ...(keepsPv && { pvKwh: filled(pv, timeline).map((kwh) => Math.max(kwh, 0)) }),
    },
    figures: {
      missingIntervals: gaps.count,
      importKwh: measuredTotal(imported.values),
      exportKwh: measuredTotal(exported.values),
    },
  };
}
