import { CheckError, InputError } from "../errors.ts";
import type { Answer } from "../evaluation/answer.ts";
import { type EvaluationSettings, evaluate } from "../evaluation/evaluate.ts";
import { loadStudy } from "../studies/index.ts";
import type { Row } from "../studies/study.ts";
import { type Entry, evaluationIndex, type ManifestHead, requestFor } from "./manifest.ts";

/** Which evaluation of a batch. */
export interface Place {
  index: number;
  profile: string;
  scenario: string;
}

/** How one evaluation ended, as far as the reducer and results.csv need it. */
export type Outcome = Place &
  (
    | { status: "succeeded"; row: Row; warnings: string[] }
    | { status: "failed"; reason: string }
    | { status: "cancelled" }
  );

/** An outcome as it is stored, with the whole answer where there is one. */
export type StoredOutcome = Outcome & { formatVersion: 1; answer?: Answer };

export interface Job {
  profile: Entry;
  profileIndex: number;
  scenarioIndex: number;
}

export function placeOf(head: ManifestHead, { profile, profileIndex, scenarioIndex }: Job): Place {
  const index = evaluationIndex(head, profileIndex, scenarioIndex);
  return { index, profile: profile.id, scenario: head.scenarios[scenarioIndex].id };
}

export function failure(place: Place, reason: string): StoredOutcome {
  return { formatVersion: 1, ...place, status: "failed", reason };
}

/** Bad input and a withheld answer are outcomes. Anything else is thrown, because another try may succeed. */
export async function runJob(head: ManifestHead, job: Job, settings: EvaluationSettings): Promise<StoredOutcome> {
  const place = placeOf(head, job);
  try {
    const answer = await evaluate(requestFor(head, head.scenarios[job.scenarioIndex], job.profile), settings);
    const row = (await loadStudy(head.study)).row(answer.result, answer.options);
    return { formatVersion: 1, ...place, status: "succeeded", row, warnings: answer.warnings, answer };
  } catch (error) {
    if (error instanceof InputError) return failure(place, error.message);
    if (error instanceof CheckError) return failure(place, `The answer failed its check: ${error.message}`);
    throw error;
  }
}

/** Without the answer, and without curves unless asked: the form in which many outcomes are kept together. */
export function slim(stored: StoredOutcome, keepCurves: boolean): Outcome {
  const { formatVersion: _version, answer: _answer, ...outcome } = stored;
  if (outcome.status !== "succeeded" || keepCurves) return outcome;
  const { curves: _curves, ...row } = outcome.row;
  return { ...outcome, row };
}
