import { isoInstant } from "../../series/timeline.ts";
import type { Context } from "../study.ts";
import { type Municipality, municipalityOf } from "./inputs/municipality.ts";
import type { Inputs } from "./inputs/roles.ts";
import { dispatch } from "./model/dispatch.ts";
import type { Options } from "./options.ts";
import { costsOf } from "./output/costs.ts";
import { energyOf, unbalancedOf } from "./output/energy.ts";
import { gridKwOf, loadDurationKw, loadOf, YEAR_SHARES } from "./output/load.ts";
import { hourlyFlows } from "./output/schedule.ts";
import { warnOfDrainedStores, warnOfUnusedOptions } from "./output/warnings.ts";
import type { Result } from "./result.ts";

export async function evaluate(inputs: Inputs, options: Options, context: Context): Promise<Result> {
  warnOfUnusedOptions(options, context);
  const municipality = municipalityOf(inputs, options, context);
  const { timeline, system } = municipality;
  const { schedule, optimality } = await dispatch(system, options, context);
  warnOfDrainedStores(system, schedule, context);
  const gridKw = gridKwOf(system, schedule.netKw);
  const energy = energyOf(municipality, schedule);
  const load = loadOf(system, gridKw, options);
  return {
    start: isoInstant(timeline.startMs),
    hours: timeline.length,
    capacity: capacityOf(municipality),
    ...energy,
    ...load,
    ...costsOf(system, energy, load, options),
    unbalanced: unbalancedOf(municipality),
    optimality,
    netLoadDuration: {
      yearShare: [...YEAR_SHARES],
      netKw: loadDurationKw(gridKw),
      unbalancedKw: loadDurationKw(system.netKw),
    },
    ...(options.includeSchedule && { schedule: hourlyFlows(municipality, schedule, gridKw) }),
  };
}

function capacityOf({ supply, system: { battery, biogas } }: Municipality): Result["capacity"] {
  return {
    windKw: supply.wind.installedKw,
    pvKw: supply.pv.installedKw,
    chpKw: biogas?.chpKw ?? 0,
    gasStoreKwh: biogas?.storeKwh ?? 0,
    storageKwh: battery?.capacityKwh ?? 0,
    storageChargeKw: battery?.chargeKw ?? 0,
    storageDischargeKw: battery?.dischargeKw ?? 0,
  };
}
