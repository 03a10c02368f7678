import { InputError, namesOf, quote } from "../../../errors.ts";
import { formatNumber } from "../../../format.ts";
import { highest, scaled, sum } from "../../../numbers.ts";
import { DEMAND_ROLES, type Profile, type ProfileColumn } from "../../../series/kinds.ts";
import type { Timeline } from "../../../series/timeline.ts";
import { syntheticDemandShape } from "../../../synthetic/demand.ts";
import type { Context } from "../../study.ts";
import type { Options } from "../options.ts";
import { sumOfColumns } from "./own-series.ts";
import { hourly, matchDates } from "./year.ts";

/** The standard Dutch profile of households peaks at twice its mean. */
const MAX_USUAL_PEAK_OVER_MEAN = 6;

/** Equation 4: the households' yearly demand, spread by a shape. */
export function householdDemandKw(
  shape: Profile | undefined,
  timeline: Timeline,
  options: Options,
  context: Context,
): Float64Array {
  if (!shape) context.warn("No demandShape was given, so demand follows a generated shape of Dutch homes.");
  const weights = shape ? shapeOn(timeline, shape, options, context) : syntheticDemandShape(timeline);
  const total = sum(weights);
  if (total === 0)
    throw new InputError("The demand shape is zero all year. Give one with demand.", "inputs.demandShape");
  const peakOverMean = (highest(weights) * weights.length) / total;
  if (peakOverMean > MAX_USUAL_PEAK_OVER_MEAN) {
    context.warn(
      `The demand shape peaks at ${formatNumber(peakOverMean)} times its mean, as a single home does. All households ` +
        "then peak at once, which overstates the load. Give the shape of many homes.",
    );
  }
  return scaled(weights, (options.households * options.demandKwhPerHousehold) / total);
}

function shapeOn(timeline: Timeline, given: Profile, options: Options, context: Context): Float64Array {
  const columns = demandColumns(given.columns, options.demandColumn);
  if (given.columns.length > 1 && options.demandColumn === undefined) {
    context.warn(`The demand shape is taken from ${namesOf(columns)}. Set demandColumn to choose another column.`);
  }
  const shape = hourly({ ...given, columns }, "demandShape");
  return matchDates(sumOfColumns(shape.columns, shape.timeline, "demandShape"), shape.timeline, timeline);
}

/** Energies can be added up; fractions cannot, because each sums to 1 whatever its size. */
function demandColumns(columns: readonly ProfileColumn[], name: string | undefined): ProfileColumn[] {
  if (name !== undefined) {
    const named = columns.find((column) => [column.name, `${column.name}_${column.unit}`.toLowerCase()].includes(name));
    if (named) return [named];
    throw new InputError(
      `The demand shape has no column ${quote(name)}. Choose from ${namesOf(columns)}.`,
      "options.demandColumn",
    );
  }
  const energies = columns.filter(({ role, unit }) => unit === "kWh" && DEMAND_ROLES.includes(role));
  if (energies.length > 0) return energies;
  const single = ["demand", "conventional", "other", "import"].flatMap((role) =>
    columns.filter((c) => c.role === role),
  );
  if (single.length > 0) return [single[0]];
  throw new InputError(
    `The demand shape has no column of household demand, only ${namesOf(columns)}. Name one in demandColumn.`,
    "inputs.demandShape",
  );
}
