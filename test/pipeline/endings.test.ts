import { describe, expect, onTestFinished, test, vi } from "vitest";
import { reserve } from "../../lib/cloud/billing.ts";
import { objectKeys } from "../../lib/cloud/object-keys.ts";
import { changeTerms } from "../../lib/cloud/tenants.ts";
import { calls, gate, until, useStack } from "./harness.ts";
import { inlineManifest, meter } from "./homes.ts";

const world = useStack();

/** Three homes in two scenarios, of which only the second needs the returned upload, and only for one home. */
async function withOneMarkedEvaluation() {
  const manifest = inlineManifest(3);
  const [marked] = await world.client.upload([{ name: "marked.csv", data: meter(9) }]);
  manifest.scenarios[0].inputs = { meter: { text: meter(8) } };
  manifest.scenarios[1].inputs = { meter: marked };
  manifest.profiles[1].inputs = {};
  return { manifest, marked: calls("evaluate", "GetObject", marked.upload) };
}

describe("one evaluation fails alone, with the reason and for free", () => {
  const expectOneFailure = ({ batch, summary, billed }) => {
    expect([batch.status, billed]).toEqual(["completed", 5]);
    expect(summary.failures).toEqual([
      { profile: "home-1", scenario: "6kWh", reason: expect.stringContaining("crashed or ran out of time") },
    ]);
  };

  test("when it always crashes its worker", async () => {
    const { manifest, marked } = await withOneMarkedEvaluation();
    const crashes = world.disturb(marked, Infinity, world.kill);
    expectOneFailure(await world.run(manifest));
    expect(crashes.count).toBe(4);
  });

  test("when it always times out", async () => {
    const { manifest, marked } = await withOneMarkedEvaluation();
    const { spec } = world.stack.functions.evaluate;
    const { timeoutMs } = spec;
    onTestFinished(() => void Object.assign(spec, { timeoutMs }));
    // Only the invocations that hang get a short clock, so that a slow machine fails no other.
    const invoke = world.stack.functions.evaluate.invoke.bind(world.stack.functions.evaluate);
    vi.spyOn(world.stack.functions.evaluate, "invoke").mockImplementation((event) => {
      const tasks = event.Records.map(({ body }) => JSON.parse(body));
      spec.timeoutMs = tasks.some((task) => task.profileIndex === 1 && task.scenarios.includes(1)) ? 1500 : timeoutMs;
      return invoke(event);
    });
    world.disturb(marked, Infinity, () => new Promise(() => {}));
    expectOneFailure(await world.run(manifest));
  });

  test("when it always throws", async () => {
    const { manifest, marked } = await withOneMarkedEvaluation();
    world.disturb(marked, Infinity, () => ({ status: 403, code: "AccessDenied" }));
    expectOneFailure(await world.run(manifest));
  });

  test("when its upload is missing", async () => {
    const manifest = inlineManifest(2, [5]);
    const [{ upload }] = await world.client.upload([{ name: "gone.csv", data: meter(1) }]);
    await world.stack.cloud.uploads.delete([objectKeys.upload("demo", upload)]);
    manifest.profiles[0].inputs.meter = { upload };
    const { summary, billed } = await world.run(manifest);
    expect(billed).toBe(1);
    expect(summary.failures).toMatchObject([{ profile: "home-0", reason: expect.stringContaining("no upload") }]);
  });
});

test("a batch that can never be dispatched fails with the reason", async () => {
  world.disturb(calls("dispatch", "GetObject", "/shards/"), Infinity, () => ({ status: 403, code: "AccessDenied" }));
  const { batch, summary, billed } = await world.run(inlineManifest(2));
  expect(batch).toMatchObject({ status: "failed", reason: expect.stringContaining("could not be dispatched") });
  expect([summary.counts, billed]).toEqual([{ total: 4, succeeded: 0, failed: 4 }, 0]);
});

describe("a batch that can never be reduced fails with the reason, and frees its quota", () => {
  const refuse = () => ({ status: 403, code: "AccessDenied" });

  test.each([
    ["its summary always throws", "results.nl.csv", refuse, 4],
    ["its summary always crashes", "results.en.csv", world.kill, 4],
    ["its shard cannot be folded", "/partials/", refuse, 0],
  ])("when %s", async (_name, part, act, succeeded) => {
    const { reserved } = (await world.client.usage()).quota;
    world.disturb(calls("reduce", "PutObject", part), Infinity, act);
    const { batch, billed } = await world.run(inlineManifest(2));
    const counts = { total: 4, succeeded, failed: 4 - succeeded };
    expect(batch).toMatchObject({ status: "failed", counts, hasSummary: false });
    expect(batch.reason).toContain("could not be combined");
    expect([billed, (await world.client.usage()).quota.reserved]).toEqual([succeeded, reserved]);
    expect((await world.client.results(batch.id)).results).toHaveLength(4);
    await expect(world.client.download(batch.id, "results.csv")).rejects.toThrow("could not be combined");
  });
});

