import type { z } from "zod";
import type { Warn } from "../errors.ts";
import type { InputKind } from "../readers/input.ts";
import type { Distribution } from "../statistics/distribution.ts";
import type { Presentation } from "./presentation.ts";

/** Quick work is answered at once and takes seconds at most; slow work goes to the queue with the long time-out. */
export type Pace = "quick" | "slow";

export interface InputSpec {
  kind: InputKind;
  required: boolean;
  description: string;
}

export interface Context {
  warn: Warn;
  /** When the answer is due, on the clock of `Date.now()`; Infinity without a limit. */
  deadlineMs: number;
}

/** The reducer holds every indicator of a million evaluations in memory, for exact quartiles. */
export const MAX_INDICATORS = 32;

export interface Indicator {
  label: string;
  /** Such as "EUR", "kWh" or "share"; empty for a count. */
  unit: string;
}

/** What a batch keeps of one result. */
export interface Row {
  /** By indicator; null or absent where it does not apply. */
  values: Record<string, number | null>;
  /** One line of text for results.csv. */
  note?: string;
  /** Why the row stays out of the statistics. */
  excluded?: string;
  /** Short curves for the batch report. Only those of each scenario's first profile are kept. */
  curves?: Record<string, number[]>;
}

/** One scenario's rows, without the failed and the excluded, in the manifest's order. */
export interface Sample {
  scenario: string;
  profiles: readonly string[];
  /** A column per indicator, parallel to `profiles`. NaN where it does not apply. It must not be changed. */
  column(indicator: string): Float64Array;
  curves: Record<string, number[]>;
}

export interface ScenarioStatistics {
  id: string;
  counts: { total: number; succeeded: number; failed: number; excluded: number };
  /** Only the indicators that have values. */
  indicators: Record<string, Distribution>;
}

/** Generated inputs, and documents that name them by these file names. */
export interface Example {
  /** Lazy, because a thousand generated years do not fit in memory together. */
  files: Iterable<{ name: string; text: string }>;
  /** By file name: `request.json`, `manifest.json`, and the paper's cases as further manifests. */
  documents: Record<string, object>;
}

/** A pure function from inputs and options to a result, with all that the rest of the suite needs to know of it. */
export interface Study<Inputs = object, Options = object, Result = object, Findings = object> {
  title: string;
  /** What it answers, in a sentence. */
  question: string;
  /** By role. The first is the one that differs between the profiles of a batch. */
  inputs: Record<string, InputSpec>;
  /** Strict objects with a description and a default on every field: flags, forms and docs are made from them. */
  options: z.ZodType<Options>;
  /** Dotted paths of the options that a form or a help text shows first. */
  commonOptions: readonly string[];
  result: z.ZodType<Result>;
  pace(options: Options): Pace;
  /** Must not change its inputs: a batch shares them between evaluations. */
  evaluate(inputs: Inputs, options: Options, context: Context): Promise<Result>;
  present(result: Result, options: Options): Presentation;

  /** The columns of results.csv, the most telling first; at most `MAX_INDICATORS`. */
  indicators: Record<string, Indicator>;
  row(result: Result, options: Options): Row;
  /** The study's own statistics over a batch. Their size must not grow with the number of profiles. */
  summarize(samples: readonly Sample[]): Findings;
  presentBatch(findings: Findings, scenarios: readonly ScenarioStatistics[]): Presentation;

  /** Seeded, realistic inputs for `count` profiles. */
  example(count: number, seed: number): Promise<Example>;
}
