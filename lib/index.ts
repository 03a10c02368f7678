import type { Answer as AnyAnswer } from "./evaluation/answer.ts";
import { evaluate as evaluateWith } from "./evaluation/evaluate.ts";
import { InputReader } from "./evaluation/input-reader.ts";
import { localLoader } from "./evaluation/local-files.ts";
import type { EvaluationRequest, Source } from "./evaluation/request.ts";
import { validate } from "./evaluation/validate.ts";
import type { InputKind, ReadInput, SourceFile } from "./readers/input.ts";
import { type ReadOptions, readOptionsSchema } from "./readers/options.ts";
import { readInput } from "./readers/read.ts";
import { loadStudy, type OptionsOf, type ResultOf, type StudyName } from "./studies/index.ts";

export type { Summary } from "./batches/summary.ts";
export { ApiError, WattworthClient } from "./client/index.ts";
export { CheckError, InputError } from "./errors.ts";
export type { Network } from "./grid/network.ts";
export { type PowerFlowReport, powerFlowReport as powerFlow } from "./grid/report.ts";
export type { Reading } from "./readers/input.ts";
export type { Meter, Prices, Profile, Table, Weather } from "./series/kinds.ts";
export type { InputKind, OptionsOf, ReadOptions, ResultOf, Source, SourceFile, StudyName };

type Optional<T> = T extends readonly (infer Item)[]
  ? Optional<Item>[]
  : T extends object
    ? { [Key in keyof T]?: Optional<T[Key]> }
    : T;

export interface Request<Name extends StudyName = StudyName> {
  study: Name;
  inputs?: Record<string, Source | Source[]>;
  options?: Optional<OptionsOf<Name>>;
  read?: Record<string, Partial<ReadOptions>>;
}

export type Answer<Name extends StudyName = StudyName> = Omit<AnyAnswer, "study" | "result" | "options"> & {
  study: Name;
  result: ResultOf<Name>;
  options: OptionsOf<Name>;
};

export interface EvaluateSettings {
  /** What paths are relative to. Default: the current folder. With null, only inline inputs are accepted. */
  folder?: string | null;
  /** When the answer is due, on the clock of `Date.now()`. A long search then returns its best verified plan. */
  deadlineMs?: number;
}

/** Answers one request on this machine. Bad input throws `InputError`. */
export async function evaluate<Name extends StudyName>(
  request: Request<Name>,
  { folder = ".", deadlineMs }: EvaluateSettings = {},
): Promise<Answer<Name>> {
  const reader = new InputReader(folder === null ? undefined : localLoader(folder));
  return (await evaluateWith(request as EvaluationRequest, { reader, deadlineMs })) as Answer<Name>;
}

/** Reads a meter, prices, weather, a profile, a table or a network. Without `kind`, the content decides. */
export async function read<Kind extends InputKind = InputKind>(
  files: SourceFile | SourceFile[],
  { kind, ...options }: Partial<ReadOptions> & { kind?: Kind } = {},
): Promise<ReadInput & { input: { kind: Kind } }> {
  const found = await readInput([files].flat(), validate(readOptionsSchema, options, "read"), kind);
  return found as ReadInput & { input: { kind: Kind } };
}

/** An answer as one HTML page that works offline. */
export async function report(answer: AnyAnswer): Promise<string> {
  const { evaluationReport } = await import("./reports/html.ts");
  return evaluationReport(await loadStudy(answer.study), answer);
}
