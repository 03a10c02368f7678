import { z } from "zod";
import { number, numberOrNull, numbers } from "../schema-fields.ts";
import { PERSPECTIVES } from "./options.ts";

const flowSchema = z.object({
  peakImportKw: number("Highest flow into the neighborhood"),
  peakExportKw: number("Highest flow out of it"),
  upwardCongestionHours: number("Hours a year in which export overloads the transformer"),
  downwardCongestionHours: number("Hours a year in which import overloads the transformer"),
  loadDurationKw: numbers("The flow, imports positive, that is exceeded for each of durationHours"),
});
export type Flow = z.infer<typeof flowSchema>;

const beforeSchema = flowSchema.extend({
  demandKwh: number("A year"),
  pvKwh: number("A year"),
  selfConsumptionShare: numberOrNull("PV used in the interval in which it is made; null without PV"),
  reinforcementKw: number("What business as usual has to add to the transformer"),
  reinforcementInvestmentEur: number("What that costs, once"),
  reinforcementAnnuityEur: number("What that costs, a year"),
});
export type Before = z.infer<typeof beforeSchema>;

const componentsSchema = z.object({
  electricitySavedEur: number("Lower electricity bill, less the feed-in lost by curtailing; zero for dso"),
  storageLossesEur: number("Buying the battery's losses; dso only"),
  storageOmEur: number("Fixed and variable operation and maintenance"),
  storageInvestmentEur: number("The battery's investment as an annuity"),
  curtailmentEur: number("Compensation for curtailed PV; dso only"),
  reinforcementEur: number("The reinforcement as an annuity"),
});
export type Components = z.infer<typeof componentsSchema>;

const outcomeSchema = z.object({
  perspective: z.enum(PERSPECTIVES),
  eaaEur: number("Equivalent annual annuity of the best plan; a cost is negative"),
  eaaGainEur: number("How much higher the annuity is than that of business as usual"),
  components: componentsSchema.describe("The annuity's terms, in EUR a year; costs are negative"),
  storageKwh: number("Battery capacity"),
  storageKw: number("Battery power, at the cells"),
  storageKwhPerKwp: numberOrNull("Capacity per kWp of PV; null without PV"),
  reinforcementKw: number("Added transformer capacity; zero for prosumer"),
  reinforcementSavedEur: numberOrNull("Investment avoided against business as usual; null for prosumer"),
  reinforcementSavedShare: numberOrNull("The same as a share; null for prosumer and where no reinforcement was needed"),
  curtailedKwh: number("PV discarded, a year"),
  curtailedShare: numberOrNull("The same as a share of all PV; null without PV"),
  selfConsumptionShare: numberOrNull("PV used directly or through the battery; null without PV"),
  breakEvenStorageEurPerKwh: numberOrNull(
    "Price below which some storage pays; null where not even a free battery does",
  ),
  after: flowSchema.describe("The flow under the plan, against the transformer with its reinforcement"),
  boundEaaEur: number("No plan has a higher annuity"),
  gapShare: number("Distance from the annuity to that bound, as a share of the annuity or of one euro if more"),
  solver: z.enum(["fast", "highs"]).describe("Which solver found the plan"),
  stoppedByClock: z.boolean().describe("Whether a time limit ended the search, so that another run may differ"),
});
export type Outcome = z.infer<typeof outcomeSchema>;

const scheduleSchema = z.object({
  start: z.array(z.string()).describe("When each interval starts"),
  batteryKwh: numbers("Taken from the neighborhood; negative when given to it"),
  levelKwh: numbers("At the end of the interval"),
  curtailedKwh: numbers("PV discarded"),
  transformerKwh: numbers("Imports positive"),
});
export type Schedule = z.infer<typeof scheduleSchema>;

export const resultSchema = outcomeSchema.extend({
  perspectives: z
    .partialRecord(z.enum(PERSPECTIVES), outcomeSchema)
    .describe("Every perspective asked for. With all three, the fields at the top are those of combined"),
  before: beforeSchema.describe("Without any measure"),
  transformerKw: number("The rating, given or assumed"),
  pvKwp: number("Installed PV in this scenario, given or taken from the highest output"),
  prices: z.enum(["flat", "series"]),
  periodDays: number("Length of the evaluated period"),
  durationHours: numbers("Hours a year at which the load duration curves are read"),
  anomalies: z.array(z.enum(["noDemand", "congestedToday"])).describe("Signs that the input is not realistic"),
  schedule: scheduleSchema.optional().describe("Of the perspective at the top, on request"),
});
export type Result = z.infer<typeof resultSchema>;
export type Anomaly = Result["anomalies"][number];

export function outcomesOf(result: Result): Outcome[] {
  return PERSPECTIVES.flatMap((perspective) => result.perspectives[perspective] ?? []);
}
