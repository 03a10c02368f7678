import { z } from "zod";
import { bounded, boundedInt } from "../schema-fields.ts";

export const TECHNOLOGIES = ["demandShifting", "biogas", "storage"] as const;
export type Technology = (typeof TECHNOLOGIES)[number];

/** The average Dutch municipality of Pierie et al. (2021), Table A2. */
export const AVERAGE_HOUSEHOLDS = 19_797;
const AVERAGE_CABLE_EUR = 8_479_403;

function optionalKw(meaning: string): z.ZodOptional<z.ZodNumber> {
  return z.number().min(0).max(1e9).optional().describe(meaning);
}

function lifetime(byDefault: number): z.ZodDefault<z.ZodNumber> {
  return bounded(1, 100, byDefault, "Years over which the investment is written off");
}

function weights(count: number, byDefault: number[], meaning: string): z.ZodDefault<z.ZodArray<z.ZodNumber>> {
  return z
    .array(z.number().min(0).max(1e9))
    .length(count)
    .refine((values) => values.some((value) => value > 0), "at least one weight must be above zero")
    .default(byDefault)
    .describe(meaning);
}

const wind = z.strictObject({
  hubHeightM: bounded(5, 300, 80, "The height of the turbines' hubs"),
  measurementHeightM: bounded(2, 300, 10, "The height at which the weather file's wind was measured"),
  roughnessM: bounded(0.0001, 1.9, 0.055, "The land's roughness length: 0.0002 is water, 0.055 farmland, 0.8 a city"),
  efficiency: bounded(0.01, 1, 0.95, "The share of the power curve's output that reaches the grid"),
});

const pv = z.strictObject({
  efficiency: bounded(0.01, 1, 0.96, "The share of the panels' output that the inverters pass on"),
  irradianceFactor: bounded(0.1, 2, 1, "Sun on the panels over sun on level ground: about 1.17 at 30° facing south"),
});

const biogas = z.strictObject({
  annualMwh: z
    .number()
    .min(0)
    .max(1e8)
    .optional()
    .describe("Electricity that a year's biogas can give. Default: 8,396 MWh per 19,797 households"),
  sizeFactor: bounded(0, 100, 1.2, "The CHP's power over the mean flow of gas"),
  storeKwhPerKw: bounded(0, 10_000, 20, "The gas store, in kWh of electricity per kW of CHP"),
  startShare: bounded(0, 1, 0.5, "How full the gas store is when the year starts"),
  monthlyProfile: weights(12, new Array<number>(12).fill(1), "The relative flow of gas, January to December"),
  costEurPerKw: bounded(0, 1e6, 4639, "The price of a CHP of 1 kW"),
  costExponent: bounded(-0.9, 0, -0.2, "The price per kW falls with the size to this power"),
  lifetimeYears: lifetime(15),
});

/** Ours: Pierie et al. did not publish their patterns. */
const PATTERNS = {
  washingMachine: [1, 0, 0, 0, 0, 0, 1, 3, 7, 10, 11, 10, 8, 7, 6, 5, 5, 4, 4, 5, 5, 4, 2, 2],
  dryer: [2, 1, 0, 0, 0, 0, 0, 1, 2, 4, 7, 8, 8, 8, 7, 7, 6, 6, 5, 6, 7, 6, 5, 4],
  dishwasher: [4, 2, 0, 0, 0, 0, 0, 1, 3, 4, 3, 2, 2, 4, 4, 3, 2, 3, 8, 15, 14, 10, 9, 7],
  even: new Array<number>(24).fill(1),
};

function appliance(perHousehold: number, annualKwh: number, maxKw: number, delayHours: number, pattern: number[]) {
  return z
    .strictObject({
      perHousehold: bounded(0, 10, perHousehold, "How many the average household has"),
      annualKwh: bounded(0, 100_000, annualKwh, "What one uses in a year"),
      maxKw: bounded(0, 100, maxKw, "The most that one can draw"),
      delayHours: boundedInt(0, 24, delayHours, "How long its use can be put off"),
      hourlyPattern: weights(24, pattern, "Its relative use by local hour, from midnight. The default is assumed"),
    })
    .prefault({});
}

const appliances = {
  washingMachine: appliance(0.97, 153, 3, 6, PATTERNS.washingMachine),
  dryer: appliance(0.59, 233, 3, 6, PATTERNS.dryer),
  dishwasher: appliance(0.47, 160, 3, 6, PATTERNS.dishwasher),
  refrigerator: appliance(0.97, 353, 0.7, 4, PATTERNS.even),
  freezer: appliance(0.84, 175, 0.7, 4, PATTERNS.even),
};

export const APPLIANCES = Object.keys(appliances) as (keyof typeof appliances)[];

