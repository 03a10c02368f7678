import { InputError, quote, within } from "../errors.ts";
import { mergeLayers } from "../evaluation/merge.ts";
import { prepare, requireKnownRoles } from "../evaluation/prepare.ts";
import { formatNumber } from "../format.ts";
import type { Study } from "../studies/study.ts";
import { type Entry, MAX_EVALUATIONS, type ManifestHead } from "./manifest.ts";

/**
 * Refuses what would spoil the whole batch. A fault of one profile is left for its own evaluation to report, so a
 * scenario is refused only when none of the first few profiles can run it.
 */
export function checkManifest(study: Study, head: ManifestHead, profiles: readonly Entry[]): void {
  requireWithinLimit(head, profiles.length);
  requireUniqueIds(head.scenarios, "scenario");
  requireUniqueIds(profiles, "profile");
  requireKnownRoles(study, head);
  // Whether a profile brings its inputs is its own affair; stand-ins keep that out of this check.
  const inputs = Object.fromEntries(Object.keys(study.inputs).map((role) => [role, role]));
  for (const scenario of head.scenarios) {
    within(`Scenario ${quote(scenario.id)}`, () => {
      requireKnownRoles(study, scenario);
      const faults = profiles.slice(0, 10).map(({ options, read }) => {
        const layer = mergeLayers({ inputs }, head, scenario, { options, read });
        return faultOf(() => prepare(study, layer));
      });
      const shared = faultOf(() => prepare(study, mergeLayers({ inputs }, head, scenario)));
      if (shared && faults.every(Boolean)) throw shared;
    });
  }
}

export function requireWithinLimit(head: ManifestHead, profileCount: number): void {
  const total = profileCount * head.scenarios.length;
  if (total <= MAX_EVALUATIONS) return;
  const limit = formatNumber(MAX_EVALUATIONS);
  throw new InputError(`The manifest asks for ${formatNumber(total)} evaluations; a batch holds ${limit}. Split it.`);
}

function requireUniqueIds(entries: readonly Entry[], noun: "scenario" | "profile"): void {
  const seen = new Set<string>();
  for (const { id } of entries) {
    if (seen.has(id)) throw new InputError(`Two ${noun}s have the id ${quote(id)}. Give each its own.`, `${noun}s`);
    seen.add(id);
  }
}

function faultOf(action: () => unknown): InputError | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
