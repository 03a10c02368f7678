import { type Injections, scaledInjections } from "../../../grid/injections.ts";
import type { Violation } from "../../../grid/limits.ts";
import { type Coefficients, Sensitivity } from "../../../grid/sensitivity.ts";
import type { GridState } from "../../../grid/state.ts";
import { dot, scaled } from "../../../numbers.ts";
import type { Day } from "../model/day.ts";
import { type Grid, type Incident, type Moment, worstIncidents } from "../model/replay.ts";

/** Tangents aim this far inside a limit, as a share of it, so that a few of them are enough to stay within it. */
const MARGIN = { overload: 2e-3, undervoltage: 2e-4, overvoltage: 2e-4 };
/** A violation this small is linearised where it is. */
const NEAR_SHARE = 0.01;
/** Tangents at a smaller angle than this say much the same, so only the gravest is taken at a time. */
const SAME_DIRECTION_COSINE = 0.97;
const TANGENTS_PER_LIMIT = 6;
const EXPLAINED_SHARE = 0.8;

/**
 * One limit, linearised. It depends on the injections alone, so it holds in every step of the day:
 * `perKw · kw + perKvar · kvar >= neededKw[step]`, for the storage injections by bus. The largest coefficient is 1.
 */
export interface Tangent extends Coefficients {
  element: Pick<Violation, "kind" | "index">;
  neededKw: Float64Array;
  /** In the limit's own unit: kVA or per unit. */
  excessPerKw: number;
  /** The part of `neededKw` that is there to stay inside the limit. */
  marginKw: number;
  /** For a tightened copy, the tangent that it was made from. */
  origin?: Tangent;
}

/** Tangents for the gravest of the violations among `moments`. `day` is the load without storage. */
export function tangentsFor(grid: Grid, day: Day, moments: readonly Moment[]): Tangent[] {
  const tangents: Tangent[] = [];
  for (const { violation } of distinctIncidents(moments)) {
    const incidents = moments
      .flatMap((moment) =>
        moment.violations.filter((one) => sameLimit(one, violation)).map((one) => ({ moment, violation: one })),
      )
      .sort((a, b) => b.violation.excessShare - a.violation.excessShare);
    const found: Tangent[] = [];
    for (const incident of incidents) {
      if (found.length === TANGENTS_PER_LIMIT) break;
      if (found.some((tangent) => explains(tangent, incident, day))) continue;
      found.push(tangentAt(nearLimit(grid, incident), incident.violation, day));
    }
    tangents.push(...found);
  }
  return tangents;
}

/** The tangent with its margin added that many times more. */
export function tightened(origin: Tangent, margins: number): Tangent {
  return { ...origin, origin, neededKw: origin.neededKw.map((kw) => kw + margins * origin.marginKw) };
}

export function sameLimit(a: Tangent["element"], b: Tangent["element"]): boolean {
  return a.kind === b.kind && a.index === b.index;
}

function distinctIncidents(moments: readonly Moment[]): Incident[] {
  const sensitivities = new Map<Moment, Sensitivity>();
  const directions: Coefficients[] = [];
  return worstIncidents(moments).filter(({ moment, violation }) => {
    const sensitivity = sensitivities.get(moment) ?? new Sensitivity(moment.state);
    sensitivities.set(moment, sensitivity);
    const direction = relief(sensitivity, violation);
    if (directions.some((other) => cosine(direction, other) > SAME_DIRECTION_COSINE)) return false;
    directions.push(direction);
    return true;
  });
}

function reliefKw({ perKw, perKvar }: Coefficients, { kw, kvar }: Injections): number {
  return dot(perKw, kw) + dot(perKvar, kvar);
}

/** Whether a tangent sees most of a violation. */
function explains(tangent: Tangent, { moment, violation }: Incident, day: Day): boolean {
  const storageKw = reliefKw(tangent, moment.state.injections) - reliefKw(tangent, day[moment.step]);
  const seen = (tangent.neededKw[moment.step] - storageKw) * tangent.excessPerKw;
  return moment.collapsed || seen >= EXPLAINED_SHARE * excess(moment.state, violation);
}

function excess(state: GridState, { kind, index, limit }: Violation): number {
  if (kind === "overload") return state.loadKva(index) - limit;
  return kind === "overvoltage" ? state.voltagePu(index) - limit : limit - state.voltagePu(index);
}

/** How much the excess falls per kW and kvar injected. */
function relief(sensitivity: Sensitivity, { kind, index }: Violation): Coefficients {
  const rise = kind === "overload" ? sensitivity.loadKva(index) : sensitivity.voltagePu(index);
  return kind === "undervoltage" ? rise : times(rise, -1);
}

function times({ perKw, perKvar }: Coefficients, factor: number): Coefficients {
  return { perKw: scaled(perKw, factor), perKvar: scaled(perKvar, factor) };
}

function cosine(a: Coefficients, b: Coefficients): number {
  const product = (x: Coefficients, y: Coefficients): number => dot(x.perKw, y.perKw) + dot(x.perKvar, y.perKvar);
  return product(a, b) / Math.sqrt(product(a, a) * product(b, b));
}

/** A tangent is only exact where it touches, so all injections are scaled back to about where the limit is met. */
function nearLimit(grid: Grid, { moment, violation }: Incident): GridState {
  if (violation.excessShare < NEAR_SHARE) return moment.state;
  const { injections } = moment.state;
  const idle = grid.flow.trySolve(scaledInjections(injections, 0));
  const room = idle ? -excess(idle, violation) : 0;
  if (room <= 0) return moment.state;
  const scale = room / (room + excess(moment.state, violation));
  // Where the limit curves the other way, the tangent found there might not exclude the moment itself.
  const state = grid.flow.trySolve(scaledInjections(injections, scale), moment.state);
  if (!state) return moment.state;
  const predicted =
    excess(state, violation) - (1 - scale) * reliefKw(relief(new Sensitivity(state), violation), injections);
  return predicted > excess(moment.state, violation) / 2 ? state : moment.state;
}

function tangentAt(state: GridState, violation: Violation, day: Day): Tangent {
  const slopes = relief(new Sensitivity(state), violation);
  const largest = Math.max(...slopes.perKw.map(Math.abs), ...slopes.perKvar.map(Math.abs)) || 1;
  const unit = times(slopes, 1 / largest);
  const marginKw = (MARGIN[violation.kind] * violation.limit) / largest;
  const needed = excess(state, violation) / largest + marginKw + reliefKw(unit, state.injections);
  const neededKw = Float64Array.from(day, (injections) => needed - reliefKw(unit, injections));
  return {
    element: { kind: violation.kind, index: violation.index },
    ...unit,
    neededKw,
    excessPerKw: largest,
    marginKw,
  };
}
