import { expect, test } from "vitest";
import { evaluate } from "../../lib/evaluation/evaluate.ts";
import { type Inputs, readSetting } from "../../lib/studies/siting/inputs/setting.ts";
import { optionsSchema } from "../../lib/studies/siting/options.ts";
import type { Result } from "../../lib/studies/siting/result.ts";
import {
  pricesCsv,
  seriesCsv,
  syntheticDemandKwh,
  syntheticDemandShape,
  syntheticPrices,
  syntheticWeather,
  weatherCsv,
  yearTimeline,
} from "../../lib/synthetic/index.ts";
import { line, load, network } from "../grid/networks.ts";
import { table } from "../grid/table.ts";

const feeder = network(3, [line(0, 1, 0.01, 0.01, { ratingKva: 900 }), line(1, 2, 0.01, 0.01)], {
  loads: [load(1, 100, 50), load(2, 200, 20)],
});

function read(inputs: Partial<Inputs>, options = {}) {
  const warnings: string[] = [];
  const setting = readSetting(
    { network: feeder, ...inputs },
    optionsSchema.parse(options),
    (text) => void warnings.push(text),
  );
  return { ...setting, warnings: warnings.join("\n"), kw: (bus: number) => setting.demand.map(({ kw }) => kw[bus]) };
}

test("rows are put in order of day and hour, and weights are scaled to a year", () => {
  const days = table({
    day: ["a", "b", "a", "b"],
    hour: ["12:00", "0:00", "0:00", "12:00"],
    weight: [3, 1, 3, 1],
    load_pu: [2, 3, 1, 4],
  });
  const setting = read({ days });
  expect(setting.kw(1)).toEqual([-100, -200, -300, -400]);
  expect(setting.days.weights).toEqual([273.75, 91.25]);
  expect(setting.warnings).toMatch(/weights add up to 4/);
});

test("columns per bus replace the file's loads, and what is left out or assumed is said", () => {
  const setting = read({ days: table({ load_1_mw: [0.01, 0.02], hydro_kw_1: [4, 4], remark: ["", ""] }) });
  expect([setting.kw(1), setting.kw(2)]).toEqual([
    [-6, -16],
    [0, 0],
  ]);
  expect(setting.demand[1].kvar[1]).toBe(-10);
  for (const said of [
    /other buses \("2"\) are left out/,
    /power factor/,
    /not used: "remark"/,
    /No rating.*"1-2"/,
    /0\.9 and 1\.1/,
  ]) {
    expect(setting.warnings).toMatch(said);
  }
});

test("a kvar column alone replaces the file's kvar, and leaves its kW to the shape", () => {
  const { kw, demand } = read({ days: table({ load_pu: [1, 2], load_kvar_1: [7, 8] }) });
  expect([kw(1), demand.map(({ kvar }) => kvar[1])]).toEqual([
    [-100, -200],
    [-7, -8],
  ]);
});

test("a bus is found as a header spells it, but never by running its digits together", () => {
  const ids = ["0", "10", "Farm 2.1"];
  const named = { ...feeder, buses: feeder.buses.map((bus, i) => ({ ...bus, id: ids[i] })) };
  const days = table({ load_kw_farm_2_1: [1, 2] });
  expect(read({ network: named, days }).kw(2)).toEqual([-1, -2]);
  expect(() => read({ network: named, days, pv: table({ bus: ["1.0"], kwp: [5] }) })).toThrow(/names bus "1\.0"/);
});

test("a constant-impedance load is said to follow no shape", () => {
  const buses = feeder.buses.map((bus, i) => ({ ...bus, shuntGPu: i === 2 ? 0.04 : 0 }));
  const days = table({ load_pu: [1, 2] });
  expect(read({ network: { ...feeder, buses }, days }).warnings).toMatch(/40\.0 kW at bus "2".*day and night/);
  expect(read({ days }).warnings).not.toMatch(/day and night/);
});

test("days can be averaged to longer steps", () => {
  expect(read({ days: table({ load_pu: [1, 3, 5, 7] }) }, { days: { stepMinutes: 360 } }).kw(1)).toHaveLength(4);
  const hourly = table({ load_pu: Array.from({ length: 24 }, (_, hour) => hour / 4) });
  expect(read({ days: hourly }, { days: { stepMinutes: 360 } }).kw(1)).toEqual([-62.5, -212.5, -362.5, -512.5]);
});

test("a column of PV output takes the place of the PV model", () => {
  expect([...read({ days: table({ load_pu: [1, 1], pv_pu: [0, 0.7], ghi_w_m2: [0, 1000] }) }).pvKwPerKwp]).toEqual([
    0, 0.7,
  ]);
});

