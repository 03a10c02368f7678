import fc from "fast-check";
import { expect, test } from "vitest";
import { copyInjections, nominalInjections } from "../../lib/grid/injections.ts";
import { PowerFlow } from "../../lib/grid/power-flow.ts";
import { powerFlowReport } from "../../lib/grid/report.ts";
import { Sensitivity } from "../../lib/grid/sensitivity.ts";
import type { GridState } from "../../lib/grid/state.ts";
import { line, load, mixedNetwork, network } from "./networks.ts";

test("two buses match the closed form", () => {
  const [r, x, p, q] = [0.05, 0.1, 0.8, 0.3];
  const half = 0.5 - r * p - x * q;
  const voltage = Math.sqrt(half + Math.sqrt(half ** 2 - (r * r + x * x) * (p * p + q * q)));
  const report = powerFlowReport(network(2, [line(0, 1, r, x, { ratingKva: 2000 })], { loads: [load(1, 800, 300)] }));
  const current = Math.hypot(p, q) / voltage;
  expect(report.minVoltagePu).toBeCloseTo(voltage, 10);
  expect(report.lossesKw).toBeCloseTo(1000 * r * current ** 2, 7);
  expect(report.slackKw).toBeCloseTo(800 + report.lossesKw, 7);
  expect(report.branches[0].toCurrentA).toBeCloseTo((1000 * current) / (20 * Math.sqrt(3)), 7);
  expect(report.maxLoadingShare).toBeCloseTo(current / 2, 9);
});

test("an unloaded transformer divides by its tap and lags by its shift", () => {
  const { buses } = powerFlowReport(network(2, [line(0, 1, 0.01, 0.05, { tapRatio: 1.05, shiftDeg: 150 })]));
  expect(buses[1].voltagePu).toBeCloseTo(1 / 1.05, 10);
  expect(buses[1].angleDeg).toBeCloseTo(-150, 8);
});

test("slacks and generators hold their voltages", () => {
  const state = new PowerFlow(mixedNetwork()).solve();
  expect(state.voltagePu(6)).toBeCloseTo(1.02, 10);
  expect(state.power(6, "from").kw).toBeCloseTo(300, 6);
  expect(state.angleDeg(7)).toBeCloseTo(-151, 8);
  const shuntKw = 10 * state.voltagePu(4) ** 2;
  expect(state.substationPower().kw).toBeCloseTo(1230 - 300 + shuntKw + state.lossesKw(), 6);
});

test("power balances at every bus of random meshes, with lines down to no length at all", () => {
  const bus = fc.record({
    parent: fc.nat(),
    tie: fc.option(fc.nat(), { freq: 2 }),
    rPu: fc.constantFrom(0, 1e-8, 1e-5, 0.002, 0.01),
    kw: fc.integer({ min: -100, max: 100 }),
  });
  const balances = fc.property(fc.array(bus, { minLength: 1, maxLength: 40, size: "max" }), (buses) => {
    const branches = buses.flatMap(({ parent, tie, rPu }, i) => [
      line(parent % (i + 1), i + 1, rPu, rPu / 2),
      ...(tie === null ? [] : [line(tie % (i + 1), i + 1, 0.01, 0.02)]),
    ]);
    const loads = buses.map(({ kw }, i) => load(i + 1, kw, kw / 3));
    const state = new PowerFlow(network(buses.length + 1, branches, { loads })).solve();
    const leftKw = state.injections.kw.slice();
    branches.forEach(({ from, to }, i) => {
      leftKw[from] -= state.power(i, "from").kw;
      leftKw[to] -= state.power(i, "to").kw;
    });
    expect(Math.max(...leftKw.slice(1).map(Math.abs))).toBeLessThan(0.01);
  });
  fc.assert(balances, { seed: 1, numRuns: 200 });
});

test("a warm start reaches the same state in fewer iterations", () => {
  const flow = new PowerFlow(mixedNetwork());
  const nearby = nominalInjections(flow.network);
  nearby.kw[4] += 5;
  const [cold, warm] = [flow.solve(nearby), flow.solve(nearby, flow.solve())];
  expect(warm.voltagePu(4)).toBeCloseTo(cold.voltagePu(4), 10);
  expect(warm.iterations).toBeLessThan(cold.iterations);
});

test("islands, a missing slack and divergence are errors that say so", () => {
  const branches = [line(0, 1, 0.1, 0.1)];
  expect(() => new PowerFlow(network(4, branches))).toThrow(/island.*"2", "3"/);
  expect(() => new PowerFlow(network(2, branches, { slacks: [] }))).toThrow(/no slack/);
  expect(() => powerFlowReport(network(2, branches, { loads: [load(1, 9000)] }))).toThrow(/diverged/);
});

test("sensitivity coefficients equal finite differences", () => {
  const mixed = mixedNetwork();
  // As behind an extended ward: an internal branch that is no source's impedance.
  const buses = mixed.buses.map((bus, i) => ({ ...bus, internal: i === 6 }));
  const branches = mixed.branches.map((one) => (one.id === "6-3" ? line(3, 6, 0.02, 0.06, { type: "internal" }) : one));
  const flow = new PowerFlow({ ...mixed, buses, branches });
  const state = flow.solve();
  const at = new Sensitivity(state);
  const quantities = [
    ...flow.network.buses.map((_, i) => ({ row: at.voltagePu(i), of: (s: GridState) => s.voltagePu(i), digits: 10 })),
    ...flow.network.branches.flatMap((_, i) => [
      { row: at.loadKva(i), of: (s: GridState) => s.loadKva(i), digits: 5 },
      {
        row: at.power(i, "to", 1, 2),
        of: (s: GridState) => s.power(i, "to").kw + 2 * s.power(i, "to").kvar,
        digits: 5,
      },
    ]),
    { row: at.substationPower(1, 0), of: (s: GridState) => s.substationPower().kw, digits: 5 },
    { row: at.substationPower(0, 1), of: (s: GridState) => s.substationPower().kvar, digits: 5 },
  ];
  for (const bus of flow.network.buses.keys()) {
    for (const part of ["kw", "kvar"] as const) {
      const [above, below] = [0.05, -0.05].map((change) => {
        const injections = copyInjections(state.injections);
        injections[part][bus] += change;
        return flow.solve(injections);
      });
      for (const { row, of, digits } of quantities) {
        expect((part === "kw" ? row.perKw : row.perKvar)[bus]).toBeCloseTo((of(above) - of(below)) / 0.1, digits);
      }
    }
  }
});
