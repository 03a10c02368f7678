import { z } from "zod";
import { mergeLayers } from "../evaluation/merge.ts";
import { type EvaluationRequest, layerShape } from "../evaluation/request.ts";

export const MAX_EVALUATIONS = 1_000_000;
export const MAX_SCENARIOS = 200;

/** A scenario or a profile. */
export const entrySchema = z.strictObject({ id: z.string().min(1).max(200), ...layerShape });
export type Entry = z.infer<typeof entrySchema>;

/** A manifest without its profiles: the first line of the JSON Lines form. */
export const headSchema = z.strictObject({
  formatVersion: z.literal(1, "this release reads format version 1 only; upgrade Wattworth").default(1),
  study: z.string(),
  title: z.string().max(200).optional(),
  ...layerShape,
  scenarios: z
    .array(entrySchema)
    .max(MAX_SCENARIOS)
    .default([])
    .transform((scenarios) => (scenarios.length > 0 ? scenarios : [{ id: "default" }])),
});
export type ManifestHead = Omit<z.infer<typeof headSchema>, "scenarios"> & { scenarios: Entry[] };
export type Manifest = ManifestHead & { profiles?: Entry[] };

export function requestFor(head: ManifestHead, scenario: Entry, profile: Entry): EvaluationRequest {
  return { study: head.study, ...mergeLayers(head, scenario, profile) };
}

/** Evaluations are numbered profile by profile, so that a profile's scenarios lie together. */
export function evaluationIndex(head: ManifestHead, profileIndex: number, scenarioIndex: number): number {
  return profileIndex * head.scenarios.length + scenarioIndex;
}
