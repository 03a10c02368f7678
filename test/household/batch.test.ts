import { describe, expect, it } from "vitest";
import { checkManifest } from "../../lib/batches/check-manifest.ts";
import { parseManifest } from "../../lib/batches/parse-manifest.ts";
import { study } from "../../lib/studies/household/study.ts";

function sample(columns) {
  const profiles = columns.annualYieldEur.map((_, i) => `home-${i}`);
  const column = (name) => Float64Array.from(columns[name] ?? profiles.map(() => 0));
  return { scenario: "only", profiles, column, curves: {} };
}

describe("a batch of homes", () => {
  const findings = study.summarize([
    sample({
      annualYieldEur: [100, 200, 300, 400],
      paybackYears: [Number.NaN, Number.NaN, 12, 8],
      npvEur: [-9, -9, -1, 5],
      annualImportKwh: [1100, 1200, 3600, 3700],
      annualExportKwh: [0, 100, 100, 2900],
      annualFromPvKwh: [0, 100, 100, 600],
      monthsCovered: [12, 12, 11, 3],
    }),
  ]);
  const [scenario] = findings.scenarios;

  it("gives the share that recoups, and the mean payback of those alone", () => {
    expect(scenario).toMatchObject({ recoupShare: 0.5, meanPaybackYears: 10, positiveNpvShare: 0.25 });
    expect(scenario.flows.fromPvKwh).toBe(200);
  });

  it("counts the homes whose data lacks a season", () => {
    expect(scenario.weakHomes).toBe(1);
  });

  it("bins the yield by import and export", () => {
    expect(scenario.yieldByBin.map(({ homes }) => homes)).toEqual([2, 1, 1]);
    expect(scenario.yieldByBin[0]).toMatchObject({ meanYieldEur: 150, minYieldEur: 100, maxYieldEur: 200 });
  });

  it("has a verdict even when every home failed", () => {
    const empty = study.summarize([sample({ annualYieldEur: [] })]);
    expect(empty.scenarios[0].recoupShare).toBeNull();
    expect(study.presentBatch(empty, []).verdict).toContain("No home");
  });
});

describe("the example", () => {
  it("holds the paper's cases as valid manifests", async () => {
    const { "request.json": _request, ...manifests } = (await study.example(2, 1)).documents;
    expect(Object.keys(manifests)).toHaveLength(6);
    for (const [name, document] of Object.entries(manifests)) {
      const manifest = parseManifest(JSON.stringify(document), name);
      expect(() => checkManifest(study, manifest, manifest.profiles)).not.toThrow();
    }
  });
});
