import { z } from "zod";
import { InputError, quote, type Warn } from "../errors.ts";
import type { Branch, Network } from "./network.ts";
import { listIds } from "./topology.ts";

const kva = z.number().positive().max(1e8);

export const ratingsSchema = z
  .strictObject({
    lineA: z.number().positive().max(1e5).optional().describe("Ampacity of every line that has none in the file."),
    transformerKva: kva.optional().describe("Rating of every transformer that has none in the file."),
    branchKva: z
      .record(z.string().max(200), kva)
      .default({})
      .describe("Ratings by branch id, as apparent power at nominal voltage; they replace the file's."),
  })
  .prefault({})
  .describe("Ratings that the network file lacks.");
export type Ratings = z.infer<typeof ratingsSchema>;

/** The network with the ratings of `options.ratings` filled in. Warns of branches that still have none. */
export function withRatings(network: Network, ratings: Ratings, warn: Warn): Network {
  const given = new Map(Object.entries(ratings.branchKva));
  const known = new Set(network.branches.map((branch) => branch.id));
  for (const id of given.keys()) {
    if (known.has(id)) continue;
    const message = `No branch ${quote(id)} is in service. The network has ${listIds(network.branches)}.`;
    throw new InputError(message, "options.ratings.branchKva");
  }
  const branches = network.branches.map((branch) => {
    const ratingKva = given.get(branch.id) ?? (branch.ratingKva || defaultKva(network, branch, ratings));
    return ratingKva ? { ...branch, ratingKva } : branch;
  });
  const shown = branches.filter((branch) => branch.type !== "internal");
  const unrated = shown.filter((branch) => !branch.ratingKva);
  if (unrated.length > 0) {
    warn(
      `No rating is known for ${unrated.length} of ${shown.length} branches (${listIds(unrated)}), so their ` +
        "current is not limited. Supply ratings.lineA, ratings.transformerKva or ratings.branchKva.",
    );
  }
  return { ...network, branches };
}

function defaultKva({ buses }: Network, branch: Branch, { lineA, transformerKva }: Ratings): number | undefined {
  if (branch.type === "transformer") return transformerKva;
  if (branch.type === "internal" || lineA === undefined) return undefined;
  const { nominalKv } = buses[branch.from];
  if (nominalKv) return Math.sqrt(3) * nominalKv * lineA;
  throw new InputError(
    `Line ${quote(branch.id)} has no nominal voltage, so amperes cannot rate it. Use ratings.branchKva.`,
    "options.ratings.lineA",
  );
}
