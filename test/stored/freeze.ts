// Records what this version stores for a small batch of each study. Run it when a format version changes.
import { startLocalStack } from "../../infra/local/stack.ts";
import { WattworthClient } from "../../lib/client/index.ts";
import { createTenant } from "../../lib/cloud/tenants.ts";
import { loadStudy, studyNames } from "../../lib/studies/index.ts";
import { VERSION } from "../../lib/version.ts";
import { readBatch, saveSnapshot } from "./snapshot.ts";

const TENANT = "frozen";

/** The study's example with two scenarios at most, and one profile that fails. */
async function manifestOf(client, name) {
  const study = await loadStudy(name);
  const { files, documents } = await study.example(1, 1);
  const uploads = await client.upload([...files].map(({ name, text }) => ({ name, data: text })));
  const uploaded = (_, value) => uploads.find(({ name }) => name === value) ?? value;
  const manifest = JSON.parse(JSON.stringify(documents["manifest.json"]), uploaded);
  const [role] = Object.keys(manifest.profiles[0].inputs);
  const broken = { id: "broken", inputs: { [role]: { text: "nothing to read" } } };
  return { ...manifest, scenarios: manifest.scenarios?.slice(0, 2), profiles: [...manifest.profiles, broken] };
}

async function objectsOf(store) {
  const keys = (await store.keys("")).filter((key) => key.includes(`/${TENANT}`));
  return Object.fromEntries(await Promise.all(keys.map(async (key) => [key, await store.readText(key)])));
}

const { url, cloud, stop } = await startLocalStack({ windowShare: 0 });
try {
  const { key } = await createTenant(cloud, { id: TENANT, monthlyQuota: 100, defaultPriceMicroEur: 2500 });
  const client = new WattworthClient({ url, key });
  const batches = [];
  for (const study of studyNames) {
    const manifest = await manifestOf(client, study);
    const { id } = await client.follow((await client.submitBatch(manifest, { idempotencyKey: study })).id);
    batches.push({ study, id, manifest, read: await readBatch(client, id) });
  }
  const objects = { accounts: await objectsOf(cloud.accounts), results: await objectsOf(cloud.results) };
  saveSnapshot({ version: VERSION, key, batches, usage: await client.usage(), objects });
} finally {
  await stop();
}
