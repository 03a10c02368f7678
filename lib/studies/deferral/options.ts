import { z } from "zod";
import { limitsSchema } from "../../grid/limits.ts";
import { ratingsSchema } from "../../grid/ratings.ts";
import { bounded, boundedInt } from "../schema-fields.ts";
import { deviceSchema, PAPER_DEVICES } from "./inputs/catalogue.ts";

export const MAX_SITES = 40;

const stageSchema = z.strictObject({
  years: boundedInt(1, 30, 5, "Length of the stage."),
  pvShare: bounded(0, 1, 0, "Share of the homes with PV."),
  heatPumpShare: bounded(0, 1, 0, "Share of the homes with a heat pump."),
  carShare: bounded(0, 1, 0, "Share of the homes with an electric car."),
});
export type Growth = z.infer<typeof stageSchema>;

/** Table 2 of Roos et al. */
const PAPER_STAGES: Growth[] = [0, 10, 30, 50, 70, 90].map((heatPumpPercent, stage) => ({
  years: 5,
  pvShare: stage / 5,
  heatPumpShare: heatPumpPercent / 100,
  carShare: stage / 20,
}));

const homes = z.strictObject({
  fileKwPerHome: bounded(0.1, 100, 2, "A low-voltage load in the file stands for one home per this much of its power."),
  perLoad: z.int().min(1).max(1000).optional().describe("Homes behind every load, instead of counting them by power."),
  domesticPeakKw: bounded(0, 100, 4, "Peak of one home, without heat pump or car."),
  domesticSimultaneity: bounded(0, 1, 0.25, "Share of that peak that all homes draw at once."),
  powerFactor: bounded(0.5, 1, 0.97, "Of domestic demand and heat pumps, lagging."),
  pvKwp: bounded(0, 100, 3, "Peak power of a home's PV."),
  heatPumpKw: bounded(0.1, 100, 4, "Electric power of a heat pump."),
  heatPumpKwhPerDay: bounded(0, 1000, 50, "Electricity that a heat pump uses on a cold day."),
  chargerKw: bounded(0.1, 100, 11, "Power of a car's charger."),
  carKwhPerDay: bounded(0, 200, 7, "Electricity that a car charges on a weekday."),
});

const upgrades = z.strictObject({
  phases: boundedInt(1, 2, 2, "Whether upgrades are made all at once, or in the best two phases."),
  transformerEur: bounded(0, 1e7, 20_000, "Price of a new transformer."),
  cableEurPerM: bounded(0, 1e4, 80, "Price of a new cable."),
  lifeYears: bounded(1, 100, 40, "Lifetime of new transformers and cables."),
  upkeepShare: bounded(0, 1, 0, "Extra yearly upkeep, as a share of their price."),
  transformerSizesKva: z
    .array(z.number().min(10).max(1e5))
    .min(1)
    .max(12)
    .default([250, 400, 630, 1000, 1600])
    .describe("Ratings to choose a new transformer from; past the largest, several share the load."),
  cableAmpacityA: bounded(10, 5000, 360, "Ampacity of a new cable; where one is too little, several are laid."),
  cableResistanceOhmPerKm: bounded(0.001, 5, 0.125, "Resistance of a new cable."),
  cableReactanceOhmPerKm: bounded(0, 5, 0.08, "Reactance of a new cable."),
  existingOhmPerKm: bounded(0.001, 10, 0.206, "Gives a line its length, from its resistance, where the file has none."),
});

const storage = z.strictObject({
  devices: z.array(deviceSchema).min(1).max(20).default(PAPER_DEVICES).describe("The catalogue to choose units from."),
  daysPerYear: bounded(1, 366, 50, "Days a year on which storage is needed, at one cycle each."),
  calendarLifeYears: z
    .number()
    .min(1)
    .max(100)
    .optional()
    .describe("Longest life of a unit, however little it cycles."),
  priceDeclineShare: bounded(0, 0.3, 0, "How much storage prices fall each year."),
  reactiveShare: bounded(
    0,
    1,
    0.48,
    "Reactive power that a unit can add to its active power, as a share of its rating.",
  ),
  buses: z.array(z.string().max(200)).max(MAX_SITES).default([]).describe("Where storage may stand; empty to choose."),
  candidateSites: boundedInt(
    1,
    MAX_SITES,
    12,
    "Buses to consider when none are given; more if the problems need them.",
  ),
  maxUnits: boundedInt(1, 1000, 50, "Most units of one device at one bus."),
});

const finance = z.strictObject({
  interestRate: bounded(0, 0.5, 0.1, "Yearly discount rate."),
  lossEurPerKwh: bounded(0, 5, 0.05, "Cost of energy lost in the network and in storage."),
  capitalCharge: z
    .enum(["straightLine", "annuity"])
    .default("straightLine")
    .describe("A year's share of a price: over the lifetime, as in the paper, or with interest too."),
});

const search = z.strictObject({
  method: z.enum(["milp", "genetic"]).default("milp").describe("How storage units and their buses are chosen."),
  gap: bounded(0, 0.5, 0.03, "The MILP stops once its plan is proven to be this close to the cheapest."),
  maxChecks: boundedInt(1, 1000, 40, "Plans per stage whose dispatch is tried, after which the best one stands."),
  maxIterations: boundedInt(1000, 1e8, 120_000, "Simplex iterations per stage, after which the best plan stands."),
  population: boundedInt(4, 500, 40, "Plans per generation of the genetic search."),
  generations: boundedInt(1, 5000, 300, "Most generations between two checks of the genetic search."),
  timeLimitSeconds: bounded(1, 3600, 240, "Time for all stages together."),
});

export const optionsSchema = z.strictObject({
  stages: z.array(stageSchema).min(1).max(12).default(PAPER_STAGES).describe("How the homes electrify over the years."),
  homes: homes.prefault({}).describe("The homes and what they use on the worst day."),
  limits: limitsSchema,
  ratings: ratingsSchema,
  upgrades: upgrades.prefault({}).describe("New transformers and cables."),
  storage: storage.prefault({}).describe("The storage on offer."),
  finance: finance.prefault({}).describe("How costs are counted."),
  search: search.prefault({}).describe("How hard to look for the cheapest storage."),
  seed: boundedInt(0, 2 ** 31 - 1, 1, "Decides which homes electrify first, and the draws of the genetic search."),
  includeSchedule: z
    .boolean()
    .default(false)
    .describe("Adds every bus's load and every unit's dispatch to the result."),
});
export type Options = z.infer<typeof optionsSchema>;
