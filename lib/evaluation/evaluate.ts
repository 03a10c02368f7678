import type { Input, Reading } from "../readers/input.ts";
import { loadStudy } from "../studies/index.ts";
import type { Answer } from "./answer.ts";
import { InputReader } from "./input-reader.ts";
import { prepare } from "./prepare.ts";
import { type EvaluationRequest, requestSchema } from "./request.ts";
import { validate } from "./validate.ts";

export interface EvaluationSettings {
  /** Opens paths and uploads. Without it only inline inputs work. */
  reader?: InputReader;
  /** When the answer is due, on the clock of `Date.now()`. A long search then returns its best verified plan. */
  deadlineMs?: number;
}

/** One evaluation, from a request to its answer. Bad input throws `InputError`. */
export async function evaluate(request: EvaluationRequest, settings: EvaluationSettings = {}): Promise<Answer> {
  const { reader = new InputReader(), deadlineMs = Infinity } = settings;
  const valid = validate(requestSchema, request);
  const study = await loadStudy(valid.study);
  const prepared = prepare(study, valid);
  const warnings = new Set<string>();
  const inputs: Record<string, Input> = {};
  const readings: Record<string, Reading> = {};
  for (const { role, sources, kind, read } of prepared.inputs) {
    const found = await reader.read(role, sources, kind, read);
    inputs[role] = found.input;
    readings[role] = found.reading;
    for (const warning of found.warnings) warnings.add(warning);
  }
  const context = { warn: (message: string) => void warnings.add(message), deadlineMs };
  const result = await study.evaluate(inputs, prepared.options, context);
  return {
    formatVersion: 1,
    study: valid.study,
    result,
    options: prepared.options,
    inputs: readings,
    warnings: [...warnings],
  };
}
