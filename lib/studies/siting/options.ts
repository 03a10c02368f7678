import { z } from "zod";
import { limitsSchema } from "../../grid/limits.ts";
import { ratingsSchema } from "../../grid/ratings.ts";
import { bounded, boundedInt } from "../schema-fields.ts";

export const DEFAULT_TIME_LIMIT_SECONDS = 480;

const busId = z.string().min(1).max(200);
const size = z.number().min(0).max(1e8);
const price = z.number().min(-1e4).max(1e4);

const pv = z
  .strictObject({
    hostingShare: z
      .number()
      .min(0)
      .max(20)
      .optional()
      .describe("PV to plan for, as a share of the hosting capacity (2 is 200%); by default the PV table's own."),
    hostingMethod: z
      .enum(["auto", "proportional", "optimal"])
      .default("auto")
      .describe("Scale the PV table as it is, or place PV where most fits; auto scales when the table has sizes."),
    maxKwpPerBus: size.optional().describe("Most PV that a bus can host, where the PV table gives no max_kwp."),
    temperatureCoefficientPerC: bounded(
      -0.01,
      0,
      -0.0043,
      "Change in output per degree of module temperature above 25 °C.",
    ),
    heatingCPerWPerM2: bounded(0, 0.06, 0.038, "How much warmer than the air a module is, per W/m² of irradiance."),
    airTemperatureC: bounded(-40, 50, 15, "Air temperature where the inputs have none."),
  })
  .prefault({})
  .describe("How much PV there is, and what it produces.");

const siteRange = z.strictObject({
  minKw: size.optional().describe("Smallest converter at this bus."),
  maxKw: size.optional().describe("Largest converter at this bus."),
  minKwh: size.optional().describe("Smallest capacity at this bus."),
  maxKwh: size.optional().describe("Largest capacity at this bus."),
});

const storage = z
  .strictObject({
    eurPerKw: bounded(0.01, 1e5, 200, "Cost of the converter, per kVA of its rating."),
    eurPerKwh: bounded(0.01, 1e5, 300, "Cost of the energy capacity."),
    eurPerSite: bounded(0, 1e8, 100_000, "Fixed cost of each site."),
    marginShare: bounded(0, 0.49, 0.1, "Share of the capacity that stays unused at the bottom, and again at the top."),
    lossShare: bounded(
      0,
      0.5,
      0.1,
      "Share of the energy lost in a full cycle at rated power; it sets the equivalent resistance.",
    ),
    minKw: size.default(0).describe("Smallest converter of a site."),
    maxKw: size.optional().describe("Largest converter of a site; by default the network's peak power."),
    minKwh: size.default(0).describe("Smallest capacity of a site."),
    maxKwh: size.optional().describe("Largest capacity of a site."),
    buses: z
      .array(z.union([busId, z.int()]))
      .max(5000)
      .optional()
      .describe("The buses where storage may go; by default all but the slack."),
    byBus: z.record(busId, siteRange).default({}).describe("Size ranges that differ at some buses, by bus id."),
    circleSides: z
      .int()
      .min(4)
      .max(64)
      .multipleOf(4)
      .default(16)
      .describe("Sides of the polygon inside the converter's P-Q circle; more is finer and slower."),
  })
  .prefault({})
  .describe("What storage costs, and where and how large it may be.");

const busPrices = z.strictObject({
  importEurPerMwh: price.optional().describe("What this bus pays, at all times."),
  exportEurPerMwh: price.optional().describe("What this bus earns, at all times."),
});

const prices = z
  .strictObject({
    exportEurPerMwh: price.default(62.6).describe("What export earns, where the inputs have no prices."),
    importSurchargeEurPerMwh: bounded(
      0,
      1e4,
      135.8,
      "Network charges and taxes: import costs the export price plus this.",
    ),
    importSurchargeShare: bounded(0, 10, 0, "A further surcharge on import, as a share of the export price."),
    dailyMean: z.boolean().default(true).describe("Replace prices by each day's mean, so that storage cannot trade."),
    pvMixShare: bounded(0, 1, 0, "Share of PV added to the country's generation mix."),
    pvEffectEurPerMwh: price
      .default(-2.7)
      .describe("Change in price at full PV output, for each percent of PV in the mix."),
    byBus: z.record(busId, busPrices).default({}).describe("Prices that differ at some buses, by bus id."),
  })
  .prefault({})
  .describe("What each bus pays for import and earns for export.");

const days = z
  .strictObject({
    count: boundedInt(4, 32, 8, "Typical days to draw from a year, the extreme days included."),
    stepMinutes: z.int().min(5).max(360).optional().describe("Average the days to this step; by default their own."),
  })
  .prefault({})
  .describe("The days that stand for the year.");

const search = z
  .strictObject({
    gap: bounded(0, 0.5, 0.002, "Stop once no plan can be cheaper by more than this share."),
    timeLimitSeconds: bounded(
      1,
      86_400,
      DEFAULT_TIME_LIMIT_SECONDS,
      "After this long, return the best verified plan with its gap.",
    ),
  })
  .prefault({})
  .describe("When the search ends.");

export const optionsSchema = z.strictObject({
  curtailment: z.boolean().default(true).describe("Whether PV may be curtailed."),
  pv,
  storage,
  prices,
  years: boundedInt(1, 60, 20, "Years of operation that the investment is weighed against."),
  discountRate: bounded(0, 0.5, 0, "Yearly discount rate of the electricity costs."),
  substationKva: size.positive().optional().describe("Most apparent power to or from the upstream grid."),
  limits: limitsSchema,
  ratings: ratingsSchema,
  days,
  search,
  includeSchedule: z
    .boolean()
    .default(false)
    .describe("Return every bus's power at every step, so that another program can verify the plan."),
});
export type Options = z.infer<typeof optionsSchema>;
