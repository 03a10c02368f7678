import { InputError } from "../../../errors.ts";
import { formatCount, formatNumber } from "../../../format.ts";
import { addTo, highest, scaled, sum } from "../../../numbers.ts";
import { minutesOfDay } from "../../../series/calendar.ts";
import type { Timeline } from "../../../series/timeline.ts";
import type { Context } from "../../study.ts";
import type { ShiftableLoad } from "../model/system.ts";
import { APPLIANCES, type Options } from "../options.ts";

/** The use of all participating appliances in every hour, kept within the demand of which it is a part. */
export function shiftableLoads(
  timeline: Timeline,
  demandKw: Float64Array,
  options: Options,
  context: Context,
): ShiftableLoad[] {
  const days = dailyLoads(options, timeline.length / 24);
  const totalKw = days.reduce<Float64Array>((total, day) => addTo(total, day.useKw), new Float64Array(24));
  const minutes = minutesOfDay(timeline);
  const loads = days.map((day) => ({ ...day, useKw: new Float64Array(timeline.length) }));
  let cappedHours = 0;
  for (let t = 0; t < timeline.length; t++) {
    const hour = Math.floor(minutes[t] / 60);
    const share = totalKw[hour] > demandKw[t] ? demandKw[t] / totalKw[hour] : 1;
    if (share < 1) cappedHours++;
    for (let i = 0; i < loads.length; i++) loads[i].useKw[t] = share * days[i].useKw[hour];
  }
  if (cappedHours > 0) {
    context.warn(
      `In ${formatCount(cappedHours, "hour")} the shiftable appliances would use more than the whole demand, ` +
        "so they were scaled down to it. Check households and demandShifting.",
    );
  }
  return loads;
}

/** A day's use, shortest delay first. Appliances with one delay act as one load, unless their power can run short. */
function dailyLoads({ households, demandShifting }: Options, dayCount: number): ShiftableLoad[] {
  const loads: ShiftableLoad[] = [];
  for (const name of APPLIANCES) {
    const { perHousehold, annualKwh, maxKw, delayHours, hourlyPattern } = demandShifting[name];
    const count = households * demandShifting.householdShare * perHousehold;
    if (count * annualKwh * delayHours === 0) continue;
    const eachKw = scaled(Float64Array.from(hourlyPattern), annualKwh / dayCount / sum(hourlyPattern));
    if (highest(eachKw) > maxKw) {
      throw new InputError(
        `The ${name} draws ${formatNumber(highest(eachKw), 2)} kW in its busiest hour, which is more than its maxKw. ` +
          "Raise maxKw, or lower annualKwh.",
        `options.demandShifting.${name}.maxKw`,
      );
    }
    const isLimited = highest(eachKw) * (delayHours + 1) > maxKw;
    const twin = !isLimited && loads.find((load) => load.delayHours === delayHours && load.maxKw === Infinity);
    if (twin) addTo(twin.useKw, eachKw, count);
    else loads.push({ delayHours, useKw: scaled(eachKw, count), maxKw: isLimited ? count * maxKw : Infinity });
  }
  return loads.sort((a, b) => a.delayHours - b.delayHours);
}
