import type { Network } from "./network.ts";
import type { GridState } from "./state.ts";

/** Null when none is known, as with the loadings of branches that have no rating. */
export function highestKnown(values: readonly (number | null | undefined)[]): number | null {
  const known = values.filter((value) => typeof value === "number");
  return known.length === 0 ? null : known.reduce((most, value) => Math.max(most, value));
}

/** By branch: the highest in any of the states; null without a rating. */
export function peakLoadingShares({ branches }: Network, states: readonly GridState[]): (number | null)[] {
  return branches.map((_, branch) => highestKnown(states.map((state) => state.loadingShare(branch))));
}
