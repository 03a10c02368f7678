import { requireWithinLimit } from "../../batches/check-manifest.ts";
import type { ManifestHead } from "../../batches/manifest.ts";
import { MAX_DOCUMENT_BYTES, scanManifest } from "../../cloud/batches/manifest-stream.ts";
import type { InputReader } from "../../evaluation/input-reader.ts";

export interface Scan {
  head: ManifestHead;
  evaluations: number;
  /** Profiles that were only counted. The dispatcher checks them before anything runs. */
  unchecked: number;
}

const NEWLINE = 10;
const SPACE = 32;

/**
 * Checks a manifest, and counts its evaluations. Checking a million lines can outlast a request, so past `checkUntilMs`
 * and `alwaysCheckedBytes`, which no single JSON document reaches, lines are only counted.
 */
export async function scanInTime(
  chunks: AsyncIterable<Uint8Array>,
  reader: InputReader,
  checkUntilMs: number,
  alwaysCheckedBytes = 2 * MAX_DOCUMENT_BYTES,
): Promise<Scan> {
  let [passedBytes, unchecked, isCut, lineHasText] = [0, 0, false, false];
  const count = (bytes: Uint8Array): void => {
    for (let i = 0; i < bytes.length; i++) {
      if (bytes[i] === NEWLINE) lineHasText = false;
      else if (!lineHasText && bytes[i] > SPACE) [lineHasText, unchecked] = [true, unchecked + 1];
    }
  };
  async function* checked(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      const isDue = passedBytes > alwaysCheckedBytes && Date.now() > checkUntilMs;
      if (isCut) count(chunk);
      else if (!isDue || !chunk.includes(NEWLINE)) yield chunk;
      else {
        isCut = true;
        yield chunk.subarray(0, chunk.indexOf(NEWLINE));
        count(chunk.subarray(chunk.indexOf(NEWLINE)));
      }
      passedBytes += chunk.length;
    }
  }
  const { head, profiles } = await scanManifest(checked(), reader);
  requireWithinLimit(head, profiles + unchecked);
  return { head, evaluations: (profiles + unchecked) * head.scenarios.length, unchecked };
}
