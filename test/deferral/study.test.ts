import { describe, expect, it } from "vitest";
import { zeroInjections } from "../../lib/grid/injections.ts";
import { PowerFlow } from "../../lib/grid/power-flow.ts";
import { busIndex } from "../../lib/grid/topology.ts";
import { readNetwork } from "../../lib/readers/networks/index.ts";
import { FEEDER_DESIGNS, generateFeeder } from "../../lib/studies/deferral/example-feeders.ts";
import { study } from "../../lib/studies/deferral/study.ts";
import { table } from "../grid/table.ts";
import { run, street, TWO_STAGES } from "./networks.ts";

describe("a long rural feeder", async () => {
  const network = street({ homes: [2, 2, 2, 2, 2], kva: 160, sectionM: 390, ohmPerKm: 0.32 });
  const answer = await run(network, { includeSchedule: true });

  it("is cheaper to keep with storage far along the cable", () => {
    const { result } = answer;
    expect(result.action).toBe("defer");
    expect(result.savingShare).toBeGreaterThan(0.3);
    expect(result.valueOfDeferringEur).toBeCloseTo(
      result.npv.upgradeEur - Math.min(...result.npv.byDeferralYears.twoPhasesEur),
      1,
    );
    expect(result.stages[5].problems).toEqual({
      transformers: 0,
      cables: 0,
      buses: expect.toSatisfy((count) => count > 0),
    });
    expect(result.storage.medianDistanceShare).toBeGreaterThan(0.5);
    expect(result.recommendation).toMatch(
      new RegExp(`^Install \\d+ kWh of storage in year ${result.firstTroubleYear}`),
    );
  });

  it("stays within its voltage limits when the result's own schedules are replayed, and not without them", () => {
    const { loads, storage } = answer.result.stages[5];
    const [flow, index] = [new PowerFlow(network), busIndex(network)];
    const lowest = (installations) =>
      Math.min(
        ...[...new Array(96).keys()].map((step) => {
          const net = zeroInjections(network);
          for (const unit of ["kw", "kvar"]) {
            for (const load of loads) net[unit][index.get(load.bus)] -= load[unit][step];
            for (const { bus, schedule } of installations) net[unit][index.get(bus)] += schedule[unit][step];
          }
          const state = flow.solve(net);
          return Math.min(...network.buses.map((_, bus) => state.voltagePu(bus)));
        }),
      );
    expect(lowest([])).toBeLessThan(0.89);
    expect(lowest(storage.installations)).toBeGreaterThan(0.9 - 1e-6);
  });

  it("is shown with its problems by stage and its cost against deferral time", () => {
    const { charts, verdict } = study.present(answer.result, answer.options);
    expect(verdict).toBe(answer.result.recommendation);
    expect(charts.find((chart) => chart.title === "Problems by stage").categories).toHaveLength(6);
    expect(charts.find((chart) => chart.title === "Cost against deferral time").xValues).toHaveLength(31);
  });
});

describe("what storage cannot solve", () => {
  it.each(["milp", "genetic"])("includes a transformer overloaded all day (%s)", async (method) => {
    const shapes = table({ domestic: new Array(24).fill(1) });
    const { result, options } = await run(
      street({ homes: [120], kva: 100 }),
      { stages: [{}], search: { method } },
      { shapes },
    );
    expect(result.stages[0]).toMatchObject({ storageStatus: "infeasible", storage: null });
    expect(result.stages[0].reason).toMatch(/Transformer "T" is overloaded all day/);
    expect(result).toMatchObject({ action: "upgrade", upgradeYear: 1, valueOfDeferringEur: 0 });
    expect(result.npv.byDeferralYears.onePhaseEur.slice(1)).toEqual([null, null, null, null, null]);
    expect(study.present(result, options).verdict).toMatch(/Upgrade the network in year 1 \(€20,000\).*cannot solve/);
  });

  it("includes a day with too little room to recharge", async () => {
    const shapes = table({ domestic: [...new Array(20).fill(1), 0.5, 0.5, 0.5, 0.5] });
    const { result } = await run(street({ homes: [120], kva: 100 }), { stages: [{}] }, { shapes });
    expect(result.stages[0].reason).toMatch(/deliver 400 kWh a day.*only 146 kWh/);
  });

  it("includes a cable when storage may only stand before it", async () => {
    const { result } = await run(street({ homes: [0, 20], ampacityA: 70 }), {
      stages: TWO_STAGES,
      storage: { buses: ["grid"] },
    });
    expect(result.stages[1].storageStatus).toBe("infeasible");
    expect(result.stages[1].reason).toMatch(/Line "C\d" is overloaded.*1 bus considered/);
  });
});

