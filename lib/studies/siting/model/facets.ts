import type { Injections } from "../../../grid/injections.ts";
import { type Coefficients, Sensitivity } from "../../../grid/sensitivity.ts";
import type { End, GridState } from "../../../grid/state.ts";
import type { Breach, Element, Grid } from "./grid.ts";

/** A limit on apparent power is a circle, held by tangents in this many directions: exact to 0.008%. */
const DIRECTIONS = 256;
/** Smaller factors, against a largest of 1, only slow the solver down. */
const NEGLIGIBLE_FACTOR = 1e-6;

/** A limit as a smooth function of the state: one voltage bound, or one tangent to the circle of a current. */
export interface Facet extends Element {
  readonly limit: number;
  readonly end: End;
  readonly direction: number;
}

/** Equation 9 for one facet: `perKw · Δkw + perKvar · Δkvar <= roomKw`, scaled so that the largest factor is 1. */
export interface LinearLimit extends Coefficients {
  readonly roomKw: number;
  /** What one such kW is, as a share of the limit. */
  readonly sharePerKw: number;
}

export function facetKey({ kind, index, end, direction }: Facet): string {
  return `${kind} ${index} ${end} ${direction}`;
}

/** The facet that a breach crosses, then those towards purely active power, where reactive support will move it. */
export function facetsOf(state: GridState, { kind, index, limit }: Breach): Facet[] {
  if (kind === "undervoltage" || kind === "overvoltage") return [{ kind, index, limit, end: "from", direction: 0 }];
  const end = kind === "overload" ? state.busierEnd(index) : "from";
  const { kw, kvar } = kind === "overload" ? state.power(index, end) : state.substationPower();
  const crossed = (Math.atan2(kvar, kw) / (2 * Math.PI)) * DIRECTIONS;
  const active = kw >= 0 ? 0 : (Math.sign(crossed) * DIRECTIONS) / 2;
  return [crossed, (crossed + active) / 2, active].map((turn) => {
    return { kind, index, limit, end, direction: (Math.round(turn) + DIRECTIONS) % DIRECTIONS };
  });
}

/** How far the state is past the facet, as a share of the limit. */
export function excessShare({ flow }: Grid, state: GridState, facet: Facet): number {
  const { kind, index, limit, end } = facet;
  if (kind === "overvoltage") return state.voltagePu(index) / limit - 1;
  if (kind === "undervoltage") return 1 - state.voltagePu(index) / limit;
  const [cos, sin] = weights(facet);
  const { kw, kvar } = kind === "overload" ? state.power(index, end) : state.substationPower();
  // A current is power over voltage; multiplied out, the limit is closer to linear.
  const voltagePu = kind === "overload" ? state.voltagePu(flow.network.branches[index][end]) : 1;
  return (cos * kw + sin * kvar) / limit - voltagePu;
}

/**
 * Linearises facets at `state`, in the changes from the `base` injections. Line losses relieve a limit on export and
 * are billed to nobody, so exact slopes would teach two converters to burn PV by passing reactive power between them.
 * The slopes of such limits are therefore taken where the converters give none.
 */
export function lineariser(grid: Grid, state: GridState, base: Injections): (facet: Facet) => LinearLimit {
  const exact = new Sensitivity(state);
  const { kw, kvar } = state.injections;
  const unsupported =
    kvar.some((value, bus) => value !== base.kvar[bus]) && grid.flow.trySolve({ kw, kvar: base.kvar }, state);
  const neutral = unsupported ? new Sensitivity(unsupported) : exact;
  return (facet) => linearise(grid, state, limitsExport(grid, facet) ? neutral : exact, facet, base);
}

function limitsExport({ flow, parent }: Grid, facet: Facet): boolean {
  const { kind, index, end } = facet;
  if (kind === "overvoltage" || kind === "undervoltage") return kind === "overvoltage";
  const entering = weights(facet)[0] > 0;
  if (kind === "substation") return !entering;
  const { from, to } = flow.network.branches[index];
  const atFarEnd = (end === "to") === (parent[from] !== to);
  return entering === atFarEnd;
}

function linearise(grid: Grid, state: GridState, at: Sensitivity, facet: Facet, base: Injections): LinearLimit {
  const { perKw, perKvar } = gradient(grid, at, facet);
  let largest = 0;
  for (let bus = 0; bus < perKw.length; bus++)
    largest = Math.max(largest, Math.abs(perKw[bus]), Math.abs(perKvar[bus]));
  const sharePerKw = largest || 1;
  const negligible = sharePerKw * NEGLIGIBLE_FACTOR;
  for (const factors of [perKw, perKvar]) {
    for (let bus = 0; bus < factors.length; bus++)
      factors[bus] = Math.abs(factors[bus]) < negligible ? 0 : factors[bus] / sharePerKw;
  }
  const roomKw = usedKw({ perKw, perKvar }, state.injections, base) - excessShare(grid, state, facet) / sharePerKw;
  return { perKw, perKvar, roomKw, sharePerKw };
}

/** The left side of a `LinearLimit`. */
export function usedKw({ perKw, perKvar }: Coefficients, { kw, kvar }: Injections, base: Injections): number {
  let used = 0;
  for (let bus = 0; bus < kw.length; bus++) {
    used += perKw[bus] * (kw[bus] - base.kw[bus]) + perKvar[bus] * (kvar[bus] - base.kvar[bus]);
  }
  return used;
}

function gradient({ flow }: Grid, at: Sensitivity, facet: Facet): Coefficients {
  const { kind, index, limit, end } = facet;
  const [cos, sin] = weights(facet);
  if (kind === "substation") return at.substationPower(cos / limit, sin / limit);
  if (kind === "overload") {
    const power = at.power(index, end, cos / limit, sin / limit);
    const voltage = at.voltagePu(flow.network.branches[index][end]);
    return {
      perKw: power.perKw.map((value, bus) => value - voltage.perKw[bus]),
      perKvar: power.perKvar.map((value, bus) => value - voltage.perKvar[bus]),
    };
  }
  const { perKw, perKvar } = at.voltagePu(index);
  const scale = (kind === "overvoltage" ? 1 : -1) / limit;
  return { perKw: perKw.map((value) => value * scale), perKvar: perKvar.map((value) => value * scale) };
}

function weights({ direction }: Facet): [number, number] {
  const angleRad = (2 * Math.PI * direction) / DIRECTIONS;
  return [Math.cos(angleRad), Math.sin(angleRad)];
}
