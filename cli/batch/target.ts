import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join, parse, resolve } from "node:path";
import { type Entry, headSchema, type Manifest } from "../../lib/batches/manifest.ts";
import { parseManifest } from "../../lib/batches/parse-manifest.ts";
import { InputError } from "../../lib/errors.ts";
import { mergeLayers } from "../../lib/evaluation/merge.ts";
import type { Study } from "../../lib/studies/study.ts";
import { readText } from "../files.ts";
import { say } from "../output.ts";
import type { FlagLayer } from "../study-flags.ts";

/** A manifest, and the folder that its paths are relative to. */
export interface Target {
  manifest: Manifest;
  folder: string;
}

const BATCH_OUTPUTS = ["summary.json", "results.csv", "report.html"];

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** The manifest at `path` or in that folder; undefined when `path` is the data itself. */
export function findManifest(path: string): Target | undefined {
  const file = isFolder(path) ? join(path, "manifest.json") : path;
  if (file !== path && !statSync(file, { throwIfNoEntry: false })) return undefined;
  const text = readText(file);
  if (!/\.(jsonl?|ndjson)$/i.test(file) && !/^\s*\{/.test(text)) return undefined;
  if (file !== path) say(`Running ${file}.`);
  return { manifest: parseManifest(text, file), folder: dirname(resolve(file)) };
}

/** Flags override the manifest's own settings. Their paths are relative to where the command runs. */
export function withFlags({ manifest, folder }: Target, flags: FlagLayer): Target {
  const inputs = Object.entries(flags.inputs).map(([role, paths]) => [role, paths.map((path) => resolve(path))]);
  const merged = mergeLayers(manifest, { ...flags, inputs: Object.fromEntries(inputs) });
  return { manifest: { ...manifest, ...merged }, folder };
}

/** A batch without a manifest: a profile for each file in a folder, or for each home in a wide file. */
export function targetOfData(path: string, name: string, study: Study, flags: FlagLayer): Target {
  const [role] = Object.keys(study.inputs);
  const head = { ...headSchema.parse({ study: name }), title: basename(resolve(path)).slice(0, 200), ...flags };
  if (!isFolder(path)) return { manifest: { ...head, inputs: { ...flags.inputs, [role]: path } }, folder: "." };
  const shared = Object.values(flags.inputs).flatMap((paths) => paths.map((one) => resolve(one)));
  const files = readdirSync(path)
    .filter((file) => !/^(\.|~\$)/.test(file) && !BATCH_OUTPUTS.includes(file))
    .filter((file) => !isFolder(join(path, file)) && !shared.includes(resolve(path, file)))
    .sort();
  if (files.length === 0) throw new InputError(`The folder ${path} holds no files. Put a file per profile in it.`);
  const stems = files.map((file) => parse(file).name);
  const ids = new Set(stems).size === files.length ? stems : files;
  const profiles = files.map((file, i): Entry => ({ id: ids[i], inputs: { [role]: join(path, file) } }));
  return { manifest: { ...head, profiles }, folder: "." };
}
