import { describe, expect, it } from "vitest";
import { runJob } from "../../lib/batches/outcome.ts";
import { parseManifest } from "../../lib/batches/parse-manifest.ts";
import { Reduction } from "../../lib/batches/reduction.ts";
import { InputReader } from "../../lib/evaluation/input-reader.ts";
import { study } from "../../lib/studies/neighborhood/study.ts";
import { MAX_INDICATORS } from "../../lib/studies/study.ts";

function sampleOf(rows, scenario = "local") {
  const column = (name) => Float64Array.from(rows, (row) => row[name] ?? NaN);
  return { scenario, profiles: rows.map((_, i) => `n${i}`), column, curves: {} };
}

const QUIET = {
  minStorageKwh: 1,
  directSelfConsumptionShare: 1,
  upwardCongestionHours: 0,
  downwardCongestionHours: 0,
  usualReinforcementKw: 0,
  ...Object.fromEntries(
    ["prosumer", "dso", "combined"].flatMap((perspective) =>
      ["EaaEur", "StorageKwh", "ReinforcementKw", "CurtailedShare"].map((name) => [perspective + name, 0]),
    ),
  ),
};

const SUNNY = {
  ...QUIET,
  directSelfConsumptionShare: 0.3,
  upwardCongestionHours: 600,
  usualReinforcementKw: 100,
  prosumerStorageKwh: 200,
  prosumerStorageKwhPerKwp: 0.4,
  prosumerSelfConsumptionShare: 0.42,
  prosumerUpwardHoursLeft: 540,
  dsoCurtailedShare: 0.001,
  dsoReinforcementKw: 80,
  dsoReinforcementSavedShare: 0.2,
  combinedStorageKwh: 220,
  combinedStorageKwhPerKwp: 0.44,
  combinedSelfConsumptionShare: 0.44,
  combinedReinforcementSavedShare: 1,
};

describe("a batch's findings", () => {
  const uncongested = {
    ...SUNNY,
    directSelfConsumptionShare: 0.4,
    upwardCongestionHours: 0,
    prosumerStorageKwhPerKwp: 0.2,
  };
  const cold = {
    ...QUIET,
    downwardCongestionHours: 400,
    prosumerStorageKwh: 0.9,
    dsoReinforcementKw: 30,
    combinedReinforcementKw: 30,
  };
  const findings = study.summarize([sampleOf([QUIET, SUNNY, uncongested, cold])]);
  const [{ before, perspectives, comparison }] = findings.scenarios;

  it("count congestion, with hours over the congested only", () => {
    expect(before.congested).toEqual({ count: 2, share: 0.5 });
    expect(before.upward).toMatchObject({ count: 1, hours: { mean: 600, standardDeviation: null } });
    expect(before.directSelfConsumptionShare.mean).toBeCloseTo(0.675, 12);
    expect(before.directHistogram.at(-1)).toBe(2);
  });

  it("count prosumers' batteries of 1 kWh and up among all neighborhoods", () => {
    const { withStorage, selfConsumption } = perspectives.prosumer;
    expect(withStorage).toEqual({ count: 2, share: 0.5 });
    expect(selfConsumption.increaseShare.mean).toBeCloseTo(0.07, 12);
    expect(selfConsumption.directShare.standardDeviation).toBeCloseTo(0.1 / Math.SQRT2, 12);
    expect(selfConsumption.upward.hoursDecreaseShare.mean).toBeCloseTo(0.1, 12);
    expect(selfConsumption.scatter).toEqual({ directShare: [0.3, 0.4], storageKwhPerKwp: [0.4, 0.2] });
  });

  it("count only congested neighborhoods for the other perspectives", () => {
    expect(perspectives.combined.withStorage).toEqual({ count: 1, share: 0.5 });
    expect(perspectives.dso.grid).toMatchObject({
      curtailing: { count: 1 },
      reinforcing: { count: 2, share: 1 },
      reinforcementSavedShare: { count: 1, mean: 0.2 },
    });
  });

  it("compare the perspectives where a shared battery meets congestion", () => {
    const row = { profile: "n1", prosumerStorageKwhPerKwp: 0.4, combinedStorageKwhPerKwp: 0.44 };
    expect(comparison).toMatchObject({ count: 1, first: [row] });
  });

  it("lead with where a battery pays", () => {
    expect(study.presentBatch(findings, []).verdict).toBe(
      "A battery pays for residents in 2 of 4 neighborhoods, for the grid operator in 0 of 2 congested neighborhoods " +
        "and for both together in 1 of 2 congested neighborhoods. The transformer is overloaded in 2 of 4 neighborhoods.",
    );
  });

  it("give a scenario the same place in every chart, even where it has no battery", () => {
    const { charts } = study.presentBatch(study.summarize([sampleOf([QUIET], "dear"), sampleOf([SUNNY], "cheap")]), []);
    expect(charts.find(({ type }) => type === "scatter").series).toEqual([
      { name: "dear", x: [], y: [] },
      { name: "cheap", x: [30], y: [0.4] },
    ]);
  });

  it("say where the report has no room for every scenario", () => {
    const notesFor = (count) => {
      const samples = Array.from({ length: count }, (_, i) => sampleOf([SUNNY], `s${i}`));
      return study.presentBatch(study.summarize(samples), []).assumptions.filter((note) => /only the first/.test(note));
    };
    expect(notesFor(3)).toEqual([]);
    expect(notesFor(21).map((note) => note.match(/first (\d+) of 21/)[1])).toEqual(["4", "20", "3"]);
  });

  it("stay small for a country", () => {
    const large = study.summarize([sampleOf(Array(14_000).fill(SUNNY))]);
    expect(large.scenarios[0].comparison.count).toBe(14_000);
    expect(JSON.stringify([large, study.presentBatch(large, [])]).length).toBeLessThan(100_000);
  });

  it("survive a scenario with nothing left in it", () => {
    const sparse = study.summarize([sampleOf([], "empty"), sampleOf([QUIET])]);
    expect(JSON.stringify(study.presentBatch(sparse, []))).not.toMatch(/NaN|undefined/);
  });
});

describe("the example", () => {
  it("sweeps the storage price in one manifest, and dearer storage is installed less", async () => {
    const { files, documents } = await study.example(2, 1);
    const texts = new Map([...files].map(({ name, text }) => [name, text]));
    const reader = new InputReader(async (name) => ({ name, bytes: Buffer.from(texts.get(name)) }));
    const manifest = parseManifest(JSON.stringify(documents["manifest.json"]), "manifest.json");
    const reduction = new Reduction(study, manifest, 2);
    for (const [profileIndex, profile] of manifest.profiles.entries()) {
      for (const scenarioIndex of manifest.scenarios.keys()) {
        const outcome = await runJob(manifest, { profile, profileIndex, scenarioIndex }, { reader });
        expect(Object.keys(outcome.row.values).sort()).toEqual(Object.keys(study.indicators).sort());
        expect(outcome.warnings).toEqual([]);
        reduction.add(outcome);
      }
    }
    const [usual, cheap, dear] = reduction.summary().findings.scenarios.map((s) => s.perspectives.prosumer.storageKwh);
    expect(cheap).toBeGreaterThan(usual);
    expect(usual).toBeGreaterThan(dear);
    expect(Object.keys(study.indicators).length).toBeLessThanOrEqual(MAX_INDICATORS);
  });
});