describe("the study", () => {
  it("advises nothing for a network that holds", async () => {
    const { result, options, warnings } = await run(street({ homes: [5] }));
    expect(result).toMatchObject({ action: "none", firstTroubleYear: null, upgradeYear: null, valueOfDeferringEur: 0 });
    expect(warnings).toEqual([expect.stringContaining("day shapes are assumed")]);
    expect(study.present(result, options).verdict).toMatch(/^Do nothing/);
  });

  it.each(["milp", "genetic"])("still gives verified upgrades when its time is up (%s)", async (method) => {
    const { result, warnings } = await run(
      street({ homes: [30], kva: 70 }),
      { stages: TWO_STAGES, search: { method } },
      { deadlineMs: Date.now() },
    );
    expect(result.stages[1].storageStatus).toBe("unfinished");
    expect(result).toMatchObject({ action: "upgrade", upgradeYear: 6, acCheck: { violations: 0, upgradePlans: 1 } });
    expect(warnings.join()).toMatch(/before time ran out/);
    expect(result.recommendation).toMatch(/^Provisionally, upgrade.*did not finish/);
  });

  it("does not say that storage costs more after a search that was cut short", async () => {
    const network = street({ homes: [3, 3, 3, 3, 3], kva: 160, sectionM: 390, ohmPerKm: 0.32 });
    const stages = [{ heatPumpShare: 0.9, carShare: 0.25 }];
    const [short, whole] = [await run(network, { stages, search: { maxChecks: 1 } }), await run(network, { stages })];
    expect(whole.result).toMatchObject({ action: "defer", provisional: false });
    expect(short.result).toMatchObject({ action: "upgrade", provisional: true });
    expect(short.result.recommendation).not.toMatch(/cost more/);
    expect(study.row(short.result).values.provisional).toBe(1);
  });

  it("says beside its advice that it guessed the homes, unless each load is one", async () => {
    const verdict = async (kw, homes = {}) => {
      const network = street({ homes: [0], extra: { loads: [1, 2].map(() => ({ bus: "N1", kw })) } });
      const { result, options } = await run(network, { stages: [{}], homes });
      return study.present(result, options).verdict;
    };
    expect(await verdict(6)).toMatch(/^Do nothing.*guess that 2 loads in the file stand for 6 homes/);
    expect(await verdict(6, { perLoad: 1 })).not.toMatch(/guess/);
    expect(await verdict(1.5)).not.toMatch(/guess/);
  });

  it("takes no load above 1 kV for homes unless told to", async () => {
    const withLoads = (...loads) => street({ homes: [0], extra: { loads } });
    const factory = { bus: "grid", kw: 500 };
    await expect(run(withLoads(factory))).rejects.toThrow(/above 1 kV.*low-voltage network.*siting/);
    expect((await run(withLoads(factory, { bus: "N1", kw: 2 }), { stages: [{}] })).result.homes).toBe(1);
    const told = await run(withLoads(factory), { stages: [{}], homes: { perLoad: 30 } });
    expect([told.result.homes, told.warnings[0]]).toEqual([30, expect.stringContaining("are for low voltage")]);
  });

  it("lets no generator that it leaves out hold a voltage", async () => {
    const design = { homes: [5, 5], sectionM: 400 };
    const generators = [{ bus: "N2", kw: 5, voltagePu: 1 }];
    const [plain, held] = [street(design), street({ ...design, extra: { generators } })];
    const { result, warnings } = await run(held, { stages: [{}] });
    expect(result).toEqual((await run(plain, { stages: [{}] })).result);
    expect(warnings[0]).toMatch(/Left out.*1 generator/);
  });

  it("says that a constant-impedance load is not homes", async () => {
    const { warnings } = await run(street({ homes: [5], extra: { shunts: [{ bus: "N1", kw: 6 }] } }), { stages: [{}] });
    expect(warnings.join()).toMatch(/6\.0 kW at bus "N1".*day and night/);
  });

  it("plans for a ring, whose lines have no length", async () => {
    const line = street({ homes: [8, 8, 8], sectionM: 300, ampacityA: 55 });
    const branches = [...line.branches, { ...line.branches[0], id: "tie", to: 4 }].map(
      ({ lengthM: _, ...branch }) => branch,
    );
    const { result, warnings } = await run({ ...line, branches }, { stages: TWO_STAGES });
    expect(result.stages[1]).toMatchObject({ storageStatus: "feasible" });
    expect(result.upgrades.replacements[0].lengthM).toBeCloseTo(300);
    expect(warnings.join()).toMatch(/no length for 4 lines/);
  });

  it("refuses an unknown bus and a network without homes", async () => {
    await expect(run(street({ homes: [5] }), { storage: { buses: ["N9"] } })).rejects.toThrow(/no bus "N9"/);
    await expect(run(street({ homes: [0] }))).rejects.toThrow(/no homes/);
  });

  it("generates networks of Table 1's sizes", () => {
    const sizes = FEEDER_DESIGNS.map((design) => {
      const { loads, branches } = readNetwork(design.name, JSON.stringify(generateFeeder(design, 5))).network;
      const kva = branches.reduce((total, one) => total + (one.type === "transformer" ? one.ratingKva : 0), 0);
      return [loads.reduce((total, load) => total + load.homes, 0), kva];
    });
    expect(sizes).toEqual([
      [51, 160],
      [109, 400],
      [143, 400],
      [232, 715],
      [344, 630],
    ]);
  });
});

