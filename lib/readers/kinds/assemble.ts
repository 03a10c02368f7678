import { InputError, listed } from "../../errors.ts";
import { optionName, type ReadContext } from "../context.ts";
import type { Assembled } from "../input.ts";
import { type Channel, labelsOf, type Sheet } from "../layout/channels.ts";
import type { ReadOptions } from "../options.ts";
import { homesOf, isFlow } from "./flow-channels.ts";
import { readMeter } from "./meter.ts";
import { meanKw, warnIfImplausible } from "./plausibility.ts";
import { readPrices } from "./prices.ts";
import { isProfileChannel, readProfile } from "./profile.ts";
import { readWeather } from "./weather.ts";

/** Demand and PV beyond this mean flow, some 50 MWh a year, are a profile and not one home's meter. */
const HOME_MEAN_KW = 6;

export type SeriesKind = "meter" | "prices" | "weather" | "profile";

export const KIND_NAMES = {
  meter: "meter data",
  prices: "prices",
  weather: "weather",
  profile: "a profile",
  table: "a table without stamps",
  network: "a network",
};

const READERS = { meter: readMeter, prices: readPrices, weather: readWeather, profile: readProfile };

/** Whether a channel shows that its file can serve as a kind. */
const SERVES: Record<SeriesKind, (channel: Channel) => boolean> = {
  meter: (channel) =>
    isFlow(channel, "import", "export", "net", "consumption", "demand", "conventional") ||
    (isFlow(channel, "other") && channel.unit !== undefined),
  prices: ({ role }) => role === "price",
  weather: ({ role }) => role === "windSpeed" || role === "irradiance",
  profile: (channel) => isProfileChannel(channel) && (channel.role !== "other" || channel.unit !== undefined),
};

/** Makes one input of the sheets. Without `kind`, their content decides. */
export function assemble(sheets: Sheet[], kind: SeriesKind | undefined, context: ReadContext): Assembled {
  const channels = sheets.flatMap((sheet) => sheet.channels);
  const served = (Object.keys(SERVES) as SeriesKind[]).filter((candidate) => channels.some(SERVES[candidate]));
  const labels = listed(labelsOf(channels));
  if (kind && served.length > 0 && !served.includes(kind)) {
    throw new InputError(
      `${sheets[0].name} holds ${KIND_NAMES[served[0]]} (${labels}), not ${KIND_NAMES[kind]}. ` +
        "Check that the files are not swapped.",
    );
  }
  if (served.length === 0 && (kind === "weather" || !channels.some(({ role }) => role === "other"))) {
    const option = optionName(kind === "prices" ? "priceColumn" : kind === "weather" ? "windColumn" : "importColumn");
    throw new InputError(
      `${sheets[0].name} has no column that says it holds ` +
        `${kind ? KIND_NAMES[kind] : "electricity, prices or weather"}, only ${labels}. Name one in ${option}.`,
    );
  }
  const likely = kindOfNamedColumn(context.options) ?? served[0] ?? "meter";
  const assembled = kind ? READERS[kind](sheets, context) : byContent(sheets, likely, context);
  warnIfImplausible(assembled.input, sheets[0].name, context);
  return assembled;
}

function kindOfNamedColumn({ priceColumn, windColumn, irradianceColumn }: ReadOptions): SeriesKind | undefined {
  return priceColumn ? "prices" : windColumn || irradianceColumn ? "weather" : undefined;
}

function byContent(sheets: Sheet[], kind: SeriesKind, context: ReadContext): Assembled {
  if (kind !== "meter") return READERS[kind](sheets, context);
  const channels = sheets.flatMap((sheet) => sheet.channels);
  const has = (...roles: Channel["role"][]): boolean => channels.some((channel) => isFlow(channel, ...roles));
  const isMetered = has("import", "export", "net");
  const hasParts = !isMetered && has("conventional", "heatPump", "electricCar", "wind");
  const onlyExports = has("export") && !has("import", "net", "consumption", "demand", "other");
  const isWide = sheets.some((sheet) => homesOf(sheet).length > 0 && sheet.channels.every(({ unit }) => unit));
  if (hasParts || onlyExports || isWide) return readProfile(sheets, context);
  const meter = readMeter(sheets, context);
  if (isMetered || !has("demand") || meanKw(meter.input) <= HOME_MEAN_KW) return meter;
  return { ...readProfile(sheets, context), figures: meter.figures };
}
