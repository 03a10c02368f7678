import type { Batch } from "../lib/client/index.ts";
import { formatEur, formatNumber } from "../lib/format.ts";

/** The words that end an option's name when they are its unit. */
const UNITS = new Map(
  Object.entries({
    eur: "€",
    kwh: "kWh",
    mwh: "MWh",
    kw: "kW",
    kwp: "kWp",
    kva: "kVA",
    kv: "kV",
    pu: "pu",
    m: "m",
    s: "s",
    c: "°C",
    a: "A",
    w: "W",
    deg: "°",
    hours: "hours",
    years: "years",
    minutes: "minutes",
    seconds: "seconds",
  }),
);
const SPELLINGS = new Map(
  Object.entries({
    pv: "PV",
    vat: "VAT",
    om: "upkeep",
    m2: "m²",
    soc: "charge level",
    chp: "CHP",
    dso: "DSO",
    min: "minimum",
    max: "maximum",
  }),
);

/** Where an option's name makes a poor label. */
const OWN_LABELS = new Map(
  Object.entries({
    cRate: "C-rate",
    "storage.cRate": "Storage C-rate",
    "sizing.enabled": "Find the best size",
    "finance.priceEurPerKwh": "Battery price (€ per kWh)",
    "pv.addKwp": "Solar panels to add (kWp)",
    "curtailment.enabled": "Curtail",
    replay: "Replay on the prices' year",
  }),
);

/** `energyTaxEurPerKwh` is "Energy tax (€ per kWh)". */
export function labelOf(path: string): string {
  const own = OWN_LABELS.get(path);
  if (own) return own;
  const words = path.split(/\.|(?=[A-Z])/).map((word) => word.toLowerCase());
  const isUnitFrom = (start: number): boolean =>
    UNITS.has(words[start]) && (start === words.length - 1 || words[start + 1] === "per");
  const unitAt = words.findIndex((_, i) => i > 0 && isUnitFrom(i) && words[i - 1] !== "per");
  const spell = (part: string[]): string =>
    part.map((word) => SPELLINGS.get(word) ?? UNITS.get(word) ?? word).join(" ");
  const text = unitAt < 0 ? spell(words) : `${spell(words.slice(0, unitAt))} (${spell(words.slice(unitAt))})`;
  return /^[km][A-Z]/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
}

/** Cents at least, and as many more decimals as a small price needs. */
export function microEurText(microEur: number): string {
  return formatEur(microEur / 1e6, 6).replace(/(\.\d\d\d*?)0+$/, "$1");
}

export function momentText(instant: string): string {
  return new Date(instant).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
}

export function batchName({ title, study }: Batch): string {
  return title ?? labelOf(study ?? "batch");
}

export function progressText({ counts, status }: Batch): string {
  if (counts.total === 0) return labelOf(status);
  const others = (["failed", "cancelled"] as const).flatMap((name) =>
    counts[name] ? [`, ${formatNumber(counts[name])} ${name}`] : [],
  );
  return `${labelOf(status)}: ${formatNumber(counts.succeeded)} of ${formatNumber(counts.total)} succeeded${others.join("")}`;
}