const demandShifting = z.strictObject({
  householdShare: bounded(0, 1, 1, "The share of households that take part"),
  ...appliances,
  costEurPerHousehold: bounded(0, 1e6, 1000, "The price of making one household's appliances smart"),
  lifetimeYears: lifetime(15),
});

const storage = z.strictObject({
  householdShare: bounded(0, 1, 0.1, "The share of households with a battery"),
  capacityKwh: bounded(0, 10_000, 13.2, "What one full battery can deliver"),
  chargeKw: bounded(0, 10_000, 5, "The most that one battery can take"),
  dischargeKw: bounded(0, 10_000, 7, "The most that one battery can give"),
  roundTripEfficiency: bounded(0.1, 1, 0.89, "The share of charged energy that comes back"),
  selfDischargePerHour: bounded(0, 0.1, 0.00008, "The share of the stored energy that is lost each hour"),
  startShare: bounded(0, 1, 0, "How full the batteries are when the year starts"),
  costEurPerKwh: bounded(0, 100_000, 530, "The price of a kWh of capacity"),
  lifetimeYears: lifetime(10),
});

const peakShaving = z.strictObject({
  productionShare: bounded(0, 1, 0, "Batteries charge only above this share of the highest surplus"),
  demandShare: bounded(0, 1, 0, "Batteries and biogas deliver only above this share of the highest demand"),
  basis: z
    .enum(["net", "gross"])
    .default("net")
    .describe("What is held against the set points: the net load, or production and demand each on their own"),
});

const curtailment = z.strictObject({
  enabled: z.boolean().optional().describe("Whether to curtail. Default: only when a threshold is given"),
  thresholdKw: optionalKw("Export above this is curtailed. Default: the grid's limit"),
  compensationEurPerKwh: bounded(0, 100, 0.2, "What producers are paid for curtailed energy"),
});

const grid = z.strictObject({
  limitKwPerHousehold: bounded(0.01, 100, 1, "The present grid's simultaneity factor; above it the grid is expanded"),
  newLimitKwPerHousehold: bounded(0.01, 100, 1.5, "The simultaneity factor of a newly built grid, for comparison"),
  referencePeakKw: z.number().positive().max(1e9).optional().describe("Today's peak load. Default: the highest demand"),
  cableEurPerHousehold: bounded(0, 1e6, AVERAGE_CABLE_EUR / AVERAGE_HOUSEHOLDS, "The price of laying new cables"),
  connectionEurPerKwYear: bounded(0, 10_000, 0.84, "The yearly cost of larger connections, per kW above the limit"),
  transformerEurPerKwYear: bounded(0, 10_000, 3, "The yearly cost of larger transformers, per kW above the limit"),
  lifetimeYears: lifetime(25),
});

export const optionsSchema = z.strictObject({
  households: boundedInt(1, 20_000_000, AVERAGE_HOUSEHOLDS, "The number of households"),
  demandKwhPerHousehold: bounded(1, 1e6, 3050, "A household's yearly use of electricity"),
  demandColumn: z.string().max(200).optional().describe("Which column of the demand shape to use, if it has several"),
  year: z.int().min(1900).max(2200).optional().describe("Which year of a longer file. Default: the last whole one"),
  windKw: optionalKw("Installed wind power. Without this and pvKw, renewableShare and windShare set both"),
  pvKw: optionalKw("Installed peak power of PV"),
  renewableShare: bounded(0, 20, 1, "The yearly output of wind and PV, as a share of the yearly demand"),
  windShare: z
    .union([z.number().min(0).max(1), z.literal("optimix")], { error: 'give a share from 0 to 1, or "optimix"' })
    .default("optimix")
    .describe("Wind's share of that output; optimix finds the share with the least overproduction"),
  meritOrder: z
    .array(z.enum(TECHNOLOGIES))
    .max(TECHNOLOGIES.length)
    .refine((order) => new Set(order).size === order.length, "name each technology once")
    .default([])
    .describe("The balancing technologies that are installed, in the order in which they act"),
  dispatch: z
    .enum(["rules", "optimal"])
    .default("rules")
    .describe("React hour by hour, or plan the year for the lowest peak and then the least import"),
  wind: wind.prefault({}),
  pv: pv.prefault({}),
  biogas: biogas.prefault({}),
  demandShifting: demandShifting.prefault({}),
  storage: storage.prefault({}),
  peakShaving: peakShaving.prefault({}),
  curtailment: curtailment.prefault({}),
  grid: grid.prefault({}),
  priceEurPerKwh: bounded(0.001, 100, 0.2, "The price of electricity before any added cost"),
  balanceToleranceKw: bounded(0.1, 1e6, 1, "An hour is in balance when import and export stay within this"),
  includeSchedule: z.boolean().default(false).describe("Adds every hour's flows to the result"),
});
export type Options = z.infer<typeof optionsSchema>;
