import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { PAPER_DEVICES } from "../../lib/studies/deferral/inputs/catalogue.ts";
import { customersOf } from "../../lib/studies/deferral/inputs/homes.ts";
import { assumedShapes } from "../../lib/studies/deferral/inputs/shapes.ts";
import { buildStages } from "../../lib/studies/deferral/inputs/stages.ts";
import { fullUseCostEur } from "../../lib/studies/deferral/money/yearly-costs.ts";
import { isPhysical } from "../../lib/studies/deferral/storage/schedule.ts";
import { unitValue } from "../../lib/studies/deferral/storage/unit-value.ts";
import { table } from "../grid/table.ts";
import { run, street, TWO_STAGES } from "./networks.ts";
import { plainStorageCostEur, plainUnitValue } from "./plain-models.ts";

const hours = (value) => Array.from({ length: 24 }, (_, hour) => value(hour));
/** Next to no impedance, so that flows are sums of loads. */
const IDEAL = { ohmPerKm: 1e-4, shortCircuit: 1e-5 };

describe("the value of one unit", () => {
  it("equals the linear programme's", async () => {
    const step = fc.record({ weight: fc.integer({ min: -6, max: 12 }), may: fc.constantFrom(1, 1, 1, 0) });
    const property = fc.asyncProperty(
      fc.array(step, { minLength: 2, maxLength: 30, size: "max" }),
      fc.integer({ min: 1, max: 20 }),
      fc.constantFrom(0.5, 0.8, 1),
      async (steps, energyKwh, roundTripEfficiency) => {
        const device = { energyKwh, powerKw: 8, roundTripEfficiency };
        const [weights, may] = [steps.map((one) => one.weight / 7), steps.map((one) => one.may)];
        expect(unitValue(device, weights, may)).toBeCloseTo(await plainUnitValue(device, weights, may), 6);
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 80 });
  });
});

describe("the MILP", () => {
  it("sizes a two-hour peak as worked by hand", async () => {
    // 70 kW on 50 kVA: 20.1 kW with the margin, so 40.2 kWh. Three units have the power, and it takes five for the energy.
    const devices = [
      { id: "unit", energyKwh: 10, powerKw: 8, roundTripEfficiency: 0.8, priceEur: 1000, cycleLife: 500 },
    ];
    const { result } = await run(
      street({ homes: [70], kva: 50, ...IDEAL }),
      { stages: [{}], homes: { powerFactor: 1 }, storage: { devices } },
      { shapes: table({ domestic: hours((h) => (h === 18 || h === 19 ? 1 : 0.3)) }) },
    );
    const plan = result.stages[0].storage;
    expect(plan.energyKwh).toBe(50);
    expect(plan.costEurPerYear).toBeCloseTo(500 + 40.2 * 0.25 * 2.5, 1);
    expect(plan.peakReductionShare).toBeCloseTo(20.1 / 70, 3);
  });

  it.each([1, 2, 3])("costs what one MILP over all steps costs (seed %i)", async (seed) => {
    const [kva, ampacityA] = [38 + 3 * seed, 36 + seed];
    const network = street({ homes: [8, 10], kva, ampacityA: 500, ...IDEAL });
    const devices = [PAPER_DEVICES[3 + (seed % 2)], PAPER_DEVICES[7 + (seed % 2)]];
    const cableKva = Math.sqrt(3) * 0.4 * ampacityA;
    const { result, options } = await run(network, {
      seed,
      stages: [TWO_STAGES[1]],
      homes: { powerFactor: 1 },
      ratings: { branchKva: { C2: cableKva } },
      storage: { devices, buses: ["N1", "N2"], reactiveShare: 0 },
      search: { gap: 0 },
    });
    const [{ day }] = buildStages(
      network,
      customersOf(network, options.homes, () => {}),
      assumedShapes(),
      options,
    );
    const slots = [2, 3].flatMap((bus) =>
      devices.map((device) => ({ bus, device, costEurPerYear: fullUseCostEur(device, 1, options) })),
    );
    const limits = [
      { behind: [2, 3], kw: 0.998 * kva },
      { behind: [3], kw: 0.998 * cableKva },
    ];
    expect(result.stages[0].storage.objectiveEurPerYear).toBeCloseTo(await plainStorageCostEur(day, slots, limits), 1);
  });

  it("absorbs a PV surplus without burning it", async () => {
    const { result } = await run(street({ homes: [5, 5, 5], sectionM: 400 }), {
      stages: [{ pvShare: 1 }],
      homes: { pvKwp: 9 },
      includeSchedule: true,
    });
    const [{ condition, storage }] = result.stages;
    expect(condition.maxVoltagePu).toBeGreaterThan(1.1);
    expect(storage.condition.maxVoltagePu).toBeLessThanOrEqual(1.1);
    for (const { schedule } of storage.installations) expect(schedule.kw[48]).toBeLessThanOrEqual(0);
  });

  it("needs less storage with reactive power than without", async () => {
    const network = street({ homes: [30], kva: 70 });
    const cost = async (reactiveShare) =>
      (await run(network, { stages: [TWO_STAGES[1]], homes: { powerFactor: 0.85 }, storage: { reactiveShare } })).result
        .stages[0].storage.objectiveEurPerYear;
    expect(await cost(0.48)).toBeLessThan(0.8 * (await cost(0)));
  });
});

describe("the genetic search", () => {
  it("repeats itself for a seed, and comes near the MILP", async () => {
    const network = street({ homes: [4, 4, 4, 4], sectionM: 450 });
    const plan = async (method) =>
      (await run(network, { stages: [TWO_STAGES[1]], search: { method } })).result.stages[0].storage;
    const [first, second, milp] = [await plan("genetic"), await plan("genetic"), await plan("milp")];
    expect(first).toEqual(second);
    expect(first.gap).toBeNull();
    expect(first.objectiveEurPerYear).toBeGreaterThanOrEqual(milp.objectiveEurPerYear * (1 - milp.gap) - 0.1);
    expect(first.objectiveEurPerYear).toBeLessThan(1.25 * milp.objectiveEurPerYear);
  });
});

describe("the check of a schedule", () => {
  const device = { energyKwh: 4, powerKw: 8, roundTripEfficiency: 0.5 };
  const day = (...first) => [...first, ...new Array(96 - first.length).fill(0)];
  const good = { device, count: 1, kw: day(-8, 4), kvar: day(2), levelKwh: day(1) };

  it("accepts a day that closes, and refuses one that makes energy or exceeds a rating", () => {
    expect(isPhysical(good, 0.25)).toBe(true);
    expect(isPhysical({ ...good, kw: day(-8, 8) }, 0.25)).toBe(false);
    expect(isPhysical({ ...good, kw: day(-16, 8), levelKwh: day(2) }, 0.25)).toBe(false);
    expect(isPhysical(good, 0.2)).toBe(false);
  });
});
