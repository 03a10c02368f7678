import { rounded } from "../../../format.ts";
import { dot, sum } from "../../../numbers.ts";
import type { Days } from "../inputs/days.ts";
import { nameOf } from "../model/grid.ts";
import type { Placement } from "../model/placement.ts";
import { costsOf, investmentEur, type Plan, type Problem } from "../model/problem.ts";
import type { Result } from "../result.ts";
import { reportBreach } from "./ac-replay.ts";

const MAX_LISTED_BUSES = 100;

export function storageTotals(problem: Problem, plan: Plan): Pick<Result, "storageKw" | "storageKwh" | "sites"> {
  const { grid, storage, converter } = problem;
  const sites = plan.sites.map((site) => {
    const { id, nominalKv } = grid.flow.network.buses[site.bus];
    const usableMwh = ((1 - 2 * storage.marginShare) * site.kwh) / 1000;
    const takenKw = site.chargeKw.map((kw, step) => Math.max(0, site.lossKw[step] - kw));
    return {
      bus: id,
      kw: rounded(site.kw, 4),
      kwh: rounded(site.kwh, 4),
      investmentEur: rounded(investmentEur(storage, site), 2),
      cyclesPerYear: usableMwh > 1e-6 ? rounded(mwhPerYear(problem, takenKw) / usableMwh, 1) : 0,
      lossesMwhPerYear: rounded(mwhPerYear(problem, site.lossKw), 3),
      resistanceOhm: nominalKv ? rounded((converter.resistancePu * 1000 * nominalKv ** 2) / site.kw, 4) : null,
    };
  });
  const total = (size: "kw" | "kwh"): number => rounded(sum(sites.map((site) => site[size])), 4);
  return { storageKw: total("kw"), storageKwh: total("kwh"), sites };
}

export function pvTotals(problem: Problem, plan: Plan): Pick<Result, "pv" | "curtailment"> {
  const potentialMwh = sum(problem.pvKwp) * mwhPerYear(problem, problem.pvKwPerKwp);
  const curtailedMwh = sum(Array.from(plan.curtailedKw.values(), (kw) => mwhPerYear(problem, kw)));
  return {
    pv: { ...pvAtBuses(problem, problem.pvKwp), potentialMwhPerYear: rounded(potentialMwh, 3) },
    curtailment: { mwhPerYear: rounded(curtailedMwh, 3), share: rounded(curtailedMwh / (potentialMwh || 1), 6) },
  };
}

export function costTotals(problem: Problem, plan: Plan, withoutStorageEur: number | null): Result["costs"] {
  const costs = costsOf(problem, plan);
  return {
    investmentEur: rounded(costs.investmentEur, 2),
    importEur: rounded(costs.importEur, 2),
    exportEur: rounded(costs.exportEur, 2),
    totalEur: rounded(costs.totalEur, 2),
    totalWithoutStorageEur: withoutStorageEur === null ? null : rounded(withoutStorageEur, 2),
  };
}

export function hostingTotals(problem: Problem, days: Days, hosting: Placement["hosting"]): Result["hostingCapacity"] {
  if (!hosting) return null;
  const unrated = hosting.unrated && {
    branches: hosting.unrated.branches,
    busiest: nameOf(problem.grid, { kind: "overload", index: hosting.unrated.busiest }),
    kva: rounded(hosting.unrated.kva, 1),
  };
  const totals = { ...pvAtBuses(problem, hosting.kwp), method: hosting.method, ...(unrated && { unrated }) };
  if (!hosting.limitedBy) return { ...totals, limitedBy: null };
  const { excessShare: _, ...limitedBy } = reportBreach(
    problem.grid,
    days,
    hosting.limitedBy.step,
    hosting.limitedBy.breach,
  );
  return { ...totals, limitedBy };
}

function pvAtBuses({ grid }: Problem, kwp: Float64Array): Pick<Result["pv"], "kwp" | "buses"> {
  const buses = grid.flow.network.buses.map(({ id }, bus) => ({ bus: id, kwp: rounded(kwp[bus], 3) }));
  const largestFirst = buses.filter((one) => one.kwp > 0).sort((a, b) => b.kwp - a.kwp);
  return { kwp: rounded(sum(kwp), 3), buses: largestFirst.slice(0, MAX_LISTED_BUSES) };
}

function mwhPerYear({ hoursPerYear }: Problem, kw: Float64Array): number {
  return dot(kw, hoursPerYear) / 1000;
}
