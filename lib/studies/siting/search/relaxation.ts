import { InputError } from "../../../errors.ts";
import { sum } from "../../../numbers.ts";
import { type Cover, type Draft, isUsed } from "../model/plan-model.ts";
import { isFull, type Problem } from "../model/problem.ts";
import { chooseOffers, type Offer, offerOf, withoutSiteEur } from "./pricing.ts";
import { settleDraft } from "./settle.ts";
import type { Workspace } from "./workspace.ts";

/** Sites times steps in one linear program. */
const MAX_SITE_STEPS = 20_000;

/** A part of the search: the plans without a site at `barred`, and with at least one in each cover. */
export interface Branch {
  readonly barred: ReadonlySet<number>;
  readonly covers: readonly Cover[];
  /** Where the linear program starts. */
  readonly sites: readonly number[];
  /** No plan in the branch costs less. It rises as the relaxation goes on. */
  boundEur: number;
}

export interface Goal {
  /** Whether a branch with this bound is of no further interest. */
  isBeaten(boundEur: number): boolean;
  /** How far the bound may stay below the relaxation's optimum. */
  toleranceEur(draft: Draft): number;
  /** Hears of every draft on the way. */
  consider(draft: Draft): Promise<void>;
}

/** The whole search, starting from the sites that pay, and the cost, if the network limited nothing. */
export async function rootBranch(workspace: Workspace): Promise<Branch> {
  const { problem, congestion, baseEur } = workspace;
  const offers = await offersOf(workspace, [...problem.candidates.keys()], { binding: [], coverEur: [] }, []);
  const curtailedEur = sum(problem.tariffs.map((_, bus) => withoutSiteEur({ problem, bus, congestion })));
  const sites = offers.slice(0, mostSites(problem)).map((offer) => offer.bus);
  return { barred: new Set(), covers: [], sites, boundEur: baseEur + curtailedEur - totalGainEur(offers) };
}

/**
 * Equation 14 with relaxed site binaries. The linear program holds only the promising sites; every other bus is valued
 * alone at the network's shadow prices, and joins if it gains. What they could gain in all makes the bound (Lagrange).
 * Raises `branch.boundEur` and returns the last draft, or null when the branch is beaten.
 */
export async function relax(workspace: Workspace, branch: Branch, goal: Goal): Promise<Draft | null> {
  const { problem, baseEur } = workspace;
  const { covers, barred } = branch;
  const allowed = [...problem.candidates.keys()].filter((bus) => !barred.has(bus));
  let sites = startingSites(branch);
  if (!sites) branch.boundEur = Infinity;
  const dropped = new Set<number>();
  while (sites && !goal.isBeaten(branch.boundEur)) {
    const draft = await settleDraft(workspace, { sites, built: false, covers });
    await goal.consider(draft);
    const inside = new Set(sites);
    const offers = await offersOf(
      workspace,
      allowed.filter((bus) => !inside.has(bus)),
      draft,
      covers,
    );
    const gainEur = totalGainEur(offers);
    branch.boundEur = Math.max(branch.boundEur, baseEur + draft.changeEur - gainEur);
    if (gainEur <= (draft.shortfall ? draft.penaltyEur / 100 : goal.toleranceEur(draft))) return draft;
    sites = nextSites(problem, draft, offers, dropped);
    if (!sites) return draft;
  }
  return null;
}

/** Null when a cover has only barred buses. */
function startingSites({ sites, barred, covers }: Branch): number[] | null {
  const starting = sites.filter((bus) => !barred.has(bus));
  for (const cover of covers) {
    const open = cover.filter((bus) => !barred.has(bus));
    if (open.length === 0) return null;
    if (!open.some((bus) => starting.includes(bus))) starting.push(open[0]);
  }
  return starting;
}

/** Null when the program has no room for more. A site leaves only once, so that the rounds cannot go in circles. */
function nextSites(problem: Problem, draft: Draft, offers: readonly Offer[], dropped: Set<number>): number[] | null {
  const staying = draft.sites.filter((site) => isUsed(site) || dropped.has(site.bus));
  for (const site of draft.sites) if (!staying.includes(site)) dropped.add(site.bus);
  // Sites at their largest size need company of their own kind; otherwise one of a kind will do.
  const full = staying.filter((site) => isFull(problem, site)).length;
  const room = Math.max(0, mostSites(problem) - staying.length);
  const joining = chooseOffers(offers, full, draft.shortfall !== undefined).slice(0, room);
  if (joining.length > 0) return [...staying, ...joining].map(({ bus }) => bus);
  if (!draft.shortfall) return null;
  const message = `The plan needs more than the ${mostSites(problem)} sites that fit in memory with this many steps.`;
  throw new InputError(`${message} Raise days.stepMinutes, or allow larger sites.`, "options.days.stepMinutes");
}

export function mostSites({ base }: Problem): number {
  return Math.floor(MAX_SITE_STEPS / base.length);
}

function totalGainEur(offers: readonly Offer[]): number {
  return sum(offers.map((offer) => offer.gainEur));
}

async function offersOf(
  workspace: Workspace,
  buses: number[],
  prices: Pick<Draft, "binding" | "coverEur">,
  covers: readonly Cover[],
): Promise<Offer[]> {
  const offers: Offer[] = [];
  for (const bus of buses) {
    const rebateEur = covers.reduce((total, cover, i) => total + (cover.includes(bus) ? prices.coverEur[i] : 0), 0);
    const offer = await offerOf(workspace, bus, prices.binding, rebateEur);
    if (offer) offers.push(offer);
  }
  return offers.sort((a, b) => b.gainEur - a.gainEur);
}
