import { HOURS_PER_YEAR } from "../../../series/timeline.ts";
import { scaledTerms, type Term } from "../../../solver/linear-model.ts";
import { type BusContext, type BusTerms, curtailableKw } from "./bus-model.ts";
import type { Problem, SiteRange } from "./problem.ts";
import type { WarmModel } from "./warm-model.ts";

/** Among equal plans, prefer the one with the least loss and reactive power. Too small to change any other choice. */
const TIE_BREAK_EUR_PER_KWH = 1e-6;

/** Ties the loss of one step to a segment of the converter; a locked one also keeps the power within it. */
export interface Pin {
  readonly segment: number;
  readonly locked: boolean;
}

export interface SiteContext extends BusContext {
  /** Fixes the site binary at 1; otherwise it is relaxed. */
  readonly built: boolean;
  /** By step. */
  readonly pins?: ReadonlyMap<number, Pin>;
}

interface Sizes {
  readonly built: number;
  readonly power: number;
  readonly energy: number;
}

export interface SiteTerms extends BusTerms {
  readonly sizes: Sizes;
  /** By step. */
  readonly charge: Term[][];
  readonly loss: Term[][];
  /** The energy above the lower margin. */
  readonly level: number[];
  readonly balanceRow: number[];
}

/** A bus with a storage site: equations 1, 6, 12 and 13. */
export function addSite(model: WarmModel, context: SiteContext): SiteTerms {
  const { problem, bus } = context;
  model.block(`site ${bus}`);
  const sizes = addSizes(model, context);
  const level = problem.base.map(() => model.column());
  const site: SiteTerms = { bus, sizes, level, kw: [], kvar: [], curtailed: [], charge: [], loss: [], balanceRow: [] };
  for (const step of problem.base.keys()) {
    const curtailed = addCurtailment(model, context, step);
    model.block(`step ${bus} ${step}`);
    const { charge, loss, reactiveRoom } = addConverter(model, context, sizes, step);
    const drawn = [...charge, ...curtailed.map((column): Term => [column, 1])];
    site.charge.push(charge);
    site.loss.push(loss);
    site.curtailed.push(curtailed);
    site.kw.push(scaledTerms(drawn, -1));
    site.balanceRow.push(addEnergyBalance(model, problem, site, step));
    addBill(model, context, sizes, step, charge, drawn);
    if (context.congestion.blocksExport(bus, step)) addExportBan(model, context, step, charge);
    site.kvar.push(context.congestion.hasRows(step) ? addReactivePower(model, context, step, reactiveRoom) : []);
  }
  return site;
}

/** Equations 1, 13d and 13e. */
function addSizes(model: WarmModel, context: SiteContext): Sizes {
  const { storage, unitKw, candidates } = context.problem;
  const { minKw, maxKw, minKwh, maxKwh } = candidates.get(context.bus) as SiteRange;
  const built = model.column({ lower: context.built ? 1 : 0, upper: 1, cost: storage.eurPerSite / unitKw });
  const size = (cost: number, least: number, most: number): number => {
    const column = model.column({ cost });
    const beyond = (bound: number): Term[] => [
      [column, 1],
      [built, -bound / unitKw],
    ];
    if (least > 0) model.atLeast(beyond(least), 0);
    if (most < Infinity) model.atMost(beyond(most), 0);
    return column;
  };
  return { built, power: size(storage.eurPerKw, minKw, maxKw), energy: size(storage.eurPerKwh, minKwh, maxKwh) };
}

function addCurtailment(model: WarmModel, context: SiteContext, step: number): number[] {
  const mostKw = curtailableKw(context, step);
  if (mostKw === 0) return [];
  model.block(`curtail ${context.bus} ${step}`);
  return [model.column({ upper: mostKw / context.problem.unitKw, cost: drawEurPerKw(context, step) })];
}

