import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, brotliDecompressSync } from "node:zlib";

const FOLDER = join(import.meta.dirname, "releases");

export function snapshots() {
  return readdirSync(FOLDER).map((name) => JSON.parse(brotliDecompressSync(readFileSync(join(FOLDER, name)))));
}

/** Never over an existing one: that would drop the proof that its documents still open. */
export function saveSnapshot(snapshot) {
  const bytes = brotliCompressSync(JSON.stringify(snapshot));
  writeFileSync(join(FOLDER, `${snapshot.version}.json.br`), bytes, { flag: "wx" });
}

/** All that a tenant can read of a batch, apart from the reports, whose wording is free to change. */
export async function readBatch(client, id) {
  const { results } = await client.results(id);
  const csv = async (locale) => (await client.download(id, "results.csv", { locale })).text();
  return {
    batch: await client.batch(id),
    summary: await client.summary(id),
    results,
    answers: await Promise.all(results.map(({ index }) => client.result(id, index))),
    csv: { en: await csv("en"), nl: await csv("nl") },
  };
}
