import { type BusContext, curtailmentTranches, type ShadowPrices } from "../model/bus-model.ts";
import type { Draft, SearchContext } from "../model/plan-model.ts";
import { isFull } from "../model/problem.ts";
import { addSite } from "../model/site-model.ts";
import { WarmModel } from "../model/warm-model.ts";
import { siteFloorEur } from "./screening.ts";

const BULK_PER_ROUND = 3;

export interface Offer {
  bus: number;
  /** The most that a site here could save, at the draft's shadow prices. */
  gainEur: number;
  shadow: ShadowPrices;
  /** Whether it gains by sheer size, as a neighbor would too, rather than by its bus's own demand and PV. */
  bulk: boolean;
}

/**
 * Values a site outside the linear program, by solving its bus alone against the shadow prices of the network.
 * `rebateEur` comes off its fixed cost. Returns nothing for a site that cannot gain.
 */
export async function offerOf(
  search: SearchContext,
  bus: number,
  binding: Draft["binding"],
  rebateEur: number,
): Promise<Offer | undefined> {
  const { problem, congestion, deadlineMs } = search;
  const shadow = shadowPrices(bus, binding, problem.base.length);
  const context = { problem, bus, congestion, shadow };
  const toBeatEur = withoutSiteEur(context) + rebateEur;
  if (siteFloorEur(context) >= toBeatEur) return undefined;
  const { costEur, bulk } = await solveAlone(context, deadlineMs);
  return costEur < toBeatEur ? { bus, shadow, gainEur: toBeatEur - costEur, bulk } : undefined;
}

export async function solveAlone(context: BusContext, deadlineMs: number): Promise<{ costEur: number; bulk: boolean }> {
  const { problem, bus } = context;
  const model = new WarmModel();
  const { sizes } = addSite(model, { ...context, built: true });
  const { objective, values } = await model.solve(new Map(), deadlineMs);
  const [kw, kwh] = [sizes.power, sizes.energy].map((column) => values[column] * problem.unitKw);
  return { costEur: objective * problem.unitKw, bulk: isFull(problem, { bus, kw, kwh }) };
}

function shadowPrices(bus: number, binding: Draft["binding"], steps: number): ShadowPrices {
  const shadow = { eurPerKw: new Float64Array(steps), eurPerKvar: new Float64Array(steps) };
  for (const { step, linear, eurPerKw } of binding) {
    shadow.eurPerKw[step] += eurPerKw * linear.perKw[bus];
    shadow.eurPerKvar[step] += eurPerKw * linear.perKvar[bus];
  }
  return shadow;
}

export function withoutSiteEur(context: BusContext): number {
  let totalEur = 0;
  for (const step of context.problem.base.keys()) {
    for (const { kw, eurPerKw } of curtailmentTranches(context, step)) totalEur += kw * Math.min(0, eurPerKw);
  }
  return totalEur;
}

/**
 * The offers to take up: of bulk ones that relieve the same rows only the best, or `alike` more. At the prices of a
 * shortfall, every site gains by size.
 */
export function chooseOffers(bestFirst: readonly Offer[], alike: number, shortfall: boolean): Offer[] {
  const isBulk = (offer: Offer): boolean => shortfall || offer.bulk;
  const bulk: Offer[] = [];
  for (const [rank, offer] of bestFirst.filter(isBulk).entries()) {
    const distinct =
      bulk.length < BULK_PER_ROUND && bulk.every((better) => likeness(better.shadow, offer.shadow) < 0.9);
    if (distinct || rank < alike) bulk.push(offer);
  }
  return [...bulk, ...bestFirst.filter((one) => !isBulk(one))];
}

/** The cosine between two buses' prices; 0 where one has none. */
function likeness(a: ShadowPrices, b: ShadowPrices): number {
  const dot = (x: ShadowPrices, y: ShadowPrices): number =>
    x.eurPerKw.reduce((sum, eur, step) => sum + eur * y.eurPerKw[step] + x.eurPerKvar[step] * y.eurPerKvar[step], 0);
  return dot(a, b) / (Math.sqrt(dot(a, a) * dot(b, b)) || 1);
}
