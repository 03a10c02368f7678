import { rounded } from "../../../format.ts";
import { addTo } from "../../../numbers.ts";
import type { Municipality } from "../inputs/municipality.ts";
import type { Schedule } from "../model/system.ts";
import type { Result } from "../result.ts";

export function hourlyFlows(
  { supply, system }: Municipality,
  schedule: Schedule,
  gridKw: Float64Array,
): Result["schedule"] {
  const list = (values: Float64Array): number[] => Array.from(values, (value) => rounded(value, 3));
  const shiftedKw = schedule.shiftedKw.reduce((total, load) => addTo(total, load), new Float64Array(gridKw.length));
  return {
    demandKw: list(addTo(system.demandKw.slice(), shiftedKw)),
    shiftedKw: list(shiftedKw),
    windKw: list(supply.wind.outputKw),
    pvKw: list(supply.pv.outputKw),
    biogasKw: list(schedule.chpKw),
    chargeKw: list(schedule.chargeKw),
    dischargeKw: list(schedule.dischargeKw),
    curtailedKw: list(addTo(schedule.netKw.slice(), gridKw, -1)),
    netKw: list(gridKw),
    storedKwh: list(schedule.storedKwh),
    gasKwh: list(schedule.gasKwh),
  };
}
