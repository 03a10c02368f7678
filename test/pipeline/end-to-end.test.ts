import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { ObjectWriter } from "../../lib/cloud/aws/object-writer.ts";
import { calls, useStack } from "./harness.ts";
import { expectedSummary, inlineManifest, meter, PRICES } from "./homes.ts";

const world = useStack();

test("a folder gives the same files through the stack as on this machine, and a broken file fails alone", async () => {
  const folder = mkdtempSync(join(tmpdir(), "wattworth-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const files = { "a.csv": meter(1), "zoë + co.csv": meter(2), "broken.csv": "no meter data" };
  for (const [name, text] of Object.entries({ ...files, "prices.csv": PRICES }))
    writeFileSync(join(folder, name), text);
  const profiles = Object.keys(files).map((name) => ({ id: name, inputs: { meter: name } }));
  const manifest = { ...inlineManifest(0), inputs: { prices: "prices.csv" }, profiles };
  writeFileSync(join(folder, "manifest.json"), JSON.stringify(manifest));
  const batch = async (out, ...flags) => {
    const args = [join(import.meta.dirname, "../../cli/main.ts"), "batch", "manifest.json", "--out", out, ...flags];
    const env = { ...process.env, WATTWORTH_API_KEY: world.stack.keys[0] };
    const run = promisify(execFile)(process.execPath, [...args, "--csv-locale", "nl"], { cwd: folder, env });
    await expect(run).rejects.toMatchObject({ code: 3 });
    const read = (name) => readFileSync(join(folder, out, name), "utf8");
    return { summary: JSON.parse(read("summary.json")), csv: read("results.csv") };
  };

  const [here, there] = [await batch("here", "--workers", "1"), await batch("there", "--url", world.stack.url)];

  expect(there).toEqual(here);
  expect(there.summary.counts).toEqual({ total: 6, succeeded: 4, failed: 2 });
  expect(there.summary.failures[0].reason).toContain("broken.csv");
});

test("slow work goes to the slow function, whose bundle has HiGHS, and agrees with the quick solver", async () => {
  const scenarios = ["fast", "highs"].map((solver) => ({ id: solver, options: { solver } }));
  const { summary } = await world.run({ ...inlineManifest(1), scenarios });
  const [quick, slow] = summary.scenarios.map(({ indicators }) => indicators.yieldEur.mean);
  expect(world.stack.functions["evaluate-slow"].usage.invocations).toBe(1);
  expect(quick).toBeGreaterThan(0);
  expect(slow).toBeCloseTo(quick, 4);
});

test("a profile too large for a message is evaluated like any other", async () => {
  const manifest = inlineManifest(2);
  manifest.profiles[1].inputs.meter.text += "\n".repeat(700_000);
  expect((await world.run(manifest)).summary).toEqual(await expectedSummary(manifest));
});

test("a profile's name may hold characters that SQS refuses", async () => {
  const manifest = inlineManifest(1, [5]);
  manifest.profiles[0].id = "a\uFFFE\uFFFF\u0000\uD800 ../b";
  const { batch } = await world.run(manifest);
  expect((await world.client.results(batch.id)).results).toMatchObject([
    { profile: manifest.profiles[0].id, status: "succeeded" },
  ]);
});

test("a profile's file is fetched once for all its scenarios", async () => {
  const [upload] = await world.client.upload([{ name: "a.csv", data: meter(1) }]);
  const fetches = world.disturb(calls("evaluate", "GetObject", upload.upload), Infinity, () => undefined);
  const manifest = { ...inlineManifest(0, [1, 2, 3, 4]), profiles: [{ id: "a", inputs: { meter: upload } }] };
  expect((await world.run(manifest)).billed).toBe(4);
  expect(fetches.count).toBe(1);
});

test("logs are JSON that names batch and tenant, with metrics, and without keys, names or meter data", async () => {
  const manifest = inlineManifest(2);
  manifest.profiles[0].id = "Dorpsstraat 1";
  manifest.profiles[1].inputs.meter.text = `${PRICES}2025-06-03T22:00:00Z,31415.9`;
  world.logs.length = 0;
  const { batch } = await world.run(manifest);

  const lines = world.logs.map((line) => JSON.parse(line));
  for (const service of ["dispatch", "evaluate", "reduce"]) {
    expect(lines).toContainEqual(expect.objectContaining({ service, tenant: "demo", batch: batch.id }));
  }
  const sum = (name) => lines.reduce((total, line) => total + (line._aws ? (line[name] ?? 0) : 0), 0);
  expect([sum("EvaluationsSucceeded"), sum("EvaluationsFailed"), sum("BatchesEnded")]).toEqual([2, 2, 1]);
  const { _aws, ...values } = lines.find((line) => line._aws && line.service === "reduce");
  expect(values).toEqual({ service: "reduce", BatchesEnded: 1 });
  const [{ Properties: alarm }] = world.stack.deployment
    .all("AWS::CloudWatch::Alarm")
    .filter(({ id }) => id.includes("Unreduced"));
  expect(alarm.Dimensions).toEqual([{ Name: "service", Value: "reduce" }]);
  expect(_aws).toEqual({
    Timestamp: expect.any(Number),
    CloudWatchMetrics: [
      { Namespace: alarm.Namespace, Dimensions: [["service"]], Metrics: [{ Name: "BatchesEnded", Unit: "Count" }] },
    ],
  });
  for (const secret of [world.stack.keys[0].slice(-20), "Dorpsstraat", "31415.9", "import_kwh"]) {
    expect(world.logs.join("\n")).not.toContain(secret);
  }
});

test("the local stack refuses a call that the template does not allow", async () => {
  const answer = await fetch(`${world.stack.endpoint}/${world.stack.cloud.accounts.bucket}/tenants/demo.json`, {
    headers: { authorization: "AWS4-HMAC-SHA256 Credential=evaluate.1/local" },
  });
  expect(answer.status).toBe(403);
  expect(world.stack.denied.splice(0)).toMatchObject([{ caller: "evaluate.1", operation: "GetObject" }]);
});

test("a long file is written in parts of at least 5 MiB, and a second writer leaves it as it is", async () => {
  const { results } = world.stack.cloud;
  const sizes = [];
  world.stack.intercept = ({ operation, body }) => void (operation === "UploadPart" && sizes.push(body.length));
  const write = async (letter) => {
    const writer = new ObjectWriter(results, "long.csv", "text/csv");
    for (let i = 0; i < 7; i++) await writer.write(letter.repeat(2 ** 19));
    await writer.end();
  };
  await write("é");
  expect(sizes).toEqual([6 * 2 ** 20, 2 ** 20]);
  await write("ë");
  expect((await results.readText("long.csv")) === "é".repeat(7 * 2 ** 19)).toBe(true);
});
