import { z } from "zod";
import { within } from "../errors.ts";
import { parseJson, validate } from "../evaluation/validate.ts";
import { type Entry, entrySchema, headSchema, MAX_EVALUATIONS, type Manifest } from "./manifest.ts";

export const manifestSchema = headSchema.extend({
  profiles: z
    .array(entrySchema)
    .min(1, "list at least one profile, or leave the list out to evaluate the manifest's own inputs")
    .max(MAX_EVALUATIONS)
    .optional()
    .describe("Without them the manifest's own inputs are the one profile, or one per home of a wide meter file"),
});

/** One JSON document, or JSON Lines: the head, then a profile per line. */
export function parseManifest(text: string, name: string): Manifest {
  const lines = text.split("\n");
  const first = lines.findIndex((line) => line.trim() !== "");
  const isLines = /^\s*\{.*\}\s*$/.test(lines[first] ?? "") && lines.slice(first + 1).some((line) => line.trim());
  if (!isLines) return validate(manifestSchema, parseJson(text, name));
  const profiles = lines.flatMap((line, i) => (i > first && line.trim() ? [parseProfileLine(line, i + 1, name)] : []));
  return { ...validate(headSchema, parseJson(lines[first], `${name}, line ${first + 1},`)), profiles };
}

export function parseProfileLine(line: string, lineNumber: number, name: string): Entry {
  const place = `${name}, line ${lineNumber}`;
  const value = parseJson(line, `${place},`);
  return within(place, () => validate(entrySchema, value));
}
