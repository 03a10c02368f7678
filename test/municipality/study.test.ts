import { describe, expect, test } from "vitest";
import { runJob } from "../../lib/batches/outcome.ts";
import { parseManifest } from "../../lib/batches/parse-manifest.ts";
import { Reduction } from "../../lib/batches/reduction.ts";
import { evaluate } from "../../lib/evaluation/evaluate.ts";
import { InputReader } from "../../lib/evaluation/input-reader.ts";
import { cases } from "../../lib/studies/municipality/cases.ts";
import { study } from "../../lib/studies/municipality/study.ts";
import type { Findings } from "../../lib/studies/municipality/summarize.ts";
import { weatherCsv } from "../../lib/synthetic/index.ts";
import { run, weather } from "./setup.ts";

const lines = weatherCsv(weather).split("\n");
const request = (rows: string[], options = {}) => ({
  study: "municipality",
  inputs: { weather: { text: rows.join("\n"), name: "station.csv" } },
  options,
});

describe("a weather file", () => {
  test("that is short is refused with its period", async () => {
    await expect(evaluate(request(lines.slice(0, 1 + 24 * 31)))).rejects.toMatchObject({
      field: "inputs.weather",
      message: expect.stringMatching(/only 2025-01-01 to 2025-01-31.*Give a whole year/),
    });
  });

  test("with a small gap is used with a warning", async () => {
    const { warnings } = await evaluate(request(lines.filter((_, i) => i < 1000 || i >= 1005)));
    expect(warnings.join(" ")).toMatch(/station\.csv.*5 of.*missing/);
  });

  test("without its summer is refused", async () => {
    await expect(evaluate(request(lines.filter((_, i) => i < 3600 || i > 5800)))).rejects.toThrow(
      /station\.csv.*missing/,
    );
  });
});

test("the answer is small, plain JSON, and its options give the same result again", async () => {
  const answer = await evaluate(
    request(lines, { meritOrder: ["storage", "biogas"], curtailment: { thresholdKw: 9000 } }),
  );
  const text = JSON.stringify(answer);
  expect(text.length).toBeLessThan(20_000);
  expect(study.result.parse(JSON.parse(text).result)).toEqual(answer.result);
  expect((await evaluate(request(lines, JSON.parse(text).options))).result).toEqual(answer.result);
  const { verdict, charts } = study.present(study.result.parse(answer.result), study.options.parse(answer.options));
  expect(verdict).toMatch(/import peak of [\d,.]+ kW fits the present grid/);
  expect(charts.map(({ type }) => type)).toEqual(["lines", "bars"]);
});

test("the verdict offers curtailment only where that would spare the new grid", async () => {
  const verdictOf = async (options: object) => study.present(await run(options), study.options.parse(options)).verdict;
  expect(await verdictOf({})).toMatch(/^Local sources meet \d+% .* for a larger grid\. .*; curtailing/);
  expect(await verdictOf({ grid: { limitKwPerHousehold: 0.5 } })).toMatch(/for a larger grid\. [^;]*$/);
  expect(await verdictOf({ meritOrder: ["biogas"] })).toContain("for balancing and a larger grid. ");
  expect(await verdictOf({ renewableShare: 0.2 })).toContain("at no added cost. ");
});

test("a year that lives on what was stored before it is flagged", async () => {
  const seasonal = { meritOrder: ["biogas"], biogas: { sizeFactor: 5, storeKwhPerKw: 2000 } };
  expect((await run(seasonal)).warnings).toEqual([expect.stringContaining("Lower biogas.startShare")]);
  expect((await run({ ...seasonal, biogas: { ...seasonal.biogas, startShare: 0 } })).warnings).toEqual([]);
});

test("every scenario of the paper has valid options", () => {
  const scenarios = Object.values(cases).flatMap((one) => Object.entries(one.scenarios));
  expect(scenarios.filter(([, options]) => !study.options.safeParse(options).success)).toEqual([]);
});

test("the example's files can be listed twice", async () => {
  const { files } = await study.example(1, 1);
  expect([[...files].length, [...files].length]).toEqual([2, 2]);
});

test("a batch lays the four steps side by side, with their spread over weather years", async () => {
  const { files, documents } = await study.example(2, 1);
  const texts = new Map([...files].map(({ name, text }) => [name, text]));
  const reader = new InputReader(async (name) => ({ name: `${name}`, bytes: Buffer.from(texts.get(`${name}`) ?? "") }));
  const { profiles = [], ...head } = parseManifest(JSON.stringify(documents["manifest.json"]), "manifest.json");
  const reduction = new Reduction(study, head, profiles.length);
  for (const [profileIndex, profile] of profiles.entries()) {
    for (const scenarioIndex of head.scenarios.keys()) {
      reduction.add(await runJob(head, { profile, profileIndex, scenarioIndex }, { reader }));
    }
  }
  const summary = reduction.summary();
  expect(summary).toMatchObject({ counts: { succeeded: 10 }, warnings: { evaluations: 0 } });
  const findings = summary.findings as Findings;
  const [optimix, , , , step4] = findings.scenarios;
  expect(optimix.spread.importMwh.min).toBe(summary.scenarios[0].indicators.importMwh.min);
  expect(optimix.spread.importMwh.minProfile).not.toBe(optimix.spread.importMwh.maxProfile);
  expect([optimix.overloadedProfiles, step4.overloadedProfiles]).toEqual([2, 0]);
  expect(step4.spread.selfConsumptionShare.min).toBeGreaterThan(0.9);
  expect(Math.max(...step4.netLoadDuration.netKw)).toBe(0);
  const { verdict, tables, charts, assumptions } = study.presentBatch(findings, summary.scenarios);
  expect(verdict).toContain('"Step 3: more biogas" (shifting, biogas, batteries) is the most self-sufficient');
  expect(assumptions[0]).toContain("OptiMix is the mix of wind and PV");
  expect(tables.map(({ rows }) => rows.length)).toEqual([5, 5, 5, 5, 5, 5]);
  expect(charts).toMatchObject([{ type: "bars" }, { series: head.scenarios.map(({ id }) => ({ name: id })) }]);
});
