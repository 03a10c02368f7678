import { describe, expect, it } from "vitest";
import { annuityFactor } from "../../lib/finance/discounting.ts";
import { sum } from "../../lib/numbers.ts";
import { storedUseKwh } from "../../lib/studies/neighborhood/output/flows.ts";
import { study } from "../../lib/studies/neighborhood/study.ts";
import { column, dayOf, profileOf, randomDays, repeated, run } from "./neighborhoods.ts";

const IDEAL = {
  inverterEfficiency: 1,
  cellRoundTripEfficiency: 1,
  keptSharePerHour: 1,
  minSoc: 0,
  cRate: 1,
  variableOmEurPerKwh: 0,
  fixedOmEurPerKwYear: 0,
};

/** Every day has 100 kWh too much at noon and 100 kWh too little at 19:00. */
function twoPeaks(days = 365) {
  const demand = column("demand", repeated(dayOf(0, { 12: 20, 19: 100 }), days));
  return { profile: profileOf([demand, column("pv", repeated(dayOf(0, { 12: 120 }), days))]) };
}

describe("a neighborhood that can be worked out by hand", () => {
  const gainEurPerKwh = 365 * (0.216 - 0.061);
  const gridEurPerKw = 35 / annuityFactor(0.07, 60);

  it("is described before any measure", async () => {
    const { result } = await run(twoPeaks(), { transformerKw: 60 });
    expect(result.before).toMatchObject({
      selfConsumptionShare: 20 / 120,
      upwardCongestionHours: 365,
      downwardCongestionHours: 365,
      reinforcementKw: 40,
      reinforcementInvestmentEur: 1400,
    });
    expect([result.before.loadDurationKw[0], result.before.loadDurationKw.at(-1)]).toEqual([100, -100]);
  });

  it("stores the whole surplus for prosumers", async () => {
    const { result } = await run(twoPeaks(), {
      perspective: "prosumer",
      transformerKw: 60,
      pvKwp: 200,
      storage: IDEAL,
    });
    expect(result.storageKwh).toBeCloseTo(100, 4);
    expect(result.storageKwhPerKwp).toBeCloseTo(0.5, 6);
    expect(result.eaaEur).toBeCloseTo(100 * (gainEurPerKwh - 284 / annuityFactor(0.07, 18)), 3);
    expect(result.selfConsumptionShare).toBeCloseTo(1, 6);
    expect(result.breakEvenStorageEurPerKwh).toBeCloseTo(gainEurPerKwh * annuityFactor(0.07, 18), 1);
    expect(result.after.upwardCongestionHours).toBe(0);
  });

  it("reinforces for the grid operator, and saves all of that together", async () => {
    const { result } = await run(twoPeaks(), { perspective: "all", transformerKw: 60, storage: IDEAL });
    const { prosumer, dso, combined } = result.perspectives;
    expect(dso).toMatchObject({ storageKwh: 0, reinforcementKw: 40, eaaGainEur: 0, reinforcementSavedShare: 0 });
    expect(dso.eaaEur).toBeCloseTo(-40 * gridEurPerKw, 5);
    expect(combined.reinforcementSavedEur).toBeCloseTo(1400, 2);
    expect(combined.eaaGainEur).toBeCloseTo(prosumer.eaaEur + 40 * gridEurPerKw, 3);
    expect(result).toMatchObject(combined);
  });

  it("curtails a rare peak up to the cap, and pays for it", async () => {
    const pv = repeated(dayOf(0, { 12: 50 }), 365).with(12, 150);
    const profile = profileOf([
      column(
        "demand",
        pv.map(() => 0),
      ),
      column("pv", pv),
    ]);
    const options = { perspective: "dso", transformerKw: 50, curtailment: { maxShare: 60 / sum(pv) } };
    const { result } = await run({ profile }, options);
    expect(result.curtailedKwh).toBeCloseTo(60, 4);
    expect(result.reinforcementKw).toBeCloseTo(40, 4);
    expect(result.components.curtailmentEur).toBeCloseTo(-60 * 0.061, 4);
  });

  it("counts as self-consumption only the stored PV that serves demand", () => {
    const problem = { efficiency: 1, keptShare: 1, minSoc: 0.2, residualKwh: [-10, 0, 20, 4] };
    const plan = { storageKwh: 100, changeKwh: [10, 30, -20, -20], curtailedKwh: [0, 0, 0, 0] };
    // A quarter of the charge is PV. Demand takes 20 kWh and then 4; the rest is sold.
    expect(storedUseKwh(problem, plan)).toBeCloseTo(24 / 4, 12);
  });
});

