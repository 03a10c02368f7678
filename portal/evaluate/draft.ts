import type { RemoteManifest, RemoteRequest, StudyDescription } from "../../lib/client/index.ts";
import { messageOf } from "../../lib/errors.ts";
import { parseFieldValue } from "../../lib/evaluation/field-values.ts";
import { type FieldSchema, leafFields, setPath } from "../../lib/evaluation/fields.ts";
import { labelOf } from "../text.ts";

export interface Uploaded {
  upload: string;
  name: string;
}

/** What the form holds. */
export interface Draft {
  /** By role. */
  files: Record<string, Uploaded[]>;
  /** As typed, by the field's place in a request, such as `options.battery.capacityKwh`. Empty means the default. */
  texts: Record<string, string>;
  /** Whether the first role's files are parts of one input, instead of a profile each. */
  joined: boolean;
  /** One option at several values: a scenario each. */
  sweep: { path: string; values: string };
}

export const EMPTY_DRAFT: Draft = { files: {}, texts: {}, joined: false, sweep: { path: "", values: "" } };

/** Messages by the place of the field that they belong beside. */
export type Faults = Record<string, string>;

/** What every part of the form is handed. */
export interface Form {
  draft: Draft;
  faults: Faults;
  change(update: (draft: Draft) => Partial<Draft>): void;
}

export interface Order {
  request: RemoteRequest;
  /** Set when the draft holds more than one evaluation. */
  manifest?: RemoteManifest;
  faults: Faults;
}

/** The values typed under `place`, as the object that a request takes there. */
export function settingsAt(
  draft: Draft,
  place: string,
  schema: FieldSchema,
  faults: Faults = {},
): Record<string, unknown> {
  const settings = {};
  for (const field of leafFields(schema)) {
    const text = draft.texts[`${place}.${field.path}`]?.trim();
    try {
      if (text) setPath(settings, field.path, parseFieldValue(field.schema, text));
    } catch (error) {
      faults[`${place}.${field.path}`] = messageOf(error);
    }
  }
  return settings;
}

/** `hasHomes`: the one file given holds many homes. */
export function orderOf(draft: Draft, study: StudyDescription, readSchema: FieldSchema, hasHomes: boolean): Order {
  const faults: Faults = {};
  const given = Object.entries(draft.files).filter(([, files]) => files.length > 0);
  const request = {
    study: study.name,
    inputs: Object.fromEntries(given),
    options: settingsAt(draft, "options", study.options, faults),
    read: Object.fromEntries(given.map(([role]) => [role, settingsAt(draft, `read.${role}`, readSchema, faults)])),
  };
  const [role] = Object.keys(study.inputs);
  const files = draft.files[role] ?? [];
  const scenarios = scenariosOf(draft, study, faults);
  if (files.length > 1 && !draft.joined) {
    const { [role]: _own, ...inputs } = request.inputs;
    const profiles = profileIds(files).map((id, i) => ({ id, inputs: { [role]: files[i] } }));
    return { request, manifest: { ...request, inputs, scenarios, profiles, title: titleOf(study, files) }, faults };
  }
  const isBatch = hasHomes || scenarios.length > 0;
  return { request, manifest: isBatch ? { ...request, scenarios, title: titleOf(study, files) } : undefined, faults };
}

export function titleOf(study: StudyDescription, files: readonly Uploaded[]): string {
  const more = files.length > 1 ? ` and ${files.length - 1} more` : "";
  return study.title + (files.length > 0 ? `: ${files[0].name.slice(0, 120)}${more}` : "");
}

function profileIds(files: readonly Uploaded[]): string[] {
  const stems = files.map(({ name }) => name.replace(/(?<=.)\.\w+$/, "").slice(0, 180));
  return new Set(stems).size === stems.length ? stems : stems.map((stem, i) => `${stem} (${i + 1})`);
}

function scenariosOf(
  { sweep }: Draft,
  study: StudyDescription,
  faults: Faults,
): { id: string; options: Record<string, unknown> }[] {
  const field = leafFields(study.options).find(({ path }) => path === sweep.path);
  if (!field) return [];
  // A space follows the comma between values, so that a decimal comma is caught and not taken for two values.
  const texts = new Set(
    sweep.values
      .trim()
      .split(/\s*;\s*|,?\s+/)
      .filter(Boolean),
  );
  const label = labelOf(field.path);
  const unit = /\((.*)\)$/.exec(label)?.[1];
  try {
    return [...texts].map((text) => {
      const options = {};
      setPath(options, field.path, parseFieldValue(field.schema, text));
      return { id: unit ? `${text} ${unit}` : `${label} ${text}`, options };
    });
  } catch (error) {
    faults.sweep = `${messageOf(error)} Put a space between values.`;
    return [];
  }
}
