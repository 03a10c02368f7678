import type { Term } from "../../../solver/linear-model.ts";
import { addBusWithoutSite, type BusTerms } from "./bus-model.ts";
import type { Congestion } from "./congestion.ts";
import type { GridRow, LinearGrid } from "./linear-grid.ts";
import type { Plan, Problem, Site } from "./problem.ts";
import { addSite, type Pin, type SiteTerms } from "./site-model.ts";
import { type Basis, type LinearSolution, WarmModel } from "./warm-model.ts";

/** A row that is missed by less than this share of its limit counts as met. */
const MET_SHARE = 1e-5;
/** A site binary counts as 0 below the first, and as 1 from the second. */
const UNBUILT_SHARE = 1e-7;
export const WHOLE_SHARE = 1 - 1e-6;

/** What all the programs of one search share. */
export interface SearchContext {
  readonly problem: Problem;
  readonly linearGrid: LinearGrid;
  readonly congestion: Congestion;
  readonly deadlineMs: number;
}

/** At least one of these buses gets a site. */
export type Cover = readonly number[];

export interface Layout {
  readonly sites: readonly number[];
  /** Whether all of `sites` are built, or each by a share that the program chooses. */
  readonly built: boolean;
  readonly covers?: readonly Cover[];
  /** By bus, then by step. */
  readonly pins?: ReadonlyMap<number, ReadonlyMap<number, Pin>>;
}

export interface DraftSite extends Site {
  /** The relaxed site binary. */
  readonly builtShare: number;
  /** By step: what one more kWh in the cells would save. Negative where energy is in the way. */
  readonly worthEurPerKwh: Float64Array;
}

export function isUsed({ builtShare }: DraftSite): boolean {
  return builtShare > UNBUILT_SHARE;
}

export function isPartial(site: DraftSite): boolean {
  return isUsed(site) && site.builtShare < WHOLE_SHARE;
}

export interface Shortfall {
  readonly row: GridRow;
  readonly excessShare: number;
}

/** The optimum of one linear program. */
export interface Draft extends Plan {
  readonly sites: readonly DraftSite[];
  /** Against the bill without storage or curtailment, with the penalty for any shortfall. */
  readonly changeEur: number;
  readonly penaltyEur: number;
  /** The row that is missed the most, when they cannot all be met. */
  readonly shortfall?: Shortfall;
  /** The rows that bind, each with its factors and the cost of a kW less room. */
  readonly binding: readonly { step: number; linear: GridRow["linear"]; eurPerKw: number }[];
  /** By cover: what a site in it is spared of its fixed cost. */
  readonly coverEur: readonly number[];
}

/** Equation 14 for some sites, on the linear grid as it stands. Rows may be missed at a penalty, so it always solves. */
export async function solveLayout(search: SearchContext, layout: Layout, basis: Basis): Promise<Draft> {
  const { problem, linearGrid, congestion, deadlineMs } = search;
  const model = new WarmModel();
  const { built, pins, covers = [] } = layout;
  const sites = layout.sites.map((bus) => addSite(model, { problem, bus, congestion, built, pins: pins?.get(bus) }));
  const others = [...problem.pvKwp.keys()].filter((bus) => problem.pvKwp[bus] > 0 && !layout.sites.includes(bus));
  const buses = [...sites, ...others.map((bus) => addBusWithoutSite(model, { problem, bus, congestion }))];
  const penalty = penaltyEurPerKw(problem);
  const limits = linearGrid.rows().map((row) => addGridRow(model, row, buses, problem.unitKw, penalty));
  const coverRows = covers.map((cover, i) => {
    model.block(`cover ${i}`);
    const members = sites.filter((site) => cover.includes(site.bus));
    return model.atLeast(
      members.map((site): Term => [site.sizes.built, 1]),
      1,
    );
  });

  const solution = await model.solve(basis, deadlineMs);
  const { objective, values, rowDuals } = solution;
  const missed = limits.map(({ row, miss }) => ({
    row,
    excessShare: values[miss] * problem.unitKw * row.linear.sharePerKw,
  }));
  return {
    changeEur: objective * problem.unitKw,
    penaltyEur: limits.reduce((total, { miss }) => total + values[miss] * penalty * problem.unitKw, 0),
    sites: sites.map((site) => readSite(problem, site, solution)),
    curtailedKw: readCurtailment(problem, buses, values),
    shortfall: missed.filter((one) => one.excessShare > MET_SHARE).sort((a, b) => b.excessShare - a.excessShare)[0],
    binding: limits
      .filter(({ index }) => rowDuals[index] < 0)
      .map(({ row, index }) => ({ step: row.step, linear: row.linear, eurPerKw: -rowDuals[index] })),
    coverEur: coverRows.map((index) => rowDuals[index] * problem.unitKw),
  };
}

