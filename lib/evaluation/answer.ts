import { z } from "zod";
import { readingSchema } from "../readers/input.ts";

const settings = z.record(z.string(), z.unknown());

export const answerSchema = z.object({
  formatVersion: z.literal(1),
  study: z.string(),
  result: settings,
  options: settings.describe("With every default filled in"),
  inputs: z.record(z.string(), readingSchema).describe("How each input was read"),
  warnings: z.array(z.string()),
});
export type Answer = Omit<z.infer<typeof answerSchema>, "result" | "options"> & { result: object; options: object };