describe("the period", () => {
  const options = { transformerKw: 60, storage: IDEAL };

  it("is annualised with a warning when it is not a year", async () => {
    const [year, week] = [await run(twoPeaks(), options), await run(twoPeaks(7), options)];
    expect(week.result.eaaEur).toBeCloseTo(year.result.eaaEur, 3);
    expect(week.result.before.upwardCongestionHours).toBe(365);
    expect(week.warnings.join()).toContain("7 days, not a year");
    expect(year.warnings.join()).not.toContain("not a year");
  });

  it("counts a leap year as a year", async () => {
    const { result, warnings } = await run(twoPeaks(366), options);
    expect(result.components.electricitySavedEur).toBeCloseTo(366 * 100 * (0.216 - 0.061), 3);
    expect(warnings.join()).not.toContain("not a year");
  });

  it("gives the same plan in quarters as in hours", async () => {
    const hourly = randomDays(2);
    const split = ({ role, values }) =>
      column(
        role,
        [...values].flatMap((kwh) => Array(4).fill(kwh / 4)),
      );
    const quarters = { profile: profileOf(hourly.profile.columns.map(split), 15) };
    const given = { transformerKw: 80, storage: { priceEurPerKwh: 200, keptSharePerHour: 1 } };
    const [{ result: expected }, { result }] = [await run(hourly, given), await run(quarters, given)];
    expect(expected.storageKwh).toBeGreaterThan(10);
    expect(result.eaaEur).toBeCloseTo(expected.eaaEur, 2);
    expect(result.before.upwardCongestionHours).toBeCloseTo(expected.before.upwardCongestionHours, 5);
  });
});

describe("the break-even storage price", () => {
  const settings = [
    { perspective: "prosumer" },
    { perspective: "combined" },
    { perspective: "combined", reinforcement: { priceEurPerKw: 800 }, curtailment: { maxShare: 0 } },
    { perspective: "dso", reinforcement: { priceEurPerKw: 3000 }, curtailment: { maxShare: 0.01 } },
  ];

  it.each(settings)("is where HiGHS stops installing storage: %j", async (setting) => {
    for (const seed of [1, 2, 3]) {
      const at = async (priceEurPerKwh, solver) => {
        const options = { ...setting, transformerKw: 50, solver, search: { gap: 1e-6 }, storage: { priceEurPerKwh } };
        return (await run(randomDays(seed, 2), options)).result;
      };
      const price = (await at(284, "fast")).breakEvenStorageEurPerKwh;
      expect((await at(price * 0.999, "highs")).storageKwh).toBeGreaterThan(0.01);
      expect((await at(price * 1.001, "highs")).storageKwh).toBe(0);
    }
  });

  it("is null where a free battery does not earn its upkeep", async () => {
    const { result } = await run(randomDays(1), { perspective: "dso", transformerKw: 5000 });
    expect(result.breakEvenStorageEurPerKwh).toBeNull();
  });
});

describe("the result", () => {
  it("fits its schema, adds up, and repeats from its own options", async () => {
    const given = { perspective: "all", transformerKw: 80, includeSchedule: true, storage: { priceEurPerKwh: 200 } };
    const inputs = randomDays(2);
    const { result, options } = await run(inputs, given);
    expect(study.result.parse(JSON.parse(JSON.stringify(result)))).toEqual(result);
    expect((await run(inputs, options)).result).toEqual(result);
    expect(sum(Object.values(result.components))).toBeCloseTo(result.eaaEur, 4);
    const [demand, pv] = inputs.profile.columns.map(({ values }) => values);
    const { batteryKwh, curtailedKwh, transformerKwh } = result.schedule;
    for (const [t, kwh] of transformerKwh.entries()) {
      expect(kwh).toBeCloseTo(demand[t] - pv[t] + batteryKwh[t] + curtailedKwh[t], 5);
    }
  });

  it("is presented with the transformer's limit and the perspectives side by side", async () => {
    const { result, options } = await run(twoPeaks(7), { perspective: "all", transformerKw: 60, storage: IDEAL });
    const { verdict, charts, tables } = study.present(result, options);
    expect(verdict).toMatch(
      /^[^.]* install a battery of 100 kWh, which is €[\d,]+ a year better than only reinforcing\.$/,
    );
    expect(charts[0].rules.map(({ value }) => value)).toEqual([60, -60]);
    expect(charts[2].series.map(({ values }) => Math.round(values[0]) + 0)).toEqual([100, 0, 100, 0]);
    expect(tables[0].rows[0]).toEqual(["Battery", "–", "100 kWh", "0 kWh", "100 kWh"]);
  });

  it.each([
    ["prosumer", "For the residents it is best to do nothing."],
    ["dso", "For the grid operator it is best to add 40 kW to the transformer."],
  ])("does not compare business as usual with itself: %s", async (perspective, verdict) => {
    const { result, options } = await run(twoPeaks(7), { perspective, transformerKw: 60, storage: { maxKwh: 0 } });
    expect(study.present(result, options).verdict).toBe(verdict);
  });
});
