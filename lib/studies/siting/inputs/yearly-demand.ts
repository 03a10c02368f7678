import { addTo, highest, sum, sumBy } from "../../../numbers.ts";
import { type Days, stepCount } from "./days.ts";

/**
 * A medoid is a quiet day, so typical days hold too little of a spiky demand. This scales the loads of the ordinary days
 * by one factor towards the year's total, but never past the year's peak: no day may be harder than the real ones.
 */
export function withYearlyDemand(typical: Days, year: Days, isOrdinary: (day: number) => boolean): Days {
  const { stepsPerDay } = typical;
  const [own, whole] = [typical, year].map(totalLoadOf);
  const dayOf = (values: Float64Array, day: number) => values.subarray(day * stepsPerDay, (day + 1) * stepsPerDay);
  const yearly = ({ weights }: Days, values: Float64Array): number =>
    sumBy(weights, (weight, day) => weight * sum(dayOf(values, day)));
  const onOrdinaryDays = (values: Float64Array, factor: number, otherwise: number): Float64Array =>
    values.map((value, step) => value * (isOrdinary(Math.floor(step / stepsPerDay)) ? factor : otherwise));

  const ordinary = onOrdinaryDays(own, 1, 0);
  const wanted = 1 + (yearly(year, whole) - yearly(typical, own)) / yearly(typical, ordinary);
  const factor = Math.min(wanted, highest(whole) / highest(ordinary));
  if (!(factor > 0 && Number.isFinite(factor))) return typical;
  const { loadShape } = typical.shared;
  return {
    ...typical,
    shared: { ...typical.shared, ...(loadShape && { loadShape: onOrdinaryDays(loadShape, factor, 1) }) },
    series: typical.series.map((one) =>
      one.role === "load" ? { ...one, values: onOrdinaryDays(one.values, factor, 1) } : one,
    ),
  };
}

function totalLoadOf(days: Days): Float64Array {
  const total = days.shared.loadShape?.slice() ?? new Float64Array(stepCount(days));
  for (const { role, part, values } of days.series) if (role === "load" && part === "kw") addTo(total, values);
  return total;
}
