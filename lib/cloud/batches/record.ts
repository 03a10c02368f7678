import { z } from "zod";
import { countsSchema } from "../../batches/counts.ts";
import type { Cloud } from "../cloud.ts";
import { BATCH_ID, type BatchRef, objectKeys } from "../object-keys.ts";

const batchStatusSchema = z
  .enum(["queued", "running", "completed", "cancelled", "failed"])
  .describe("A completed batch may hold failed evaluations. A failed batch could not run to its end, and has a reason");

const sizeSchema = z.object({ profiles: z.int(), scenarios: z.int() });
export type Size = z.infer<typeof sizeSchema>;

/** The only document of a batch that changes. It moves one way: queued, running, ended, and at any time erased. */
export const recordSchema = z.object({
  formatVersion: z.literal(1),
  tenant: z.string(),
  id: z.string(),
  createdAt: z.string(),
  status: batchStatusSchema,
  manifestKey: z.string().optional().describe("In the upload bucket; gone once the batch is erased"),
  study: z.string().optional().describe("Unknown until the manifest has been read"),
  title: z.string().optional(),
  evaluations: z.int().optional().describe("How many the manifest asks for, once that is known"),
  size: sizeSchema.optional().describe("Set when the batch starts to run"),
  stop: z
    .object({ reason: z.string().optional() })
    .optional()
    .describe("No more work may begin: the batch failed for this reason or, without one, was cancelled"),
  endedAt: z.string().optional(),
  counts: countsSchema.optional().describe("Final, and billed"),
  summarized: z.boolean().optional().describe("It has ended with a summary and results.csv"),
  erased: z.boolean().optional().describe("The record stays behind, so that a late event cannot revive the batch"),
});
export type BatchRecord = z.infer<typeof recordSchema>;

/** Erased batches too. */
export function readRecord(cloud: Cloud, batch: BatchRef): Promise<BatchRecord | undefined> {
  return cloud.results.read(objectKeys.record(batch), recordSchema);
}

/** A batch as its tenant sees it. `id` may be any text. */
export async function findBatch(cloud: Cloud, batch: BatchRef): Promise<BatchRecord | undefined> {
  const record = BATCH_ID.test(batch.id) ? await readRecord(cloud, batch) : undefined;
  return record?.erased ? undefined : record;
}

export function changeRecord(
  cloud: Cloud,
  batch: BatchRef,
  change: (record: BatchRecord) => BatchRecord | undefined,
): Promise<BatchRecord | undefined> {
  return cloud.results.update(objectKeys.record(batch), recordSchema, (record) => record && change(record));
}

export function hasEnded(record: BatchRecord): boolean {
  return record.endedAt !== undefined;
}
