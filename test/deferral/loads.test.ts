import { describe, expect, it } from "vitest";
import { sum } from "../../lib/numbers.ts";
import { chargingCars } from "../../lib/studies/deferral/inputs/charging.ts";
import { customersOf } from "../../lib/studies/deferral/inputs/homes.ts";
import { assumedShapes, dayShapes } from "../../lib/studies/deferral/inputs/shapes.ts";
import { buildStages, simultaneity } from "../../lib/studies/deferral/inputs/stages.ts";
import { optionsSchema } from "../../lib/studies/deferral/options.ts";
import { table } from "../grid/table.ts";
import { street } from "./networks.ts";

const ignore = () => {};
const network = street({ homes: new Array(40).fill(1) });
const stagesOf = (given = {}) => {
  const options = optionsSchema.parse(given);
  return buildStages(network, customersOf(network, options.homes, ignore), assumedShapes(), options);
};
const hours = (value) => Array.from({ length: 24 }, (_, hour) => value(hour));

describe("the worst day", () => {
  it("has the paper's simultaneity factors", () => {
    const { heatPump, car } = simultaneity(optionsSchema.parse({}).homes, assumedShapes());
    expect(heatPump).toBeCloseTo(0.78, 2);
    expect(car).toBeCloseTo(0.09, 2);
  });

  it("gives each heat pump and car its day's energy", () => {
    const last = stagesOf({ homes: { domesticPeakKw: 0, pvKwp: 0 } })[5];
    const kwh = -sum(last.day.map(({ kw }) => sum(kw))) / 4;
    // Cars charge for whole quarters of 2.75 kWh.
    expect(Math.abs(kwh - (36 * 50 + 10 * 7))).toBeLessThanOrEqual(2.75 / 2);
  });

  it("charges each car at full power or not at all, for about its share", () => {
    const cars = [...new Array(30).keys()];
    const charging = chargingCars(
      cars,
      assumedShapes().car.map((value) => 0.09 * value),
    );
    for (const step of charging) expect(new Set(step).size).toBe(step.length);
    for (const car of cars) expect([2, 3]).toContain(charging.filter((step) => step.includes(car)).length);
  });

  it("grows by Table 2, and a home keeps what it has", () => {
    const stages = stagesOf();
    expect(stages.map(({ pv, heatPumps, cars }) => [pv.length, heatPumps.length, cars.length].join())).toEqual([
      "0,0,0",
      "8,4,2",
      "16,12,4",
      "24,20,6",
      "32,28,8",
      "40,36,10",
    ]);
    for (const kind of ["pv", "heatPumps", "cars"]) {
      for (let i = 1; i < 6; i++) expect(stages[i][kind]).toEqual(expect.arrayContaining(stages[i - 1][kind]));
    }
  });

  it("places by the seed", () => {
    expect(stagesOf({ seed: 7 })[2].heatPumps).toEqual(stagesOf({ seed: 7 })[2].heatPumps);
    expect(stagesOf({ seed: 7 })[2].heatPumps).not.toEqual(stagesOf({ seed: 8 })[2].heatPumps);
  });

  it("refuses a share that falls, and energy that a charger cannot deliver", () => {
    expect(() => stagesOf({ stages: [{ pvShare: 0.5 }, { pvShare: 0.2 }] })).toThrow(/pvShare falls in stage 2/);
    expect(() => stagesOf({ homes: { chargerKw: 2, carKwhPerDay: 40 } })).toThrow(/homes.carKwhPerDay/);
  });
});

describe("homes", () => {
  it("are counted from a file's power, with a warning, unless it states them", () => {
    const loads = [
      { bus: "N1", kw: 9 },
      { bus: "N1", kw: 0.3 },
      { bus: "N1", kw: 50, homes: 0 },
      { bus: "N1", homes: 7 },
    ];
    const mixed = street({ homes: [0], extra: { loads } });
    const warnings = [];
    const { homes } = optionsSchema.parse({});
    const { homeBuses, others } = customersOf(mixed, homes, (text) => warnings.push(text));
    expect([homeBuses.length, others.length]).toEqual([5 + 1 + 7, 1]);
    expect(warnings[0]).toMatch(/2 loads.*6 homes/);
    expect(customersOf(mixed, { ...homes, perLoad: 1 }, ignore).homeBuses).toHaveLength(9);
  });
});

describe("the user's day shapes", () => {
  it("replace the assumed ones column by column", () => {
    const warnings = [];
    const { shapes } = dayShapes(table({ hour: hours((h) => h), heat_pump: hours((h) => (h === 6 ? 8 : 2)) }), (text) =>
      warnings.push(text),
    );
    expect(shapes.heatPump.slice(23, 29)).toEqual([0.25, 1, 1, 1, 1, 0.25]);
    expect(shapes.pv).toEqual(assumedShapes().pv);
    expect(warnings).toEqual([expect.stringContaining("domestic demand, PV, cars")]);
  });

  it.each([
    [{ pv: [1, 2, 3] }, /3 rows/],
    [{ wind: hours(() => 1) }, /no known column/],
    [{ pv: hours((h) => (h === 4 ? Number.NaN : 1)) }, /row 5 of "pv"/],
    [{ car: hours((h) => (h === 9 ? "n/a" : "1")) }, /row 10 of "car"/],
    [{ time: hours((h) => `${(h + 12) % 24}:00`), pv: hours(() => 1) }, /Start at midnight/],
  ])("are refused when they are no day (%#)", (columns, message) => {
    expect(() => dayShapes(table(columns), ignore)).toThrow(message);
  });
});
