import { randomUUID } from "node:crypto";
import { createWriteStream, mkdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { z } from "zod";
import { checkManifest } from "../lib/batches/check-manifest.ts";
import type { Summary } from "../lib/batches/summary.ts";
import { ApiError, type Batch, WattworthClient } from "../lib/client/index.ts";
import { InputError, quote } from "../lib/errors.ts";
import { formatCount } from "../lib/format.ts";
import type { CsvLocale } from "../lib/reports/csv.ts";
import type { Study } from "../lib/studies/study.ts";
import { surveyInputs, uploadManifest } from "./batch/local-inputs.ts";
import { Progress } from "./batch/progress.ts";
import type { Target } from "./batch/target.ts";
import { writeJson } from "./files.ts";
import { say } from "./output.ts";

export interface RemoteBatchSettings {
  url: string;
  key?: string;
  out: string;
  csvLocale: CsvLocale;
}

/** Written before submitting, so that a rerun finds the same batch and does not pay for it again. */
const ticketSchema = z.object({
  formatVersion: z.literal(1),
  fingerprint: z.string(),
  manifestUpload: z.string(),
  idempotencyKey: z.string(),
});
type Ticket = z.infer<typeof ticketSchema>;
const TICKET_FILE = ".remote-batch.json";

/** Uploads a batch to a deployment, follows it, and downloads its summary, table and report. */
export async function runRemoteBatch(study: Study, target: Target, settings: RemoteBatchSettings): Promise<Summary> {
  const client = clientFor(settings);
  checkManifest(study, target.manifest, target.manifest.profiles ?? []);
  mkdirSync(settings.out, { recursive: true });
  try {
    const batch = await follow(client, await start(client, target, join(settings.out, TICKET_FILE)));
    if (!batch.hasSummary)
      throw new InputError(`The batch ended without files. ${batch.reason ?? "It was cancelled before it ran."}`);
    if (batch.reason) say(`warning: The batch stopped early. ${batch.reason}`);
    return await download(client, batch.id, settings);
  } catch (error) {
    const isCallers = error instanceof ApiError && error.status >= 400 && error.status < 500 && error.status !== 429;
    throw isCallers ? new InputError(error.message, error.field) : error;
  }
}

function clientFor({ url, key }: RemoteBatchSettings): WattworthClient {
  if (!key) throw new InputError("A deployment needs a key. Set WATTWORTH_API_KEY, or give --key.");
  const { protocol = "", hostname = "" } = URL.canParse(url) ? new URL(url) : {};
  const isLocal = protocol === "http:" && /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
  if (protocol === "https:" || isLocal) return new WattworthClient({ url, key, retries: 6 });
  throw new InputError(`--url ${quote(url)} must begin with https://, so that the key travels encrypted.`);
}

async function start(client: WattworthClient, target: Target, ticketPath: string): Promise<Batch> {
  const { paths, fingerprint } = surveyInputs(target);
  const submit = ({ manifestUpload: upload, idempotencyKey }: Ticket): Promise<Batch> =>
    client.submitBatch({ manifest: { upload } }, { idempotencyKey });
  const earlier = readTicket(ticketPath);
  const resumed = earlier?.fingerprint === fingerprint ? await submit(earlier).catch(unlessGone) : undefined;
  if (resumed && ["queued", "running", "completed"].includes(resumed.status)) {
    say(`Following batch ${resumed.id} of an earlier run. To run it anew, choose another --out.`);
    return resumed;
  }
  const manifestUpload = await uploadManifest(client, target, paths);
  const ticket: Ticket = { formatVersion: 1, fingerprint, manifestUpload, idempotencyKey: randomUUID() };
  writeJson(ticketPath, ticket);
  const batch = await submit(ticket);
  const size = formatCount(batch.counts.total, "evaluation");
  say(`Batch ${batch.id} has ${size}. It goes on if you interrupt; the same command then follows it again.`);
  return batch;
}

function readTicket(path: string): Ticket | undefined {
  try {
    return ticketSchema.parse(JSON.parse(readFileSync(path, "utf8")));
  } catch {
    return undefined;
  }
}

/** The earlier batch was erased, has expired, or is another deployment's or tenant's. */
function unlessGone(error: unknown): undefined {
  if (error instanceof ApiError && [404, 409].includes(error.status)) return undefined;
  throw error;
}

async function follow(client: WattworthClient, { id, counts }: Batch): Promise<Batch> {
  const progress = new Progress(counts.total);
  const ended = await client.follow(id, { onProgress: ({ done }) => progress.update(done) });
  progress.end();
  return ended;
}

async function download(
  client: WattworthClient,
  id: string,
  { out, csvLocale }: RemoteBatchSettings,
): Promise<Summary> {
  const summary = await client.summary(id);
  writeJson(join(out, "summary.json"), summary);
  await save(await client.download(id, "results.csv", { locale: csvLocale }), join(out, "results.csv"));
  await save(await client.download(id, "report"), join(out, "report.html"));
  return summary;
}

async function save({ body }: Response, path: string): Promise<void> {
  await pipeline(body as unknown as AsyncIterable<Uint8Array>, createWriteStream(`${path}.partial`));
  renameSync(`${path}.partial`, path);
}
