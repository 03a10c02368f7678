import fc from "fast-check";
import { expect, test } from "vitest";
import { parseManifest } from "../../lib/batches/parse-manifest.ts";
import { MAX_DOCUMENT_BYTES, scanManifest, streamManifest } from "../../lib/cloud/batches/manifest-stream.ts";
import { allShards, indicesOf, shardOf } from "../../lib/cloud/batches/shards.ts";
import { InputReader } from "../../lib/evaluation/input-reader.ts";

const HEAD = '{"study":"household"}';

async function* chunked(text, size) {
  const bytes = Buffer.from(text);
  for (let from = 0; from < bytes.length; from += size) yield bytes.subarray(from, from + size);
}

const scan = (text) => scanManifest(chunked(text, 65_536), new InputReader());

test("a manifest in either form streams as it parses, wherever its chunks end", async () => {
  const ids = fc.array(fc.string({ unit: "grapheme", minLength: 1 }), { minLength: 1 });
  const form = fc.constantFrom("\n", "\r\n", "\n\n", "compact", "indented");
  const property = fc.asyncProperty(ids, form, fc.integer({ min: 1, max: 40 }), async (names, end, size) => {
    const profiles = names.map((id) => ({ id }));
    const text = end.includes("\n")
      ? [HEAD, ...profiles.map((profile) => JSON.stringify(profile))].join(end)
      : JSON.stringify({ study: "household", profiles }, null, end === "indented" ? 2 : 0);
    const streamed = await Array.fromAsync(streamManifest(chunked(text, size), new InputReader()));
    expect({ ...streamed[0].head, profiles: streamed.map(({ profile }) => profile) }).toEqual(
      parseManifest(text, "it"),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test.each(["short", "a long id ".repeat(9)])("the repeated id %j is found however far apart", async (id) => {
  const lines = [id, ...Array.from({ length: 50 }, (_, i) => `${id}${i}`)].map((one) => JSON.stringify({ id: one }));
  expect((await scan([HEAD, ...lines].join("\n"))).profiles).toBe(51);
  await expect(scan([HEAD, ...lines, lines[0]].join("\n"))).rejects.toThrow("Two profiles have the id");
});

test("a manifest past a limit is refused before it has been read to its end", async () => {
  async function* endless(first, next) {
    yield Buffer.from(first);
    for (let i = 0; ; i++) yield Buffer.from(next(i));
  }
  const refusal = (chunks) => expect(scanManifest(chunks, new InputReader())).rejects;
  const scenarios = Array.from({ length: 200 }, (_, i) => ({ id: `s${i}` }));
  const head = `${JSON.stringify({ study: "household", scenarios })}\n`;
  await refusal(endless(head, (i) => `{"id":"${i}"}\n`)).toThrow("a batch holds 1,000,000");
  await refusal(endless("{", () => "x".repeat(MAX_DOCUMENT_BYTES / 4))).toThrow("JSON Lines");
  await refusal(endless("{\n", () => `${"x".repeat(MAX_DOCUMENT_BYTES / 4)}\n`)).toThrow("JSON Lines");
});

test("shards hold every evaluation once, in whole profiles, and each fits in one listing", () => {
  const sizes = fc.record({ profiles: fc.integer({ min: 1, max: 1200 }), scenarios: fc.integer({ min: 1, max: 200 }) });
  const property = fc.property(sizes, (size) => {
    let next = 0;
    for (const shard of allShards(size)) {
      const indices = indicesOf(size, shard);
      expect([indices[0], indices.length % size.scenarios, indices.length <= 1000]).toEqual([next, 0, true]);
      next += indices.length;
      expect([shardOf(size, indices[0]), shardOf(size, next - 1)]).toEqual([shard, shard]);
    }
    expect(next).toBe(size.profiles * size.scenarios);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
