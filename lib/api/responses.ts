import { z } from "zod";
import { countsSchema } from "../batches/counts.ts";
import { type Answer, answerSchema } from "../evaluation/answer.ts";
import type { FieldSchema } from "../evaluation/fields.ts";
import { readingSchema } from "../readers/input.ts";

const object = z.record(z.string(), z.unknown());
const instant = z.iso.datetime();
const microEur = z.int().describe("In millionths of a euro");
const nextCursor = z.string().optional().describe("Absent on the last page");

export const problemSchema = z.object({
  type: z.string().describe("`urn:wattworth:problem:` and the kind of fault"),
  title: z.string(),
  status: z.int(),
  detail: z.string().describe("What is wrong, and the cure"),
  field: z.string().optional().describe("Where the fault lies, such as `options.battery.capacityKwh`"),
  requestId: z.string().optional().describe("Finds the request in the operator's logs"),
});
export type Problem = z.infer<typeof problemSchema>;

export const evaluationSchema = answerSchema.extend({
  report: z.string().optional().describe("A self-contained HTML page; only with `report=true`"),
});
export type Evaluation = Answer & { report?: string };

export const quoteSchema = z.object({
  dryRun: z.literal(true),
  study: z.string(),
  evaluations: z.int(),
  pace: z.enum(["quick", "slow"]).describe("Slow work runs only in a batch"),
  priceMicroEur: microEur.describe("Of one successful evaluation, in millionths of a euro"),
  amountMicroEur: microEur.describe("If every evaluation succeeds, in millionths of a euro"),
  amountEur: z.number().describe("The same, in euros"),
  remainingEvaluations: z.int().nullable().describe("Of this month's quota; null without a quota"),
  withinQuota: z.boolean(),
  warnings: z.array(z.string()).describe("The first few evaluations that are bound to fail"),
});
export type Quote = z.infer<typeof quoteSchema>;

export const inspectionSchema = z.object({
  reading: readingSchema,
  warnings: z.array(z.string()),
  homes: z.array(z.string()).describe("The homes of a wide meter file; empty for any other"),
  chart: object.nullable().describe("The values at a glance, as data; null for an input without time"),
});

export const uploadsSchema = z.object({
  uploads: z.array(
    z.object({
      id: z.string().describe('Name the file as `{ "upload": id }`'),
      name: z.string().optional(),
      method: z.literal("PUT"),
      url: z.url(),
      headers: z.record(z.string(), z.string()).describe("Send these with the bytes, and not your key"),
      expiresAt: instant.describe("Of the link"),
    }),
  ),
});
export type Uploads = z.infer<typeof uploadsSchema>;

export const batchSchema = z.object({
  id: z.string(),
  status: z
    .enum(["queued", "running", "cancelling", "completed", "cancelled", "failed"])
    .describe(
      "A completed batch may hold failed evaluations. A failed batch could not run to its end, and has a reason",
    ),
  study: z.string().optional(),
  title: z.string().optional(),
  counts: countsSchema.describe("While the batch runs they grow in steps of up to 1,000"),
  done: z.int().describe("Evaluations known to have ended, for a progress bar"),
  hasSummary: z.boolean().describe("Whether results.csv, the report and a summary with statistics can be fetched"),
  reason: z.string().optional().describe("Why the batch as a whole failed"),
  submittedAt: instant,
  endedAt: instant.optional().describe("Present once the batch has ended"),
});
export type Batch = z.infer<typeof batchSchema>;

export const batchPageSchema = z.object({ batches: z.array(batchSchema), nextCursor });
export type BatchPage = z.infer<typeof batchPageSchema>;

const resultSchema = z.object({
  index: z.int().describe("Evaluations are numbered from 0, profile by profile"),
  profile: z.string(),
  scenario: z.string(),
  status: z.enum(["succeeded", "failed", "cancelled"]),
  reason: z.string().optional().describe("Why it failed"),
  row: z
    .object({
      values: z.record(z.string(), z.number().nullable()).describe("The columns of results.csv"),
      note: z.string().optional(),
      excluded: z.string().optional().describe("Why it stays out of the statistics"),
      curves: z.record(z.string(), z.array(z.number())).optional(),
    })
    .optional(),
  warnings: z.array(z.string()).optional(),
});
export type Result = z.infer<typeof resultSchema>;

export const resultPageSchema = z.object({ results: z.array(resultSchema), nextCursor });
export type ResultPage = z.infer<typeof resultPageSchema>;

export const fullResultSchema = resultSchema.extend({ formatVersion: z.literal(1), answer: answerSchema.optional() });
export type FullResult = Result & { formatVersion: 1; answer?: Answer };

export const linkSchema = z.object({ url: z.url().describe("Fetch it without your key"), expiresAt: instant });
export type Link = z.infer<typeof linkSchema>;

const billed = { evaluations: z.int(), amountMicroEur: microEur };

export const usageSchema = z.object({
  tenant: z.string(),
  month: z.string(),
  ...billed,
  amountDueEur: z.number().describe("Rounded to cents"),
  quota: z.object({
    evaluations: z.int().nullable().describe("Per month; null without a quota"),
    reserved: z.int().describe("For work under way"),
    remaining: z.int().nullable(),
  }),
  studies: z.array(z.object({ study: z.string(), ...billed })),
  days: z.array(z.object({ day: z.iso.date(), ...billed })),
});
export type Usage = z.infer<typeof usageSchema>;

const studySchema = z.object({
  name: z.string(),
  title: z.string(),
  question: z.string(),
  inputs: z.record(
    z.string(),
    z.object({ kind: readingSchema.shape.kind, required: z.boolean(), description: z.string() }),
  ),
  commonOptions: z.array(z.string()).describe("Dotted paths of the options to show first"),
  options: object.describe("As JSON Schema"),
  priceMicroEur: microEur.describe("Of one successful evaluation, in millionths of a euro"),
});
export type StudyDescription = Omit<z.infer<typeof studySchema>, "options"> & { options: FieldSchema };

export const catalogSchema = z.object({
  tenant: z.object({ id: z.string(), name: z.string() }),
  studies: z.array(studySchema),
  readOptions: object.describe("What `read` takes for each input, as JSON Schema"),
});
export type Catalog = Pick<z.infer<typeof catalogSchema>, "tenant"> & {
  studies: StudyDescription[];
  readOptions: FieldSchema;
};

export const exampleSchema = z.object({
  files: z.array(z.object({ name: z.string(), text: z.string() })),
  documents: z.record(z.string(), object).describe("Requests and manifests, which name their inputs by file name"),
});
export type ExampleFiles = Pick<z.infer<typeof exampleSchema>, "files"> & { documents: Record<string, object> };

export const healthSchema = z.object({ status: z.literal("ok") });
