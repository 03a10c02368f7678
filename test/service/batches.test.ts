import { randomUUID } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { runRemoteBatch } from "../../cli/remote-batch.ts";
import { manifestSchema } from "../../lib/batches/parse-manifest.ts";
import { WattworthClient } from "../../lib/client/index.ts";
import { objectKeys } from "../../lib/cloud/object-keys.ts";
import { InputError } from "../../lib/errors.ts";
import { evaluate } from "../../lib/evaluation/evaluate.ts";
import { loadStudy } from "../../lib/studies/index.ts";
import { manifestOf, meter, PRICES, problemOf, REQUEST, useService } from "./service.ts";

const service = useService();
const byWorker = ({ caller }) => caller.startsWith("evaluate");
const linesOf = ({ profiles, ...head }) => [head, ...profiles].map((line) => JSON.stringify(line)).join("\n");

test("a batch with a broken profile gives every kind of result, bills the rest, and its bill outlives it", async () => {
  const { client, call, run } = await service.newTenant({ monthlyQuota: 10 });
  const manifest = manifestOf(2, { title: "<script>alert(1)</script>" });
  manifest.profiles.push({ id: "=broken", inputs: { meter: { text: PRICES } } });
  const { id, ...batch } = await run(manifest);
  const counts = { total: 3, succeeded: 2, failed: 1 };
  expect(batch).toMatchObject({ status: "completed", counts, done: 3, hasSummary: true });
  expect((await client.summary(id)).counts).toEqual(counts);
  expect((await (await fetch((await client.link(id, "summary")).url)).json()).counts).toEqual(counts);
  expect(await (await client.download(id, "results.csv", { locale: "nl" })).text()).toContain(
    "'=broken;default;failed",
  );

  const first = await client.results(id, { limit: 2 });
  const second = await client.results(id, { cursor: first.nextCursor });
  expect([...first.results, ...second.results].map(({ profile }) => profile)).toEqual(["home-0", "home-1", "=broken"]);
  expect(second.nextCursor).toBeUndefined();
  const alone = await evaluate({ ...REQUEST, inputs: { ...manifest.inputs, ...manifest.profiles[1].inputs } });
  expect((await client.result(id, 1)).answer.result).toEqual(alone.result);
  expect(await client.result(id, 2)).toMatchObject({ status: "failed", reason: expect.any(String) });
  await expect(client.resultReport(id, 2)).rejects.toMatchObject({ status: 409 });
  await expect(client.result(id, 3)).rejects.toMatchObject({ status: 404 });

  for (const path of ["report", "results/0/report"]) {
    const response = await call("GET", `/v1/batches/${id}/${path}`);
    expect(response.headers.get("content-security-policy")).toMatch(/^default-src 'none';.* sandbox$/);
    expect(await response.text()).toMatch(/^<!doctype html>(?!.*<script)/s);
  }

  expect((await client.cancel(id)).status).toBe("completed");
  await client.erase(id);
  await expect(client.summary(id)).rejects.toMatchObject({ status: 404 });
  expect((await client.batches()).batches).toEqual([]);
  expect(await client.usage()).toMatchObject({ evaluations: 2, quota: { reserved: 0, remaining: 8 } });
});

test("a tenant finds nothing of another's, and their idempotency keys do not meet", async () => {
  const [owner, other] = [await service.newTenant(), await service.newTenant()];
  const [prices, { upload }] = await owner.client.upload([
    { name: "prices.csv", data: PRICES },
    { name: "manifest.jsonl", data: linesOf(manifestOf(1)) },
  ]);
  const request = { study: "household", inputs: { prices } };
  const { id } = await owner.client.submitBatch(request, { idempotencyKey: "k" });
  await owner.client.follow(id);
  const reads = [
    "",
    "/summary",
    "/summary?link=true",
    "/results",
    "/results.csv",
    "/report",
    "/results/0",
    "/results/0/report",
  ];
  const calls = [
    ...reads.map((path) => ["GET", `/v1/batches/${id}${path}`]),
    ["POST", `/v1/batches/${id}/cancel`],
    ["DELETE", `/v1/batches/${id}`],
    ["POST", "/v1/evaluations", request],
    ["POST", "/v1/evaluations", { ...request, inputs: { prices: { upload: `../${owner.id}/${prices.upload}` } } }],
    ["POST", "/v1/inspections", { input: prices }],
    ["POST", "/v1/batches", request, { "idempotency-key": "k" }],
    ["POST", "/v1/batches", { manifest: { upload } }],
  ];
  for (const words of calls)
    expect([words[1], (await problemOf(other.call(...words))).status]).toEqual([words[1], 404]);
  expect((await other.client.batches()).batches).toEqual([]);

  const borrowed = await other.run({ study: "household", profiles: [{ id: "a", inputs: { prices } }] });
  expect((await other.client.result(borrowed.id, 0)).reason).toContain("There is no upload");
  expect([(await owner.client.usage()).evaluations, (await other.client.usage()).evaluations]).toEqual([1, 0]);
  expect((await owner.client.batch(id)).status).toBe("completed");
});

