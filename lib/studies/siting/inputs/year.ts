import { InputError, listed, quote, type Warn } from "../../../errors.ts";
import { highest } from "../../../numbers.ts";
import { describePeriod, isoDate, localDays } from "../../../series/calendar.ts";
import type { Prices, Profile, Weather } from "../../../series/kinds.ts";
import { replay } from "../../../series/replay.ts";
import { project, type Series, slice } from "../../../series/resample.ts";
import { endMs, MINUTE_MS, MINUTES_PER_DAY, stepHours } from "../../../series/timeline.ts";
import { type BusFinder, parseBusColumn } from "./buses.ts";
import { type BusSeries, type Days, mapColumns, weighedToYear } from "./days.ts";

const SHORTEST_YEAR_DAYS = 330;
const NOT_DEMAND = new Set(["pv", "wind", "export"]);

export interface Year {
  profile: Profile;
  weather: Weather;
  prices?: Prices;
}

/** Every day of 24 hours that all the series cover, on the profile's steps. */
export function readYear(year: Year, buses: BusFinder, warn: Warn): Days {
  const weather = onPeriodOf(year.profile, year.weather, warn);
  const prices = year.prices && onPeriodOf(year.profile, year.prices, warn);
  const profile = within(year.profile, prices ? [weather, prices] : [weather]);
  const { timeline } = profile;
  const stepsPerDay = MINUTES_PER_DAY / timeline.stepMinutes;
  const { irradianceWPerM2, temperatureC } = project(weather, timeline);
  if (!irradianceWPerM2) throw new InputError("The weather has no irradiance, which PV needs.", "inputs.weather");
  const exportEurPerMwh = prices && project(prices, timeline).eurPerMwh;

  const whole = localDays(timeline).filter(({ from, to, whole }) => whole && to - from === stepsPerDay);
  const usable = whole.filter(({ from, to }) => !exportEurPerMwh?.subarray(from, to).some(Number.isNaN));
  if (usable.length === 0 || stepsPerDay < 2) {
    throw new InputError(
      "The profile, weather and prices share no whole day in steps of hours or minutes.",
      "inputs.profile",
    );
  }
  if (usable.length < whole.length) warn(`${whole.length - usable.length} days with unknown prices are left out.`);
  if (usable.length < SHORTEST_YEAR_DAYS) {
    warn(
      `Only ${usable.length} days (${describePeriod(timeline)}) stand for the whole year, so seasons may be missing.`,
    );
  }
  const { series, loadShape } = readColumns(profile, buses, warn);
  const days = {
    names: usable.map((day) => isoDate(day.epochDay)),
    weights: weighedToYear(usable.map(() => 1)),
    stepsPerDay,
    shared: { irradianceWPerM2, temperatureC, exportEurPerMwh, loadShape },
    series,
  };
  return mapColumns(days, (values) => {
    const kept = new Float64Array(usable.length * stepsPerDay);
    for (const [i, { from, to }] of usable.entries()) kept.set(values.subarray(from, to), i * stepsPerDay);
    return kept;
  });
}

/** A series that mostly lies in another period is moved by date. */
function onPeriodOf<S extends Series>({ timeline }: Profile, series: S, warn: Warn): S {
  const own = series.timeline;
  const sharedMs = Math.min(endMs(timeline), endMs(own)) - Math.max(timeline.startMs, own.startMs);
  const shorterMs = Math.min(endMs(timeline) - timeline.startMs, endMs(own) - own.startMs);
  return sharedMs >= 0.9 * shorterMs ? series : replay(series, timeline, warn);
}

function within(profile: Profile, others: Series[]): Profile {
  const { startMs, stepMinutes, length } = profile.timeline;
  const indexAt = (utcMs: number): number => (utcMs - startMs) / (stepMinutes * MINUTE_MS);
  const from = Math.max(0, ...others.map(({ timeline }) => Math.ceil(indexAt(timeline.startMs))));
  const to = Math.min(length, ...others.map(({ timeline }) => Math.floor(indexAt(endMs(timeline)))));
  return slice(profile, from, Math.max(from, to));
}

/** Columns per bus where there are any; otherwise all demand together, as a shape with its peak at 1. */
function readColumns(
  { columns, timeline }: Profile,
  buses: BusFinder,
  warn: Warn,
): { series: BusSeries[]; loadShape?: Float64Array } {
  const named = columns.map((column) => (column.unit === "fraction" ? undefined : parseBusColumn(column.name)));
  const perBus = named.some((one) => one && buses.find(one.id) !== undefined);
  const used = columns.filter(({ role, unit }, i) => (perBus ? named[i] : unit !== "kvarh" && !NOT_DEMAND.has(role)));
  const unused = columns.filter((column) => !used.includes(column)).map(({ name }) => name);
  if (unused.length > 0) warn(`Columns of the profile that are not used: ${listed(unused)}.`);
  if (perBus) {
    const series = columns.flatMap(({ name, unit, values }, i): BusSeries[] => {
      if (!named[i]) return [];
      const bus = buses.require(named[i].id, `The column ${quote(name)} of the profile`, "inputs.profile");
      const part = unit === "kvarh" ? "kvar" : "kw";
      return [{ bus, role: named[i].role, part, values: values.map((energy) => energy / stepHours(timeline)) }];
    });
    return { series };
  }
  const total = Float64Array.from({ length: timeline.length }, (_, i) =>
    used.reduce((sum, { values }) => sum + values[i], 0),
  );
  const peak = highest(total);
  if (peak === 0)
    throw new InputError(
      "The profile has no demand. Give a demand column, or one per bus such as load_3_kw.",
      "inputs.profile",
    );
  warn("The profile is used as a shape: at its peak, every load has the power of the network file.");
  return { series: [], loadShape: total.map((value) => value / peak) };
}
