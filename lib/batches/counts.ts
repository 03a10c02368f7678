import { z } from "zod";

export const countsSchema = z.object({
  total: z.number(),
  succeeded: z.number(),
  failed: z.number(),
  cancelled: z.number().optional().describe("Only in a batch with cancelled evaluations"),
});
export type Counts = z.infer<typeof countsSchema>;
