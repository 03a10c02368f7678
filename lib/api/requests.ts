import { z } from "zod";
import { entrySchema, MAX_EVALUATIONS, MAX_SCENARIOS } from "../batches/manifest.ts";
import { manifestSchema } from "../batches/parse-manifest.ts";
import { BATCH_ID } from "../cloud/object-keys.ts";
import { InputError } from "../errors.ts";
import { inlineSourceSchema, MAX_FILES_PER_INPUT, requestSchema, uploadSourceSchema } from "../evaluation/request.ts";
import { validate } from "../evaluation/validate.ts";
import { readingSchema } from "../readers/input.ts";
import { CSV_LOCALES } from "../reports/csv.ts";
import {
  MAX_BATCHES_PER_PAGE,
  MAX_EXAMPLE_COUNT,
  MAX_RESULTS_PER_PAGE,
  MAX_UPLOAD_BYTES,
  MAX_UPLOADS_PER_CALL,
} from "./limits.ts";

/** For a body whose shape a caller cannot guess from what is wrong with it. */
export function validateBody<T>(schema: z.ZodType<T>, body: unknown, cure: string): T {
  try {
    return validate(schema, body);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${error.message} ${cure}`, error.field) : error;
  }
}

const FORMS = 'give { "text": … }, { "base64": … } or { "upload": … }; the service opens no paths or URLs';

/** Unlike a source on the command line, it is never a path. */
const remoteSourceSchema = z
  .union([...inlineSourceSchema.options, uploadSourceSchema], { error: FORMS })
  .meta({ id: "Source" });
export type RemoteSource = z.infer<typeof remoteSourceSchema>;

const input = z.union([remoteSourceSchema, z.array(remoteSourceSchema).min(1).max(MAX_FILES_PER_INPUT)], {
  error: FORMS,
});
const inputs = z.record(z.string(), input).optional().describe("By role: a file, or several that make up one input");
const DRY_RUN = "Check and quote the price, without running or billing anything";
const dryRun = z.boolean().optional().describe(DRY_RUN);

export const evaluationRequestSchema = requestSchema.extend({ inputs, dryRun });
export type RemoteRequest = Omit<z.input<typeof evaluationRequestSchema>, "dryRun">;

const remoteEntrySchema = entrySchema.extend({ inputs });

export const inlineManifestSchema = manifestSchema.extend({
  inputs,
  scenarios: z.array(remoteEntrySchema).max(MAX_SCENARIOS).optional(),
  profiles: z
    .array(remoteEntrySchema)
    .min(1, "list at least one profile, or leave the list out to evaluate the manifest's own inputs")
    .max(MAX_EVALUATIONS)
    .optional()
    .describe(manifestSchema.shape.profiles.description ?? ""),
  dryRun,
});
export type RemoteManifest = Omit<z.input<typeof inlineManifestSchema>, "dryRun">;

export const uploadedManifestSchema = z.strictObject({
  manifest: uploadSourceSchema.describe("JSON Lines: the manifest without its profiles, then a profile per line"),
  dryRun,
});
export type UploadedManifest = Omit<z.input<typeof uploadedManifestSchema>, "dryRun">;

export const inspectionRequestSchema = z.strictObject({
  input,
  kind: readingSchema.shape.kind.optional().describe("Without it the content decides"),
  read: z.record(z.string(), z.unknown()).optional().describe("How to read the input"),
});
export type InspectionRequest = z.input<typeof inspectionRequestSchema>;

export const uploadsRequestSchema = z.strictObject({
  files: z
    .array(
      z.strictObject({
        name: uploadSourceSchema.shape.name,
        sizeBytes: z.int().min(0).max(MAX_UPLOAD_BYTES).describe("Exact: the link accepts no other size"),
      }),
    )
    .min(1)
    .max(MAX_UPLOADS_PER_CALL),
});
export type UploadsRequest = z.input<typeof uploadsRequestSchema>;

const CURSOR = "`nextCursor` of the page before";
const BAD_CURSOR = "give the nextCursor of the page before";
const flag = (description: string) =>
  z
    .stringbool({ error: "give true or false" })
    .meta({ override: { type: "boolean" } })
    .optional()
    .describe(description);
const count = (max: number, fallback: number) => z.coerce.number().int().min(1).max(max).default(fallback);
const locale = z.enum(CSV_LOCALES).default("en").describe("`nl` has semicolons and decimal commas, for Dutch Excel");
const link = flag("Answer with a presigned link to the file, as JSON");
const month = z
  .string()
  .regex(/^\d{4}-(0[1-9]|1[0-2])$/, "give a month as YYYY-MM, such as 2027-01")
  .optional()
  .describe("YYYY-MM, in UTC; this month by default");

/** Strict, so that a mistyped `dryRun` is refused instead of billed. */
export const queries = {
  none: z.strictObject({}),
  evaluation: z.strictObject({ dryRun: flag(DRY_RUN), report: flag("Add the HTML report to the answer, for free") }),
  submission: z.strictObject({ dryRun: flag(DRY_RUN) }),
  batchPage: z.strictObject({
    limit: count(MAX_BATCHES_PER_PAGE, 20),
    cursor: z.string().regex(BATCH_ID, BAD_CURSOR).optional().describe(CURSOR),
  }),
  resultPage: z.strictObject({
    limit: count(MAX_RESULTS_PER_PAGE, 100),
    cursor: z
      .string()
      .regex(/^\d{1,7}$/, BAD_CURSOR)
      .optional()
      .describe(CURSOR),
  }),
  download: z.strictObject({ link }),
  csvDownload: z.strictObject({ link, locale }),
  usage: z.strictObject({ month }),
  usageCsv: z.strictObject({ month, locale }),
  example: z.strictObject({ count: count(MAX_EXAMPLE_COUNT, 1).describe("How many profiles") }),
};
export type Query<Name extends keyof typeof queries> = z.output<(typeof queries)[Name]>;
