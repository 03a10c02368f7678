import { type Entry, type Manifest, type ManifestHead, requestFor } from "../../batches/manifest.ts";
import { manifestSchema } from "../../batches/parse-manifest.ts";
import { streamManifest } from "../../cloud/batches/manifest-stream.ts";
import { InputError, quote } from "../../errors.ts";
import { isRecord } from "../../evaluation/merge.ts";
import { prepare } from "../../evaluation/prepare.ts";
import { validate } from "../../evaluation/validate.ts";
import { formatCount } from "../../format.ts";
import { loadStudy } from "../../studies/index.ts";
import type { Call } from "../call.ts";
import { Refusal } from "../problems.ts";
import { inlineManifestSchema, uploadedManifestSchema, validateBody } from "../requests.ts";
import { type Scan, scanInTime } from "./manifest-scan.ts";
import type { Appraisal } from "./quotes.ts";
import { openUpload, readerFor, requireInputs, requireUploads } from "./uploads.ts";

export type GivenManifest = Manifest | { upload: string };

const REHEARSED_EVALUATIONS = 1000;
const WARNINGS_LISTED = 10;
/** Kept back from checking lines: for counting the rest, and for the rehearsal. */
const COUNTING_MS = 10_000;
const STOPPING_MS = 2000;
const MANIFEST_CURE = 'Send the manifest itself as the body, or an uploaded one as { "manifest": { "upload": … } }.';

/** The body of a submission: a manifest, or the upload that holds one. */
export function parseSubmission(body: unknown): { manifest: GivenManifest; dryRun: boolean | undefined } {
  if (isRecord(body) && "manifest" in body) {
    const { manifest, dryRun } = validateBody(uploadedManifestSchema, body, MANIFEST_CURE);
    return { manifest: { upload: manifest.upload }, dryRun };
  }
  const { dryRun, ...manifest } = validate(inlineManifestSchema, body);
  return { manifest: validate(manifestSchema, manifest), dryRun };
}

/** Refuses what would spoil the whole batch, as the dispatcher would, and counts the evaluations. */
export async function measure(call: Call, manifest: GivenManifest, checkUntilMs = 0): Promise<Scan> {
  // Before the scan where possible, since that opens a wide file to count its homes.
  if (!("upload" in manifest)) await requireInputs(call, manifest.inputs);
  const scan = await scanInTime(chunksOf(call, manifest), readerFor(call), checkUntilMs);
  if ("upload" in manifest) await requireInputs(call, scan.head.inputs);
  return scan;
}

/** What a dry run says of a manifest. */
export async function appraise(call: Call, manifest: GivenManifest): Promise<Appraisal> {
  const { head, evaluations, unchecked } = await measure(call, manifest, call.dueMs - COUNTING_MS);
  const { pace, warnings } = await rehearse(call, manifest);
  if (unchecked > 0) {
    warnings.push(
      `Time allowed only a count of the last ${formatCount(unchecked, "profile")}. They are checked when the batch starts.`,
    );
  }
  return { study: head.study, evaluations, pace, warnings };
}

/** Checks the options and uploads of the first evaluations one by one, without reading a file. */
async function rehearse(call: Call, manifest: GivenManifest): Promise<Pick<Appraisal, "pace" | "warnings">> {
  const found: Pick<Appraisal, "pace" | "warnings"> = { pace: "quick", warnings: [] };
  const present = new Set<string>();
  let rehearsed = 0;
  for await (const { head, profile } of streamManifest(chunksOf(call, manifest), readerFor(call))) {
    for (const scenario of head.scenarios) {
      const isEnough = rehearsed++ >= REHEARSED_EVALUATIONS || found.warnings.length >= WARNINGS_LISTED;
      if (isEnough || Date.now() > call.dueMs - STOPPING_MS) return found;
      try {
        if (await isSlow(call, head, scenario, profile, present)) found.pace = "slow";
      } catch (error) {
        if (!(error instanceof InputError || error instanceof Refusal)) throw error;
        found.warnings.push(`Profile ${quote(profile.id)}, scenario ${quote(scenario.id)}: ${error.message}`);
      }
    }
  }
  return found;
}

async function isSlow(
  call: Call,
  head: ManifestHead,
  scenario: Entry,
  profile: Entry,
  present: Set<string>,
): Promise<boolean> {
  const study = await loadStudy(head.study);
  const { options, inputs } = prepare(study, requestFor(head, scenario, profile));
  for (const source of inputs.flatMap(({ sources }) => sources)) {
    if (typeof source === "string") throw new InputError(`${quote(source)} is a path. Upload the file.`);
    if (!("upload" in source) || present.has(source.upload)) continue;
    await requireUploads(call, source, "inputs");
    present.add(source.upload);
  }
  return study.pace(options) === "slow";
}

async function* chunksOf(call: Call, manifest: GivenManifest): AsyncGenerator<Uint8Array> {
  if (!("upload" in manifest)) return yield Buffer.from(JSON.stringify(manifest));
  const opened = await openUpload(call, manifest.upload, "manifest");
  try {
    for await (const chunk of opened.chunks) {
      if (Date.now() > call.dueMs) {
        const cure = "Set what profiles share on its first line, upload inputs apart, or split it.";
        throw new Refusal("too-large", `The manifest takes too long to read. ${cure}`, { field: "manifest" });
      }
      yield chunk;
    }
  } finally {
    opened.close();
  }
}
