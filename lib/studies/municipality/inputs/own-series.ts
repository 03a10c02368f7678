import { InputError, namesOf } from "../../../errors.ts";
import { addTo } from "../../../numbers.ts";
import { localTime } from "../../../series/calendar.ts";
import { DEMAND_ROLES, type Profile, type ProfileColumn } from "../../../series/kinds.ts";
import { instantMs, type Timeline } from "../../../series/timeline.ts";
import type { Context } from "../../study.ts";
import { matchDates } from "./year.ts";

/** What the user measured, in place of what the model would compute. */
export interface OwnSeries {
  demandKw?: Float64Array;
  windKw?: Float64Array;
  pvKw?: Float64Array;
}

export function ownSeries(series: Profile, timeline: Timeline, context: Context): OwnSeries {
  const usable = series.columns.filter(
    ({ role, unit }) => unit === "kWh" && [...DEMAND_ROLES, "wind", "pv"].includes(role),
  );
  const unused = series.columns.filter((column) => !usable.includes(column));
  const hint = "Name the columns demand_kwh, wind_kwh and pv_kwh; a shape without a unit belongs in demandShape.";
  if (usable.length === 0) {
    throw new InputError(`The series has no demand, wind or PV, only ${namesOf(unused)}. ${hint}`, "inputs.series");
  }
  if (unused.length > 0) context.warn(`Not used from the series: ${namesOf(unused)}. ${hint}`);
  const total = (roles: readonly string[]): Float64Array | undefined => {
    const columns = usable.filter(({ role }) => roles.includes(role));
    if (columns.length === 0) return undefined;
    if (columns.length > 1) context.warn(`The columns ${namesOf(columns)} of the series are added up.`);
    return matchDates(sumOfColumns(columns, series.timeline, "series"), series.timeline, timeline);
  };
  return { demandKw: total(DEMAND_ROLES), windKw: total(["wind"]), pvKw: total(["pv"]) };
}

export function sumOfColumns(columns: readonly ProfileColumn[], timeline: Timeline, role: string): Float64Array {
  const total = new Float64Array(timeline.length);
  for (const { values } of columns) addTo(total, values);
  for (let t = 0; t < total.length; t++) {
    if (total[t] >= 0) continue;
    throw new InputError(
      `In the ${role} file, ${namesOf(columns)} is negative at ${localTime(instantMs(timeline, t), timeline.timeZone)}. ` +
        "Give demand and production apart, each as positive numbers.",
      `inputs.${role}`,
    );
  }
  return total;
}
