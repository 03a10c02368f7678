import type { Injections } from "../../../grid/injections.ts";
import type { GridState } from "../../../grid/state.ts";
import { excessShare, type Facet, facetKey, facetsOf, type LinearLimit, lineariser, usedKw } from "./facets.ts";
import type { Breach, Grid } from "./grid.ts";
import { localWorst, operatingPoint, WATCH_SHARE } from "./operating-point.ts";

const MAX_EARLIER_TANGENTS = 6;

export interface GridRow {
  readonly key: string;
  readonly step: number;
  readonly facet: Facet;
  readonly linear: LinearLimit;
  /** Extra distance from the limit, for a row that linearising again does not bring within it. */
  readonly marginShare: number;
}

/** A facet at one step, with its tangents. */
interface Watch {
  readonly facet: Facet;
  latest: LinearLimit;
  /** Those that let a breach through. Where the limit is convex they still hold, and keep the schedule from swinging back. */
  earlier: { serial: number; linear: LinearLimit }[];
  marginShare: number;
}

/** What AC power flow made of a schedule. */
export interface Replay {
  /** The worst breach as a share of its limit; Infinity where the flow diverged or was wild. */
  excessShare: number;
  /** The largest differences from what the rows predicted. */
  error: { voltagePu: number; loadingShare: number };
}

/** The linear grid model (equations 9 and 10), with rows only for limits that some schedule has breached. */
export class LinearGrid {
  readonly #gridAt: (step: number) => Grid;
  readonly #base: readonly Injections[];
  /** By step, then by facet. */
  readonly #watches: Map<string, Watch>[];
  readonly #states: (GridState | undefined)[] = [];
  #serial = 0;

  /** Rows are written in the changes from `base`, the injections of each step without any decision. */
  constructor(gridAt: (step: number) => Grid, base: readonly Injections[]) {
    this.#gridAt = gridAt;
    this.#base = base;
    this.#watches = base.map(() => new Map());
  }

  rows(): GridRow[] {
    return this.#watches.flatMap((watches, step) =>
      [...watches].flatMap(([name, { facet, latest, earlier, marginShare }]) =>
        [{ serial: 0, linear: latest }, ...earlier].map(({ serial, linear }) => {
          return { key: `${step} ${name} ${serial}`, step, facet, linear, marginShare };
        }),
      ),
    );
  }

  hasRows(step: number): boolean {
    return this.#watches[step].size > 0;
  }

  clearMargins(): void {
    for (const watches of this.#watches) for (const watch of watches.values()) watch.marginShare = 0;
  }

  /** Runs the AC power flow, adds rows for what it breaches, and linearises every row there (Appendix B). */
  replay(injections: readonly Injections[], widenMargins = false): Replay {
    const replay = { excessShare: 0, error: { voltagePu: 0, loadingShare: 0 } };
    injections.forEach((injected, step) => {
      const grid = this.#gridAt(step);
      const { state, breaches } = operatingPoint(grid, injected, this.#states[step] ?? this.#states[step - 1]);
      this.#states[step] = state;
      const exact = state.injections === injected;
      replay.excessShare = Math.max(replay.excessShare, exact ? (breaches[0]?.excessShare ?? 0) : Infinity);
      for (const watch of this.#watches[step].values()) {
        const off = this.#review(watch, step, state, widenMargins && exact);
        const isVoltage = watch.facet.kind === "undervoltage" || watch.facet.kind === "overvoltage";
        if (isVoltage) replay.error.voltagePu = Math.max(replay.error.voltagePu, off * watch.facet.limit);
        else replay.error.loadingShare = Math.max(replay.error.loadingShare, off);
      }
      this.#linearise(step, state, localWorst(grid, breaches));
    });
    return replay;
  }

  /** Holds the tangents against the AC state, and returns their error as a share of the limit. */
  #review(watch: Watch, step: number, state: GridState, widenMargin: boolean): number {
    const predict = (linear: LinearLimit): number =>
      (usedKw(linear, state.injections, this.#base[step]) - linear.roomKw) * linear.sharePerKw;
    const actual = excessShare(this.#gridAt(step), state, watch.facet);
    const predicted = Math.max(predict(watch.latest), ...watch.earlier.map(({ linear }) => predict(linear)));
    watch.earlier = watch.earlier.filter(({ linear }) => predict(linear) <= actual);
    if (actual > WATCH_SHARE && predicted < actual - WATCH_SHARE / 2) {
      watch.earlier = [...watch.earlier, { serial: ++this.#serial, linear: watch.latest }].slice(-MAX_EARLIER_TANGENTS);
      if (widenMargin) watch.marginShare += actual - Math.max(0, predicted);
    }
    return Math.abs(actual - predicted);
  }

  #linearise(step: number, state: GridState, breaches: readonly Breach[]): void {
    const watches = this.#watches[step];
    if (watches.size === 0 && breaches.length === 0) return;
    const tangent = lineariser(this.#gridAt(step), state, this.#base[step]);
    for (const watch of watches.values()) watch.latest = tangent(watch.facet);
    for (const facet of breaches.flatMap((breach) => facetsOf(state, breach))) {
      const name = facetKey(facet);
      if (!watches.has(name)) watches.set(name, { facet, latest: tangent(facet), earlier: [], marginShare: 0 });
    }
  }
}