describe("a batch", () => {
  const sampleOf = (columns, profiles) => ({
    scenario: "base",
    profiles,
    curves: {},
    column: (name) => Float64Array.from(columns[name] ?? profiles.map(() => 0)),
  });

  it("is ranked by value of deferring and by first trouble", () => {
    const columns = {
      firstTroubleYear: [16, Number.NaN, 6, 16, 21],
      valueOfDeferringEur: [50, 0, 0, 900, 300],
      yearsGained: [5, 0, 0, 15, 5],
    };
    const findings = study.summarize([sampleOf(columns, ["a", "b", "c", "d", "e"])]);
    const [list] = findings.workLists;
    expect(list.byValue.map((item) => item.profile)).toEqual(["d", "e", "a"]);
    expect(list.byFirstTrouble.map((item) => item.profile)).toEqual(["c", "d", "a", "e"]);
    expect(study.presentBatch(findings, []).verdict).toMatch(/4 of 5 networks, first to c in year 6.*€1,250/);
  });

  it("marks the networks whose advice is provisional or rests on guessed homes", () => {
    const columns = { firstTroubleYear: [6, 11], provisional: [0, 1], homesGuessed: [1, 1] };
    const { verdict, tables } = study.presentBatch(study.summarize([sampleOf(columns, ["a", "b"])]), []);
    expect(verdict).toMatch(/1 network is provisional.*homes of 2 networks are guessed/);
    expect(tables[0].rows.map((cells) => cells[2])).toEqual(["upgrade", "upgrade (provisional)"]);
  });

  it("keeps its findings small at any size", () => {
    const profiles = Array.from({ length: 20_000 }, (_, i) => `n${i}`);
    const columns = {
      firstTroubleYear: profiles.map((_, i) => 1 + (i % 30)),
      valueOfDeferringEur: profiles.map((_, i) => i),
      yearsGained: profiles.map(() => 5),
    };
    expect(JSON.stringify(study.summarize([sampleOf(columns, profiles)])).length).toBeLessThan(15_000);
  });
});
