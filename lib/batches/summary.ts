import { z } from "zod";
import { distributionSchema } from "../statistics/distribution.ts";
import { countsSchema } from "./counts.ts";

export const summarySchema = z.object({
  formatVersion: z.literal(1),
  study: z.string(),
  title: z.string().optional(),
  counts: countsSchema,
  scenarios: z.array(
    z.object({
      id: z.string(),
      options: z
        .record(z.string(), z.unknown())
        .describe("As the manifest and the scenario set them, without defaults"),
      counts: countsSchema.extend({ excluded: z.number().describe("Succeeded, but left out of the statistics") }),
      indicators: z.record(z.string(), distributionSchema),
    }),
  ),
  findings: z.record(z.string(), z.unknown()).describe("The study's own statistics"),
  failures: z
    .array(z.object({ profile: z.string(), scenario: z.string(), reason: z.string() }))
    .describe("The first few; results.csv has them all"),
  warnings: z
    .object({
      evaluations: z.number().describe("How many evaluations have warnings"),
      first: z.array(z.object({ profile: z.string(), scenario: z.string(), messages: z.array(z.string()) })),
    })
    .describe("results.csv has them all"),
});
export type Summary = Omit<z.infer<typeof summarySchema>, "findings"> & { findings: object };
