import { CheckError } from "../errors.ts";
import { mergeSettings } from "../evaluation/merge.ts";
import { describe } from "../statistics/distribution.ts";
import type { Sample, Study } from "../studies/study.ts";
import type { Counts } from "./counts.ts";
import type { ManifestHead } from "./manifest.ts";
import type { Outcome } from "./outcome.ts";
import type { Summary } from "./summary.ts";

const FAILURES_LISTED = 50;
const WARNED_LISTED = 5;

const State = { absent: 0, counted: 1, excluded: 2, failed: 3, cancelled: 4 } as const;

/** One scenario's outcomes, each at its profile's position, so that the order of arrival leaves no trace. */
interface Slots {
  states: Uint8Array;
  columns: Map<string, Float64Array>;
  curves?: { index: number; byName: Record<string, number[]> };
}

/** Folds outcomes, in any order and with repeats, into a batch's summary. It holds 8 bytes per indicator value. */
export class Reduction {
  readonly #study: Study;
  readonly #head: ManifestHead;
  readonly #profiles: string[];
  readonly #slots: Slots[];
  readonly #failures: (Summary["failures"][number] & { index: number })[] = [];
  readonly #warned: (Summary["warnings"]["first"][number] & { index: number })[] = [];
  #warnedCount = 0;
  #summary: Summary | undefined;

  constructor(study: Study, head: ManifestHead, profileCount: number) {
    this.#study = study;
    this.#head = head;
    this.#profiles = new Array<string>(profileCount);
    this.#slots = head.scenarios.map(() => ({ states: new Uint8Array(profileCount), columns: new Map() }));
  }

  add(outcome: Outcome): void {
    const { index, profile, scenario } = outcome;
    const slots = this.#slots[index % this.#slots.length];
    const position = Math.floor(index / this.#slots.length);
    if (slots.states[position] !== State.absent) return;
    this.#profiles[position] = profile;
    if (outcome.status !== "succeeded") {
      slots.states[position] = State[outcome.status];
      if (outcome.status === "failed") {
        keepFirst(this.#failures, { index, profile, scenario, reason: outcome.reason }, FAILURES_LISTED);
      }
      return;
    }
    const { values, excluded, curves } = outcome.row;
    if (outcome.warnings.length > 0) {
      this.#warnedCount++;
      keepFirst(this.#warned, { index, profile, scenario, messages: outcome.warnings }, WARNED_LISTED);
    }
    slots.states[position] = excluded === undefined ? State.counted : State.excluded;
    if (excluded !== undefined) return;
    if (curves && index < (slots.curves?.index ?? Infinity)) slots.curves = { index, byName: curves };
    for (const indicator in values) {
      const value = values[indicator];
      if (value !== null) this.#column(slots, indicator)[position] = value;
    }
  }

  /** Ends the reduction: outcomes added later change nothing. */
  summary(): Summary {
    this.#summary ??= this.#summarize();
    return this.#summary;
  }

  #summarize(): Summary {
    const counts = countsOf(this.#slots.map((slots) => slots.states));
    const scratch = new Float64Array(this.#profiles.length);
    const { study, title, scenarios: entries } = this.#head;
    const samples = entries.map(({ id }, i) => this.#sample(id, this.#slots[i]));
    const scenarios = samples.map((sample, i) => {
      const { states, columns } = this.#slots[i];
      const indicators = Object.keys(this.#study.indicators).flatMap((name) => {
        const distribution = describe(columns.get(name) ?? [], scratch);
        return distribution ? [[name, distribution] as const] : [];
      });
      const own = { ...countsOf([states]), excluded: tally([states], State.excluded) };
      const options = mergeSettings(this.#head.options, entries[i].options);
      return { id: sample.scenario, options, counts: own, indicators: Object.fromEntries(indicators) };
    });
    return {
      formatVersion: 1,
      study,
      ...(title !== undefined && { title }),
      counts,
      scenarios,
      findings: this.#study.summarize(samples),
      failures: this.#failures.map(({ index: _index, ...rest }) => rest),
      warnings: { evaluations: this.#warnedCount, first: this.#warned.map(({ index: _index, ...rest }) => rest) },
    };
  }

  #column(slots: Slots, indicator: string): Float64Array {
    let column = slots.columns.get(indicator);
    if (!column) {
      column = new Float64Array(slots.states.length).fill(NaN);
      slots.columns.set(indicator, column);
    }
    return column;
  }

  #sample(scenario: string, { states, columns, curves }: Slots): Sample {
    const count = tally([states], State.counted);
    const profiles =
      count === states.length ? this.#profiles : this.#profiles.filter((_, at) => states[at] === State.counted);
    // Closed up in place and lent out: copies would double the memory of a large batch.
    for (const [indicator, values] of columns) {
      for (let at = 0, kept = 0; kept < count; at++) if (states[at] === State.counted) values[kept++] = values[at];
      columns.set(indicator, values.subarray(0, count));
    }
    const absent = new Float64Array(count).fill(NaN);
    const column = (indicator: string): Float64Array => columns.get(indicator) ?? absent;
    return { scenario, profiles, column, curves: curves?.byName ?? {} };
  }
}

function tally(lists: readonly Uint8Array[], state: number): number {
  let count = 0;
  for (const states of lists) for (const value of states) if (value === state) count++;
  return count;
}

function countsOf(lists: readonly Uint8Array[]): Counts {
  const absent = tally(lists, State.absent);
  if (absent > 0) throw new CheckError(`${absent} evaluations have no outcome, so there is no summary yet.`);
  const total = lists.reduce((length, states) => length + states.length, 0);
  const [failed, cancelled] = [tally(lists, State.failed), tally(lists, State.cancelled)];
  return { total, succeeded: total - failed - cancelled, failed, ...(cancelled > 0 && { cancelled }) };
}

function keepFirst<T extends { index: number }>(list: T[], item: T, limit: number): void {
  if (list.length === limit && item.index > list[limit - 1].index) return;
  list.push(item);
  list.sort((a, b) => a.index - b.index);
  list.length = Math.min(list.length, limit);
}
