import { expect, test } from "vitest";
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
