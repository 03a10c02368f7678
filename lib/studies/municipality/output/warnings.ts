import { formatPercent } from "../../../format.ts";
import { sum } from "../../../numbers.ts";
import type { Context } from "../../study.ts";
import type { Schedule, System } from "../model/system.ts";
import { type Options, optionsSchema, TECHNOLOGIES } from "../options.ts";

const DEFAULTS = optionsSchema.parse({});
const NOTABLE_SHARE_OF_DEMAND = 0.01;

export function warnOfUnusedOptions(options: Options, context: Context): void {
  for (const technology of TECHNOLOGIES) {
    const isSet = JSON.stringify(options[technology]) !== JSON.stringify(DEFAULTS[technology]);
    if (isSet && !options.meritOrder.includes(technology)) {
      context.warn(`The options under ${technology} have no effect, because meritOrder does not name ${technology}.`);
    }
  }
  const { productionShare, demandShare } = options.peakShaving;
  if (options.dispatch === "optimal" && productionShare + demandShare > 0) {
    context.warn(
      "The optimal dispatch needs no set points: peakShaving only affects the rules that it is compared with.",
    );
  }
}

/** What the stores hold at the start is free, and flatters the year if they do not hold it again at the end. */
export function warnOfDrainedStores({ battery, biogas, demandKw }: System, schedule: Schedule, context: Context): void {
  const last = demandKw.length - 1;
  const drained = {
    storage: (battery?.startKwh ?? 0) - schedule.storedKwh[last],
    biogas: (biogas?.startKwh ?? 0) - schedule.gasKwh[last],
  };
  for (const [technology, kwh] of Object.entries(drained)) {
    const share = kwh / sum(demandKw);
    if (share <= NOTABLE_SHARE_OF_DEMAND) continue;
    context.warn(
      `What is stored at the start and not replaced counts as local energy, and is ${formatPercent(share, 1)} of the ` +
        `demand. Lower ${technology}.startShare for a year that can be repeated.`,
    );
  }
}