describe("an idempotency key", () => {
  test("makes one batch of racing submissions, and refuses another body and an erased batch", async () => {
    const { client } = await service.newTenant({ monthlyQuota: 2 });
    const submit = (count) => client.submitBatch(manifestOf(count), { idempotencyKey: "k" });
    const ids = (await Promise.all([submit(2), submit(2), submit(2)])).map(({ id }) => id);
    expect(new Set(ids).size).toBe(1);
    await client.follow(ids[0]);
    expect(await submit(2)).toMatchObject({ id: ids[0], status: "completed" });
    await expect(submit(1)).rejects.toMatchObject({ status: 409 });
    await client.erase(ids[0]);
    await expect(submit(2)).rejects.toMatchObject({ status: 409, message: expect.stringContaining("erased") });
    expect((await client.usage()).evaluations).toBe(2);
  });

  test.each(["idempotency/", "ledgers/", "batches/", "manifests/"])(
    "completes a submission cut short at %s",
    async (prefix) => {
      const { client } = await service.newTenant({ monthlyQuota: 1 });
      const submit = () => client.submitBatch(REQUEST, { idempotencyKey: "k" });
      service.stack.intercept = ({ caller, operation, target }) =>
        caller.startsWith("api") && operation === "PutObject" && target.startsWith(prefix)
          ? { status: 403, code: "AccessDenied" }
          : undefined;
      await expect(submit()).rejects.toMatchObject({ status: 500 });
      service.stack.intercept = undefined;
      expect((await client.follow((await submit()).id)).status).toBe("completed");
      expect(await client.usage()).toMatchObject({ evaluations: 1, quota: { reserved: 0 } });
    },
  );
});

test("racing submissions share the quota, have no summary yet, and give it back when cancelled", async () => {
  const { client, call } = await service.newTenant({ monthlyQuota: 5 });
  const release = service.holdBack(byWorker);
  onTestFinished(release);
  const tries = await Promise.all([1, 2, 3].map(() => call("POST", "/v1/batches", manifestOf(2))));
  expect(tries.map(({ status }) => status).sort()).toEqual([202, 202, 402]);
  const ids = tries.flatMap(({ headers }) => headers.get("location")?.split("/").at(-1) ?? []);
  expect((await client.usage()).quota).toEqual({ evaluations: 5, reserved: 4, remaining: 1 });
  for (const path of ["summary", "results.csv", "report", "results/0"]) {
    expect(await problemOf(call("GET", `/v1/batches/${ids[0]}/${path}`))).toMatchObject({
      status: 409,
      kind: "not-ended",
    });
  }
  for (const id of ids) expect((await client.cancel(id)).status).toMatch(/^cancell(ing|ed)$/);
  release();
  for (const id of ids)
    expect(await client.follow(id)).toMatchObject({ status: "cancelled", counts: { succeeded: 0 } });
  expect(await client.usage()).toMatchObject({ evaluations: 0, quota: { reserved: 0, remaining: 5 } });

  const { batches, nextCursor } = await client.batches({ limit: 1 });
  const rest = await client.batches({ cursor: nextCursor });
  expect([...batches, ...rest.batches].map(({ id }) => id)).toEqual(ids.sort());
  await client.erase(ids[0]);
  expect((await client.batches({ limit: 1 })).batches.map(({ id }) => id)).toEqual([ids[1]]);
});