/** The rating is shared out over the converter's corners, which gives the circle and the losses in one row. */
function addConverter(
  model: WarmModel,
  context: SiteContext,
  sizes: Sizes,
  step: number,
): Record<"charge" | "loss" | "reactiveRoom", Term[]> {
  const { converter } = context.problem;
  const pin = context.pins?.get(step);
  const [price, tieBreak] = [drawEurPerKw(context, step), tieBreakEurPerKw(context.problem)];
  const shares: Term[] = [[sizes.power, -1]];
  const terms = { charge: [] as Term[], loss: [] as Term[], reactiveRoom: [] as Term[] };
  converter.corners.forEach(({ charge, reactive, loss }, corner) => {
    const barred = pin?.locked && corner !== pin.segment && corner !== pin.segment + 1;
    const column = model.column({ upper: barred ? 0 : Infinity, cost: price * charge + tieBreak * loss });
    shares.push([column, 1]);
    terms.charge.push([column, charge]);
    terms.loss.push([column, pin ? converter.lossAt(charge, pin.segment) : loss]);
    terms.reactiveRoom.push([column, reactive]);
  });
  model.equal(shares, 0);
  return terms;
}

/** Equations 13b and 13c; each day ends at the level at which it began. */
function addEnergyBalance(model: WarmModel, { stepsPerDay, storage }: Problem, site: SiteTerms, step: number): number {
  const { level, sizes, charge, loss } = site;
  const next = (step + 1) % stepsPerDay === 0 ? step + 1 - stepsPerDay : step + 1;
  const stored = charge[step].map(
    ([column, share], i): Term => [column, ((share - loss[step][i][1]) * 24) / stepsPerDay],
  );
  model.atMost(
    [
      [level[step], 1],
      [sizes.energy, 2 * storage.marginShare - 1],
    ],
    0,
  );
  return model.equal([...stored, [level[step], 1], [level[next], -1]], 0);
}

/**
 * Equation 6: power is priced at the side of the meter that the bus starts on, and what crosses over pays the spread.
 * A site that is built in part may use only that part of the bus's own surplus or demand, which keeps the bound tight.
 */
function addBill(
  model: WarmModel,
  context: SiteContext,
  sizes: Sizes,
  step: number,
  charge: Term[],
  drawn: Term[],
): void {
  const { problem, bus } = context;
  const { importEurPerKw, exportEurPerKw } = problem.tariffs[bus];
  const surplus = problem.base[step].kw[bus] / problem.unitKw;
  const crossed: Term = [model.column({ cost: importEurPerKw[step] - exportEurPerKw[step] }), -1];
  model.atMost([...(surplus > 0 ? charge : scaledTerms(drawn, -1)), [sizes.built, -Math.abs(surplus)], crossed], 0);
  if (surplus <= 0 || drawn.length === charge.length) return;
  model.block(`bill ${bus} ${step}`);
  model.atMost([...drawn, crossed], surplus);
}

/** Sites that discharge into a blocked network could only help by dissipating energy between them. */
function addExportBan(model: WarmModel, { problem, bus }: SiteContext, step: number, charge: Term[]): void {
  model.block(`ban ${bus} ${step}`);
  const discharge = charge.filter(([, share]) => share < 0);
  model.atLeast(discharge, Math.min(0, problem.base[step].kw[bus]) / problem.unitKw);
}

function addReactivePower(model: WarmModel, { problem, bus, shadow }: SiteContext, step: number, room: Term[]): Term[] {
  model.block(`reactive ${bus} ${step}`);
  const [tieBreak, price] = [tieBreakEurPerKw(problem), shadow?.eurPerKvar[step] ?? 0];
  const [given, taken] = [model.column({ cost: tieBreak + price }), model.column({ cost: tieBreak - price })];
  model.atLeast([...room, [given, -1], [taken, -1]], 0);
  return [
    [given, 1],
    [taken, -1],
  ];
}

function drawEurPerKw({ problem, bus, shadow }: SiteContext, step: number): number {
  const { importEurPerKw, exportEurPerKw } = problem.tariffs[bus];
  const billed = problem.base[step].kw[bus] > 0 ? exportEurPerKw : importEurPerKw;
  return billed[step] - (shadow?.eurPerKw[step] ?? 0);
}

function tieBreakEurPerKw({ annuityYears, base }: Problem): number {
  return (TIE_BREAK_EUR_PER_KWH * annuityYears * HOURS_PER_YEAR) / base.length;
}