describe("cancelling", () => {
  test("in mid-run bills what was done, frees the rest of the quota, and ignores a late outcome", async () => {
    const { cloud } = world.stack;
    const monthlyQuota = (await world.billed()) + 30;
    let writes = 0;
    const late = gate(world, (call) => calls("evaluate", "PutObject")(call) && ++writes > 3);

    const { batch, summary, billed } = await world.run(inlineManifest(30, [5]), async (id) => {
      await until(async () => (await world.client.batch(id)).done === 3);
      expect((await world.client.results(id)).results).toHaveLength(3);
      await world.client.cancel(id);
      await world.ended(id);
      late.open();
    });

    const counts = { total: 30, succeeded: 3, failed: 0, cancelled: 27 };
    expect([batch.status, batch.counts, summary.counts, billed]).toEqual(["cancelled", counts, counts, 3]);
    expect(writes).toBeLessThanOrEqual(13);
    const csv = await (await world.client.download(batch.id, "results.csv")).text();
    expect(csv.match(/,cancelled,/g)).toHaveLength(27);
    // No call to the API while the quota holds: it would remember the quota into the next tests.
    await changeTerms(cloud, "demo", { monthlyQuota });
    onTestFinished(() => changeTerms(cloud, "demo", { monthlyQuota: null }));
    const next = { tenant: "demo", batch: "next", submittedAt: batch.submittedAt, study: "household" };
    await expect(reserve(cloud, { ...next, evaluations: 28 })).rejects.toThrow("quota");
    await reserve(cloud, { ...next, evaluations: 27 });
  });

  test("before the batch has begun evaluates nothing, and leaves a summary of its counts", async () => {
    const start = gate(world, calls("dispatch", "PutObject", "plan.json"));
    const evaluations = world.disturb(calls("evaluate", "PutObject"), Infinity, () => undefined);
    const { batch, billed } = await world.run(inlineManifest(2), async (id) => {
      await start.reached();
      await world.client.cancel(id);
      start.open();
    });
    expect([batch.status, batch.hasSummary, billed, evaluations.count]).toEqual(["cancelled", false, 0, 0]);
    expect(await world.client.summary(batch.id)).toMatchObject({ counts: { total: 4, cancelled: 4 }, scenarios: [] });
  });
});

describe("erasing leaves no object and no word of the tenant's, and keeps the bill", () => {
  async function expectErased(id, billedBefore, billed) {
    const { results, uploads } = world.stack.cloud;
    const batch = { tenant: "demo", id };
    await world.drained();
    expect(await results.keys(objectKeys.work(batch))).toEqual([]);
    expect(await uploads.keys(objectKeys.manifest(batch))).toEqual([]);
    expect(await results.readText(objectKeys.record(batch))).not.toContain("Dorpsstraat");
    await expect(world.client.batch(id)).rejects.toMatchObject({ status: 404 });
    expect((await world.billed()) - billedBefore).toBe(billed);
  }
  const manifest = { ...inlineManifest(3, [5]), title: "Dorpsstraat" };

  test("after the end", async () => {
    const before = await world.billed();
    const { batch } = await world.run(manifest);
    await world.client.erase(batch.id);
    await expectErased(batch.id, before, 3);
  });

  test("in mid-run, even of a write that lands after the purge", async () => {
    const before = await world.billed();
    let writes = 0;
    const late = gate(world, (call) => calls("evaluate", "PutObject")(call) && ++writes > 1);
    const { id } = await world.client.submitBatch(manifest);
    await until(async () => (await world.client.batch(id)).done === 1);
    await late.reached();
    await world.client.erase(id);
    await until(
      async () => (await world.stack.cloud.results.keys(objectKeys.work({ tenant: "demo", id }))).length === 0,
    );
    late.open();
    await expectErased(id, before, 1);
  });

  test("while the reducer writes the summary", async () => {
    const before = await world.billed();
    const writing = gate(world, calls("reduce", "PutObject", "results.en.csv"));
    const { id } = await world.client.submitBatch(manifest);
    await writing.reached();
    await world.client.erase(id);
    writing.open();
    await expectErased(id, before, 3);
  });
});