test("a dry run quotes a manifest in either form, names its faults, and starts nothing", async () => {
  const { client } = await service.newTenant({ monthlyQuota: 5, defaultPriceMicroEur: 1250 });
  const manifest = manifestOf(3, { scenarios: [{ id: "fast" }, { id: "checked", options: { solver: "highs" } }] });
  manifest.profiles[1].options = { battery: { capacityKwh: -1 } };
  manifest.profiles[2].inputs.meter = { upload: "unsent" };
  const uploaded = async (text) => ({ manifest: (await client.upload([{ name: "m.jsonl", data: text }]))[0] });
  for (const body of [manifest, await uploaded(linesOf(manifest))]) {
    const { warnings, ...quote } = await client.quoteBatch(body);
    expect(quote).toMatchObject({ evaluations: 6, amountMicroEur: 7500, pace: "slow", withinQuota: false });
    expect(warnings.join()).toMatch(/"home-1".*capacityKwh.*"home-2".*no upload "unsent"/);
  }
  await expect(client.quoteBatch(await uploaded(`${linesOf(manifest)}\n{ "id": `))).rejects.toThrow(/line 5/);
  await expect(client.quoteBatch({ ...manifest, options: { batery: {} } })).rejects.toMatchObject({
    field: "options.batery",
  });
  expect([(await client.batches()).batches, (await client.usage()).quota.reserved]).toEqual([[], 0]);
});

test("a large file comes by redirect, and the client sends its key to no link", async () => {
  const tenant = await service.newTenant();
  const { id } = await tenant.run(REQUEST);
  const { results } = service.stack.cloud;
  const [key, large] = [objectKeys.csv({ tenant: tenant.id, id }, "en"), "a,b\r\n".repeat(900_000)];
  await results.delete([key]);
  await results.createText(key, large, "text/csv");
  expect((await tenant.call("GET", `/v1/batches/${id}/results.csv`)).status).toBe(303);

  const spy = vi.fn(service.fetch);
  const client = new WattworthClient({ url: `${service.stack.url}/v1/`, key: tenant.key, fetch: spy });
  expect((await (await client.download(id, "results.csv")).text()).length).toBe(large.length);
  await client.upload([new File([PRICES], "prices.csv")]);
  const toLinks = spy.mock.calls.filter(([url]) => url.startsWith(service.stack.endpoint));
  expect(toLinks).toHaveLength(2);
  expect(JSON.stringify(toLinks)).not.toContain(tenant.key);
});

test("the client repeats calls whose answers are lost, and pays once", async () => {
  const { key, client: witness } = await service.newTenant();
  let calls = 0;
  const losing = async (url, init) => {
    const response = await service.fetch(url, init);
    if (calls++ % 2 === 0) throw new TypeError("fetch failed");
    return response;
  };
  const client = new WattworthClient({ url: service.stack.url, key, fetch: losing });
  const [prices] = await client.upload([{ name: "prices.csv", data: PRICES }]);
  await client.evaluate({ study: "household", inputs: { prices } });
  await witness.follow((await client.submitBatch(REQUEST)).id);
  expect([calls, (await witness.batches()).batches.length, (await witness.usage()).evaluations]).toEqual([8, 1, 2]);
});

test("wattworth batch --url writes the three files, and pays again only when an input has changed", async () => {
  const { key, client } = await service.newTenant();
  const folder = mkdtempSync(join(tmpdir(), "wattworth-"));
  vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => {
    vi.restoreAllMocks();
    rmSync(folder, { recursive: true });
  });
  writeFileSync(join(folder, "prices.csv"), PRICES);
  writeFileSync(join(folder, "café 1+.csv"), meter());
  const profiles = ["café 1+.csv", "lost.csv"].map((name) => ({ id: name, inputs: { meter: name } }));
  const manifest = manifestSchema.parse({ study: "household", inputs: { prices: "prices.csv" }, profiles });
  const settings = { url: service.stack.url, key, out: join(folder, "out"), csvLocale: "en" };
  const run = async (more) =>
    runRemoteBatch(await loadStudy("household"), { manifest, folder }, { ...settings, ...more });
  const written = (name) => readFileSync(join(settings.out, name), "utf8");

  const summary = await run();
  expect(summary.scenarios[0].indicators.yieldEur.mean).toBe((await evaluate(REQUEST)).result.yieldEur);
  expect(summary.failures).toMatchObject([{ profile: "lost.csv", reason: expect.stringContaining("lost") }]);
  expect(JSON.parse(written("summary.json"))).toEqual(summary);
  expect(written("results.csv")).toMatch(/^\uFEFFprofile,.*café 1\+\.csv,default,succeeded/s);
  expect(written("report.html")).toMatch(/^<!doctype html>/);
  expect(await run()).toEqual(summary);
  expect((await client.usage()).evaluations).toBe(1);
  writeFileSync(join(folder, "café 1+.csv"), meter(0.7));
  expect(await run()).not.toEqual(summary);
  expect((await client.usage()).evaluations).toBe(2);

  for (const wrong of [{ key: randomUUID() }, { key: undefined }, { url: "deployment" }]) {
    await expect(run(wrong)).rejects.toThrow(InputError);
  }
});
