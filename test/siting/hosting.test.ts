import { expect, test } from "vitest";
import { study } from "../../lib/studies/siting/study.ts";
import { line, network } from "../grid/networks.ts";
import { table } from "../grid/table.ts";
import { plan, randomFeeder } from "./feeders.ts";

/** Buses 2 and 3 hang on bus 1, by 600 kVA each; the 1,000 kVA to the slack is the bottleneck. */
const fork = {
  network: network(4, [
    line(0, 1, 1e-7, 0, { ratingKva: 1000 }),
    ...[2, 3].map((bus) => line(1, bus, 1e-7, 0, { ratingKva: 600 })),
  ]),
  days: table({ ghi_w_m2: [0, 800, 1000, 0], load_kw_1: [50, 0, 300, 50] }),
};
const noStorage = { storage: { buses: [] } };

test("the step with the least room decides, and the sunnier bus fills first", async () => {
  const pv = table({ bus: [2, 3], max_kwp: [5000, 5000], capacity_factor: [0.1, 0.12] });
  const { hostingCapacity } = await plan({ ...fork, pv }, { ...noStorage, substationKva: 900 });
  expect(hostingCapacity).toMatchObject({
    kwp: expect.closeTo(900 / 0.8, 1),
    method: "optimal",
  });
  expect(hostingCapacity?.buses[0]).toEqual({ bus: "3", kwp: expect.closeTo(600, 1) });
});

test("a bus hosts no more than its own limit", async () => {
  const pv = table({ bus: [2, 3], max_kwp: [100, 200] });
  expect((await plan({ ...fork, pv }, noStorage)).hostingCapacity).toMatchObject({ kwp: 300, limitedBy: null });
});

test("installed PV is scaled in proportion", async () => {
  const result = await plan(
    { ...fork, pv: table({ bus: [2, 3], kwp: [30, 10] }) },
    { ...noStorage, pv: { hostingShare: 2, temperatureCoefficientPerC: 0 } },
  );
  expect(result.hostingCapacity).toMatchObject({ kwp: expect.closeTo(800, 1), limitedBy: { element: 'line "1-2"' } });
  expect(result.pv.buses.map(({ kwp }) => kwp)).toEqual([expect.closeTo(1200, 1), expect.closeTo(400, 1)]);
});

test("on a resistive line, the voltage limit gives V (V - 1) / r", async () => {
  const inputs = { network: network(2, [line(0, 1, 0.1, 0)]), days: table({ ghi_w_m2: [0, 1000], load_kw_1: [1, 0] }) };
  const { hostingCapacity } = await plan(inputs, { ...noStorage, limits: { maxVoltagePu: 1.05 } });
  expect(hostingCapacity?.kwp).toBeCloseTo((1000 * 1.05 * 0.05) / 0.1, 0);
});

test("a figure that rests on a branch without a rating says so, with what the branch would carry", async () => {
  const inputs = { network: network(2, [line(0, 1, 0.1, 0)]), days: table({ ghi_w_m2: [0, 1000], load_kw_1: [1, 0] }) };
  const options = { ...noStorage, limits: { maxVoltagePu: 1.05 } };
  const result = await plan(inputs, options);
  // The current is (V - 1) / r.
  expect(result.hostingCapacity?.unrated).toEqual({ branches: 1, busiest: 'line "0-1"', kva: expect.closeTo(500, 0) });
  expect(result.warnings.join()).toMatch(
    /hosting capacity of 52\d kWp may be far too high.*"0-1" would carry 50\d kVA/,
  );
  const { verdict, figures } = study.present(result, result.options);
  expect(verdict).toMatch(/1 branch without a rating/);
  expect(figures.at(-1)?.note).toMatch(/^at most/);

  const rated = await plan(inputs, { ...options, ratings: { branchKva: { "0-1": 300 } } });
  expect(rated.hostingCapacity).not.toHaveProperty("unrated");
  expect(rated.warnings.join()).not.toMatch(/rating/);
});

test("the bus behind a source's impedance gets no PV of its own, like a slack", async () => {
  const branches = [line(0, 1, 1e-7, 1e-7, { type: "internal" }), line(1, 2, 1e-7, 0, { ratingKva: 600 })];
  const days = table({ ghi_w_m2: [0, 1000], load_kw_1: [1, 0], load_kw_2: [1, 0] });
  const { hostingCapacity } = await plan({ network: network(3, branches), days }, noStorage);
  expect(hostingCapacity?.buses).toEqual([{ bus: "2", kwp: expect.closeTo(600, 0) }]);
});

test("PV that is all at the slack keeps its size, unless the substation limits it", async () => {
  const inputs = { ...fork, pv: table({ bus: [0], kwp: [40] }) };
  expect((await plan(inputs, noStorage)).hostingCapacity).toMatchObject({ kwp: 40, limitedBy: null });
  expect((await plan(inputs, { ...noStorage, substationKva: 400 })).hostingCapacity?.kwp).toBeCloseTo(500, 1);
});

test.each([1, 2, 3, 4, 5])("feeder %i takes its hosting capacity without measures, and no more", async (seed) => {
  const feeder = randomFeeder(seed, 8, 0.02);
  const at = (hostingShare: number, hostingMethod: string) =>
    plan(feeder, { ...noStorage, limits: { maxVoltagePu: 1.04 }, pv: { hostingShare, hostingMethod } });
  const [full, over, scaled] = [await at(1, "optimal"), await at(1.05, "optimal"), await at(1, "proportional")];
  expect([full.withoutPlan.violations, scaled.withoutPlan.violations]).toEqual([0, 0]);
  expect(full.curtailment.share).toBeLessThan(1e-4);
  expect(over.withoutPlan.violations).toBeGreaterThan(0);
  expect(full.pv.kwp).toBeGreaterThan(0.999 * scaled.pv.kwp);
});

test("so much PV that the power flow diverges is curtailed to a verified plan", async () => {
  const inputs = {
    network: network(2, [line(0, 1, 0.05, 0.2)]),
    days: table({ ghi_w_m2: [0, 1000], load_kw_1: [1, 0] }),
    pv: table({ bus: [1], kwp: [50_000] }),
  };
  const result = await plan(inputs, { ...noStorage, limits: { maxVoltagePu: 1.02 } });
  expect([result.withoutPlan.divergedSteps, result.acCheck.violations]).toEqual([1, 0]);
  expect(result.curtailment.share).toBeGreaterThan(0.9);
});
