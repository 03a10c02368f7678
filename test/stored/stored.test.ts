import { beforeAll, describe, expect, test } from "vitest";
import { WattworthClient } from "../../lib/client/index.ts";
import { useService } from "../service/service.ts";
import { readBatch, snapshots } from "./snapshot.ts";

describe.each(snapshots())("what version $version stored", ({ key, batches, usage, objects }) => {
  const service = useService();
  let client = null;

  beforeAll(async () => {
    // In key order, so records come first: the reducer purges work that has no record.
    for (const [bucket, texts] of Object.entries(objects)) {
      for (const [name, text] of Object.entries(texts)) {
        await service.stack.cloud[bucket].createText(name, text, "application/json");
      }
    }
    client = new WattworthClient({ url: service.stack.url, key, fetch: service.fetch, retries: 0 });
  });

  test.each(batches)("opens whole, and gives reports: $study", async ({ id, read }) => {
    expect(await readBatch(client, id)).toMatchObject(read);
    for (const report of [await (await client.download(id, "report")).text(), await client.resultReport(id, 0)]) {
      expect(report).toContain("<table");
      expect(report).not.toMatch(/\b(undefined|NaN)\b/);
    }
  });

  test("is listed, and a repeated submission is still billed once", async () => {
    for (const { study, id, manifest } of batches) {
      expect((await client.submitBatch(manifest, { idempotencyKey: study })).id).toBe(id);
    }
    expect((await client.batches()).batches.map(({ id }) => id)).toEqual(batches.map(({ id }) => id).reverse());
    expect(await client.usage(usage.month)).toMatchObject(usage);
  });
});