/** Far above the cost of any real relief: a converter, a day of storage, a site, or a day of the dearest energy. */
function penaltyEurPerKw({ storage, unitKw, tariffs, stepsPerDay }: Problem): number {
  let dearest = 0;
  for (const { importEurPerKw } of new Set(tariffs))
    for (const eur of importEurPerKw) dearest = Math.max(dearest, Math.abs(eur));
  const dayEurPerKw = (24 * storage.eurPerKwh) / (1 - 2 * storage.marginShare) + dearest * stepsPerDay;
  return 50 * (storage.eurPerKw + dayEurPerKw + storage.eurPerSite / unitKw);
}

/** Equation 10. */
function addGridRow(
  model: WarmModel,
  row: GridRow,
  buses: readonly BusTerms[],
  unitKw: number,
  penalty: number,
): { row: GridRow; index: number; miss: number } {
  const { perKw, perKvar, roomKw, sharePerKw } = row.linear;
  model.block(row.key);
  const miss = model.column({ cost: penalty });
  const terms: Term[] = [[miss, -1]];
  const add = (injected: readonly Term[], factor: number): void => {
    if (factor !== 0) for (const [column, share] of injected) terms.push([column, share * factor]);
  };
  for (const { bus, kw, kvar } of buses) {
    add(kw[row.step], perKw[bus]);
    add(kvar[row.step], perKvar[bus]);
  }
  return { row, miss, index: model.atMost(terms, (roomKw - row.marginShare / sharePerKw) / unitKw) };
}

function readSite({ unitKw, storage }: Problem, site: SiteTerms, { values, rowDuals }: LinearSolution): DraftSite {
  const series = (steps: readonly Term[][]): Float64Array =>
    Float64Array.from(
      steps,
      (terms) => unitKw * terms.reduce((sum, [column, share]) => sum + share * values[column], 0),
    );
  const [kw, kwh] = [site.sizes.power, site.sizes.energy].map((column) => Math.max(0, values[column]) * unitKw);
  return {
    bus: site.bus,
    builtShare: values[site.sizes.built],
    kw,
    kwh,
    chargeKw: series(site.charge),
    kvar: series(site.kvar),
    lossKw: series(site.loss),
    levelKwh: Float64Array.from(site.level, (column) => values[column] * unitKw + storage.marginShare * kwh),
    worthEurPerKwh: Float64Array.from(site.balanceRow, (row) => rowDuals[row]),
  };
}

function readCurtailment(
  { unitKw }: Problem,
  buses: readonly BusTerms[],
  values: Float64Array,
): Map<number, Float64Array> {
  const curtailedKw = new Map<number, Float64Array>();
  for (const { bus, curtailed } of buses) {
    const kw = Float64Array.from(curtailed, (columns) =>
      columns.reduce((sum, column) => sum + Math.max(0, values[column]) * unitKw, 0),
    );
    if (kw.some((value) => value > 0)) curtailedKw.set(bus, kw);
  }
  return curtailedKw;
}
