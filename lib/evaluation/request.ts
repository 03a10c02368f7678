import { z } from "zod";

const name = z.string().min(1).max(255).optional().describe("What messages call the file");

// Line breaks are allowed, because the `base64` command writes them.
const base64 = z
  .string()
  .regex(/^[A-Za-z0-9+/\r\n]*(=[=\r\n]{0,5})?$/, "it is not base64")
  .refine(
    (text) => text.replace(/[\r\n]/g, "").length % 4 === 0,
    "the base64 is cut short; send it whole, with its padding",
  );

export const inlineSourceSchema = z.union([
  z.strictObject({ text: z.string(), name }),
  z.strictObject({ base64, name }),
]);
export const uploadSourceSchema = z.strictObject({ upload: z.string().min(1).max(200), name });

const sourceSchema = z.union([z.string().min(1).max(1024), ...inlineSourceSchema.options, uploadSourceSchema], {
  error: 'give a path, { "text": … }, { "base64": … } or { "upload": … }',
});
export type Source = z.infer<typeof sourceSchema>;
export type InlineSource = z.infer<typeof inlineSourceSchema>;

export const MAX_FILES_PER_INPUT = 200;

const settings = z.record(z.string(), z.unknown());

/** What a request, a manifest, a scenario and a profile can each set. */
export const layerShape = {
  inputs: z
    .record(
      z.string(),
      z.union([sourceSchema, z.array(sourceSchema).min(1).max(MAX_FILES_PER_INPUT)], {
        error: `give a path, { "text": … }, { "base64": … } or { "upload": … }, or a list of up to ${MAX_FILES_PER_INPUT}`,
      }),
    )
    .optional()
    .describe("By role: a file, or several that make up one input"),
  options: settings.optional().describe("The study's options"),
  read: z.record(z.string(), settings).optional().describe("By role: how to read that input"),
};

export const requestSchema = z.strictObject({ study: z.string(), ...layerShape });
export type EvaluationRequest = z.infer<typeof requestSchema>;
export type Layer = Omit<EvaluationRequest, "study">;

export function sourcesOf(input: Source | Source[]): Source[] {
  return Array.isArray(input) ? input : [input];
}

export function isInline(source: Source): source is InlineSource {
  return typeof source !== "string" && !("upload" in source);
}

export function pathsOf({ inputs = {} }: Layer): string[] {
  return Object.values(inputs)
    .flatMap(sourcesOf)
    .filter((source) => typeof source === "string");
}
