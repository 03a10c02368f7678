import { createHash } from "node:crypto";
import { checkManifest, requireWithinLimit } from "../../batches/check-manifest.ts";
import { type Entry, headSchema, type ManifestHead } from "../../batches/manifest.ts";
import { parseManifest, parseProfileLine } from "../../batches/parse-manifest.ts";
import { profilesOf } from "../../batches/profiles.ts";
import { InputError, quote } from "../../errors.ts";
import type { InputReader } from "../../evaluation/input-reader.ts";
import { parseJson, validate } from "../../evaluation/validate.ts";
import { loadStudy } from "../../studies/index.ts";

/** What is parsed in one piece: a JSON manifest, or one line of JSON Lines. */
export const MAX_DOCUMENT_BYTES = 16 * 2 ** 20;
const MAX_MANIFEST_BYTES = 2 ** 30;
const NAME = "The manifest";
const NEWLINE = 10;
const PROFILES_SAMPLED = 10;

/** Reads a manifest in either form. JSON Lines pass through a line at a time, so their number costs no memory. */
export async function* streamManifest(
  chunks: AsyncIterable<Uint8Array>,
  reader: InputReader,
): AsyncGenerator<{ head: ManifestHead; profile: Entry }> {
  const held: string[] = [];
  let [heldBytes, lineNumber, firstLine] = [0, 0, 0];
  let head: ManifestHead | undefined;
  let isLines = false;
  for await (const lines of linesOf(chunks)) {
    for (const line of lines) {
      lineNumber++;
      if (line.trim() === "") continue;
      if (isLines) {
        head ??= validate(headSchema, parseJson(held[0], `${NAME}, line ${firstLine},`));
        yield { head, profile: parseProfileLine(line, lineNumber, NAME) };
        continue;
      }
      if (held.length === 0) [firstLine, isLines] = [lineNumber, /^\s*\{.*\}\s*$/.test(line)];
      held.push(line);
      heldBytes += line.length;
      if (heldBytes > MAX_DOCUMENT_BYTES) throw tooLargeAtOnce();
    }
  }
  if (head) return;
  const { profiles, ...whole } = parseManifest(held.join("\n"), NAME);
  for (const profile of await profilesOf(await loadStudy(whole.study), { ...whole, profiles }, reader)) {
    yield { head: whole, profile };
  }
}

/** Makes the checks of `checkManifest` on a manifest of any length, and counts its profiles. */
export async function scanManifest(
  chunks: AsyncIterable<Uint8Array>,
  reader: InputReader,
): Promise<{ head: ManifestHead; profiles: number }> {
  const seen = new Set<string>();
  const sample: Entry[] = [];
  let found: ManifestHead | undefined;
  for await (const { head, profile } of streamManifest(chunks, reader)) {
    found = head;
    const mark =
      profile.id.length < 24 ? profile.id : createHash("sha256").update(profile.id).digest("base64url").slice(0, 24);
    if (seen.has(mark))
      throw new InputError(`Two profiles have the id ${quote(profile.id)}. Give each its own.`, "profiles");
    requireWithinLimit(head, seen.add(mark).size);
    if (sample.length < PROFILES_SAMPLED) sample.push({ ...profile, inputs: undefined });
  }
  if (!found) throw new InputError(`${NAME} has no profiles. List at least one.`, "profiles");
  checkManifest(await loadStudy(found.study), found, sample);
  return { head: found, profiles: seen.size };
}

/** The whole lines in each chunk. */
async function* linesOf(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string[]> {
  let rest: Uint8Array[] = [];
  let [restBytes, totalBytes] = [0, 0];
  for await (const chunk of chunks) {
    totalBytes += chunk.length;
    if (totalBytes > MAX_MANIFEST_BYTES) throw new InputError(`${NAME} is larger than 1 GB. Upload its inputs apart.`);
    const end = chunk.lastIndexOf(NEWLINE);
    if (end >= 0) {
      yield Buffer.concat([...rest, chunk.subarray(0, end)])
        .toString("utf8")
        .split("\n");
      [rest, restBytes] = [[], 0];
    }
    rest.push(chunk.subarray(end + 1));
    restBytes += chunk.length - end - 1;
    if (restBytes > MAX_DOCUMENT_BYTES) throw tooLargeAtOnce();
  }
  yield [Buffer.concat(rest).toString("utf8")];
}

function tooLargeAtOnce(): InputError {
  const cure = "Write it as JSON Lines, a profile per line, and upload large inputs apart.";
  return new InputError(`${NAME} holds a JSON document of more than ${MAX_DOCUMENT_BYTES / 2 ** 20} MB. ${cure}`);
}
