import { z } from "zod";
import { number, numberOrNull, numbers } from "../schema-fields.ts";

const moment = { day: z.string(), hour: number("When the step starts, such as 12.25") };

const breach = z.object({
  kind: z.enum(["undervoltage", "overvoltage", "overload", "substation"]),
  element: z.string().describe('Such as line "7", bus "12" or the substation'),
  ...moment,
  limit: number("Per unit for a voltage, otherwise kVA"),
  excessShare: number("How far past the limit, as a share of it"),
});
export type BreachReport = z.infer<typeof breach>;

const percentiles = z.object({
  voltagePu: z.array(z.number()),
  loadingShare: numbers("Of the rated branches; empty without ratings"),
  currentA: numbers("At each branch's busier end; empty without nominal voltages"),
});

const check = z.object({
  violations: z.int().describe("Limits passed by more than 0.1%, counted per element and step; a diverged step is one"),
  divergedSteps: z.int(),
  worst: breach.nullable().describe("The largest violation"),
  minVoltagePu: z.number().nullable(),
  maxVoltagePu: z.number().nullable(),
  maxLoadingShare: numberOrNull("Of a branch's rating"),
  maxSubstationKva: z.number().nullable(),
  lossesMwhPerYear: number("In lines and transformers; not part of the costs"),
});
export type Check = z.infer<typeof check>;

const site = z.object({
  bus: z.string(),
  kw: number("The converter's rating, in kVA"),
  kwh: z.number(),
  investmentEur: z.number(),
  cyclesPerYear: number("Energy taken from the cells over the usable capacity"),
  lossesMwhPerYear: z.number(),
  resistanceOhm: numberOrNull("The equivalent resistance, at the bus's nominal voltage"),
});

const pvAtBuses = z.array(z.object({ bus: z.string(), kwp: z.number() })).describe("The largest first; at most 100");

const injections = z.object({
  buses: z.array(
    z.object({
      bus: z.string(),
      kw: numbers("Net into the network: PV and generation, less load and charging"),
      kvar: z.array(z.number()),
      pvKw: z.array(z.number()).optional().describe("After curtailment"),
      curtailedKw: z.array(z.number()).optional(),
    }),
  ),
  storage: z.array(
    z.object({
      bus: z.string(),
      chargeKw: numbers("Drawn from the bus; negative when discharging"),
      kvar: numbers("Given to the bus"),
      lossKw: z.array(z.number()),
      levelKwh: numbers("At the start of the step"),
    }),
  ),
  importEurPerMwh: numbers("For the buses without prices of their own"),
  exportEurPerMwh: z.array(z.number()),
});

export const resultSchema = z.object({
  status: z
    .enum(["solved", "timeLimit", "infeasible"])
    .describe("timeLimit: the best verified plan when time ran out. infeasible: no plan meets the limits"),
  gap: numberOrNull("gapEur over the total cost, or over the investment where that is larger"),
  gapEur: numberOrNull("The most that another plan could save"),
  infeasibility: breach.nullable().describe("The limit that even the best effort misses most"),
  storageKw: z.number(),
  storageKwh: z.number(),
  sites: z.array(site),
  pv: z.object({ kwp: z.number(), potentialMwhPerYear: z.number(), buses: pvAtBuses }),
  curtailment: z.object({ mwhPerYear: z.number(), share: number("Of the PV potential") }),
  costs: z
    .object({
      investmentEur: z.number(),
      importEur: z.number(),
      exportEur: number("Earned"),
      totalEur: number("Investment plus import less export"),
      totalWithoutStorageEur: numberOrNull("Null where the limits cannot be met without storage"),
    })
    .nullable()
    .describe("Over the whole horizon; null without a plan"),
  hostingCapacity: z
    .object({
      kwp: z.number(),
      method: z.enum(["proportional", "optimal"]),
      limitedBy: breach.omit({ excessShare: true }).nullable().describe("Null when no limit of the network binds"),
      unrated: z
        .object({
          branches: z.int(),
          busiest: z.string().describe("The one that carries most with this PV"),
          kva: number("What it carries"),
        })
        .optional()
        .describe("Branches without a rating limit nothing, so with any, kwp is only an upper bound"),
      buses: pvAtBuses,
    })
    .nullable()
    .describe("The most PV without storage or curtailment; null without sun"),
  acCheck: check
    .extend({
      steps: z.int(),
      linearisationError: z
        .object({ voltagePu: z.number(), loadingShare: z.number() })
        .describe("The most that the linear model differed from AC power flow, over the limits that it held"),
      linearisations: z.int().describe("Rounds until the chosen sites' plan settled"),
    })
    .describe("The plan replayed in AC power flow; without a plan, the network as it is"),
  withoutPlan: check.describe("The same without storage or curtailment"),
  distributions: z
    .object({
      shares: numbers("The share of all values that lie at or below each percentile"),
      voltageLimitsPu: numbers("The lower and the upper limit, each only if all buses share it"),
      withPlan: percentiles,
      withoutStorage: percentiles.describe("With the plan's curtailment only"),
      withoutPlan: percentiles,
    })
    .describe("Over every bus or branch at every step, unweighted"),
  stepMinutes: z.number(),
  days: z.array(z.object({ name: z.string(), daysPerYear: z.number() })),
  hardestDay: z
    .object({
      name: z.string(),
      demandKw: numbers("Less generation other than PV"),
      pvPotentialKw: z.array(z.number()),
      pvKw: z.array(z.number()),
      chargeKw: z.array(z.number()),
      substationKw: z.array(z.number().nullable()),
    })
    .describe("Totals by step, on the day of the worst violation without the plan, or else of the most sun"),
  drawing: z
    .object({
      nodes: z.array(z.object({ bus: z.string(), x: z.number(), y: z.number(), source: z.boolean() })),
      edges: z.array(
        z.object({
          from: z.int(),
          to: z.int(),
          loadingShare: numberOrNull("The highest with the plan"),
          loadingShareWithoutPlan: z.number().nullable(),
        }),
      ),
    })
    .describe("A schematic; of a large network, the main lines"),
  injections: injections.optional().describe("By step, one day after the other; with includeSchedule"),
});
export type Result = z.infer<typeof resultSchema>;