const shape = table({ load_pu: [1, 1] });
test.each([
  [{}, {}, /Give typical days/],
  [{ days: table({ ghi_w_m2: [0, 1] }) }, {}, /no load/],
  [{ days: table({ load_kw_9: [1, 1] }) }, {}, /"load_kw_9".*bus "9"/],
  [{ days: table({ load_1: [1, 1] }) }, {}, /no unit in column "load_1"/],
  [{ days: table({ load_pu: [1, "n/a"] }) }, {}, /"n\/a" in column "load_pu", data row 2/],
  [{ days: table({ day: [1, 1, 2], load_pu: [1, 1, 1] }) }, {}, /2 rows for day "1" and 1 for day "2"/],
  [{ days: table({ hour: [10, 11, 12], load_pu: [1, 1, 1] }) }, {}, /cover 24 hours/],
  [{ days: shape, pv: table({ bus: [7], kwp: [1] }) }, {}, /row 1 of the pv table names bus "7"/],
  [{ days: shape, pv: table({ bus: [1], kwp: [-1] }) }, {}, /"-1" in column "kwp"/],
  [{ days: shape }, { days: { stepMinutes: 45 } }, /cannot be averaged/],
  [{ days: shape }, { ratings: { branchKva: { x: 1 } } }, /No branch "x"/],
])("bad input %# is refused with its place", (inputs, options, message) => {
  expect(() => read(inputs, options)).toThrow(message);
});

test("a year is clustered into weighted days that keep its extremes", () => {
  const timeline = yearTimeline();
  const weather = syntheticWeather(timeline, 1);
  const values = syntheticDemandShape(timeline).map((share) => 1e6 * share);
  values[200 * 24 + 18] = 900;
  const columns = [{ name: "load_2", role: "demand", unit: "kWh", values } as const];
  const { days, kw } = read({ profile: { kind: "profile", timeline, columns }, weather });
  const yearly = (series: ArrayLike<number>) =>
    Array.from(series).reduce((sum, value, i) => sum + value * days.weights[Math.floor(i / 24)], 0);
  const sun = days.shared.irradianceWPerM2 ?? [];
  expect(days.names).toHaveLength(8);
  expect(days.weights.reduce((a, b) => a + b)).toBeCloseTo(365, 6);
  expect(Math.min(...kw(2))).toBe(-900);
  expect(Math.max(...sun)).toBeGreaterThan(0.97 * Math.max(...weather.irradianceWPerM2));
  expect(-yearly(kw(2)) / 1e6).toBeCloseTo(1, 1);
  expect(yearly(sun) / weather.irradianceWPerM2.reduce((a, b) => a + b)).toBeCloseTo(1, 1);
});

test("typical days of a spiky demand still hold the year's energy, and no more than its peak", () => {
  const timeline = yearTimeline();
  const values = syntheticDemandKwh(timeline, 1e6, 3).map((kwh, hour) => (hour % 101 === 0 ? 5 * kwh : kwh));
  const columns = [{ name: "load_2", role: "demand", unit: "kWh", values } as const];
  const { days, kw } = read({
    profile: { kind: "profile", timeline, columns },
    weather: syntheticWeather(timeline, 1),
  });
  const yearlyKwh = -kw(2).reduce((sum, value, i) => sum + value * days.weights[Math.floor(i / 24)], 0);
  expect(yearlyKwh / values.reduce((a, b) => a + b)).toBeCloseTo(1, 2);
  expect(-Math.min(...kw(2))).toBeCloseTo(Math.max(...values), 6);
});

test("a year's files give a plan, also with weather of another year and prices below zero", async () => {
  const timeline = yearTimeline(2025);
  const document = {
    format: "wattworth-network",
    formatVersion: 1,
    buses: ["Station", "Farm 1"].map((id) => ({ id, nominalKv: 10 })),
    sources: [{ bus: "Station" }],
    lines: [
      {
        id: "cable",
        from: "Station",
        to: "Farm 1",
        lengthM: 2000,
        resistanceOhmPerKm: 0.3,
        reactanceOhmPerKm: 0.1,
        ampacityA: 60,
      },
    ],
  };
  const inputs = {
    network: { text: JSON.stringify(document) },
    profile: {
      text: seriesCsv(timeline, { "Load Farm 1 (kW)": syntheticDemandShape(timeline).map((share) => 2e6 * share) }),
    },
    weather: { text: weatherCsv(syntheticWeather(yearTimeline(2023), 1)) },
    prices: { text: pricesCsv(syntheticPrices(syntheticWeather(timeline, 1), 1)) },
  };
  const answer = await evaluate({
    study: "siting",
    inputs,
    options: { pv: { hostingShare: 2 }, prices: { dailyMean: false } },
  });
  const result = answer.result as Result;
  expect(result.sites.map((site) => site.bus)).toEqual(["Farm 1"]);
  expect([result.acCheck.violations, result.days.length]).toEqual([0, 8]);
  expect(answer.warnings.join()).toMatch(/replayed on 2025/);
});
