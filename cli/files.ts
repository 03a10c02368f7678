import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { readLocalFile } from "../lib/evaluation/local-files.ts";
import { decodeText } from "../lib/readers/containers/text.ts";

/** A request or manifest, in whichever encoding an editor saved it. */
export function readText(path: string): string {
  return decodeText(readLocalFile(path).bytes);
}

/** An interruption leaves the old file or the new one, never a part. */
export function writeWhole(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.partial`, text);
  renameSync(`${path}.partial`, path);
}

export function writeJson(path: string, document: unknown): void {
  writeWhole(path, `${JSON.stringify(document, null, 2)}\n`);
}
