import { squash } from "./words.ts";

/** What a vendor's export leaves unsaid. Patterns match labels without case, spaces or punctuation. */
export interface Vendor {
  name: string;
  /** Each matches some header. */
  has: RegExp[];
  /** Matches the lines above the header. */
  preamble?: RegExp;
  /** Headers and register names, put in words that the general reader knows. */
  rename?: [RegExp, string][];
  /** Columns that `rename` does not match are passed over. */
  onlyRenamed?: boolean;
  /** Columns with the same meaning are added. */
  addsColumns?: boolean;
  /** Of energy columns that name none. */
  unit?: string;
  /** The file cannot name a unit, so it is taken from the size of the values. */
  unitFromSize?: boolean;
  values?: "intervals" | "counters";
  stamp?: "start" | "end";
  stampZone?: string;
  /** For when the dates themselves leave it open. */
  dateOrder?: "dmy" | "mdy";
  /** Stamps lie within the hour that they stand for, and a typical year takes its months from different years. */
  hasModelHours?: boolean;
  /** A direction is left blank, or gets no row, while it is idle. */
  omitsIdle?: boolean;
  warning?: string;
}

const ENEDIS = { name: "Enedis", has: [/^horodate/, /^valeur/], stamp: "end", unit: "W" } satisfies Vendor;
const PVGIS = {
  name: "PVGIS",
  stampZone: "UTC",
  stamp: "start",
  hasModelHours: true,
  onlyRenamed: true,
  addsColumns: true,
} as const;
const PVGIS_COLUMNS: [RegExp, string][] = [
  [/^(gh|g[bdr]?i)$/, "irradiance W/m2"],
  [/^ws10m$/, "wind speed m/s"],
  [/^t2m$/, "temperature degC"],
  [/^p$/, "pv W"],
];

/** The first match counts. */
const VENDORS: Vendor[] = [
  { name: "HomeWizard", has: [/^time$/, /^importt1kwh$|^l1maxw$/], values: "counters" },
  {
    name: "SlimmeMeterPortal",
    has: [/^datumtijd$|^tijdstip$/, /^levering(normaal|laag)($|tarief)/, /^datumtijd$|^buitentemperatuur/],
    unit: "kWh",
    stamp: "end",
    dateOrder: "dmy",
    omitsIdle: true,
  },
  {
    name: "DSMR-reader",
    has: [/^electricity(delivered)?1/, /^electricity(returned1|1returned)/],
    rename: [
      [/^electricity(?:returned(\d)|(\d)returned).*/, "export t$1$2 kWh"],
      [/^electricity(?:delivered)?(\d)(?!cost).*/, "import t$1 kWh"],
    ],
    onlyRenamed: true,
  },
  { name: "Fluvius", has: [/^volume$/, /^calori|^pouvoircalori/], rename: [[/^volume$/, "gas"]] },
  { name: "Fluvius", has: [/^regist(er|re)$/, /^volume$/, /ean/], dateOrder: "dmy", values: "intervals" },
  {
    name: "Zonneplan",
    has: [/^electricityconsumptionusagekwh$/],
    rename: [
      [/^electricityconsumptionusagekwh$/, "import kWh"],
      [/^electricityproductionusagekwh$/, "export kWh"],
      [/^electricityepexprice$/, "price EUR/kWh"],
    ],
    onlyRenamed: true,
  },
  { name: "Engie", has: [/^ean$/, /^verbruik$/, /^type$/], rename: [[/^elektriciteit$/, "import"]], unit: "kWh" },
  {
    name: "Enphase",
    has: [/^datetime$/, /^energy(produced|consumed)k?wh$/],
    dateOrder: "mdy",
    rename: [
      [/^energyproduced/, "pv "],
      [/^energyconsumed/, "demand "],
    ],
  },
  {
    name: "Home Assistant history",
    has: [/^entityid$/, /^state$/],
    // Toon's sensors, to which "feed in" is what comes into the home.
    rename: [
      [/.*meterfeedintariff(\d)$/, "import t$1"],
      [/.*meterfeedouttariff(\d)$/, "export t$1"],
    ],
    stampZone: "UTC",
    unitFromSize: true,
    omitsIdle: true,
  },
  {
    name: "Home Assistant energy",
    has: [/^entityidtypeunit/],
    rename: [
      [/.*gridconsumption([km]?wh)$/, "import $1"],
      [/.*gridreturn([km]?wh)$/, "export $1"],
      [/.*solarproduction([km]?wh)$/, "pv $1"],
      [/.*gasconsumption.*/, "gas"],
    ],
    onlyRenamed: true,
    addsColumns: true,
    values: "intervals",
  },
  { ...ENEDIS, preamble: /^(production|injection)$/, rename: [[/^valeur$/, "export"]] },
  {
    ...ENEDIS,
    rename: [
      [/^valeur$|^cons(ommation)?$/, "import"],
      [/^prod(uction)?$/, "export"],
    ],
  },
  { name: "Octopus", has: [/^consumptionkwh$/, /^start$/, /^end$/] },
  {
    name: "Shelly",
    has: [/^activeenergywh|^atotalactenergy$/, /^returnedenergywh|^atotalactretenergy$/],
    rename: [
      [/^activeenergywh$/, "import Wh"],
      [/^returnedenergywh$/, "export Wh"],
      [/^activeenergywh(.)$|^(.)totalactenergy$/, "import phase $1$2 Wh"],
      [/^returnedenergywh(.)$|^(.)totalactretenergy$/, "export phase $1$2 Wh"],
    ],
    onlyRenamed: true,
    stampZone: "UTC",
  },
  {
    name: "P1 Monitor",
    has: [/^verbrkwh181$/, /^gelvrkwh281$/],
    rename: [
      [/^verbrkwh18([12])$/, "import t$1 kWh"],
      [/^gelvrkwh28([12])$/, "export t$1 kWh"],
    ],
    onlyRenamed: true,
    values: "counters",
  },
  { name: "ENTSO-E", has: [/^mtu/], dateOrder: "dmy" },
  { name: "jeroen.nl", has: [/^prijsexclbelastingen$/], rename: [[/^prijsexclbelastingen$/, "price EUR/kWh"]] },
  { name: "EnergyZero", has: [/^pricevalue$|^readingdate$/, /^price/], rename: [[/^price(value)?$/, "price EUR/kWh"]] },
  { name: "Ember", has: [/^iso3code$/, /^priceeurmwhe$/] },
  {
    name: "KNMI",
    has: [/^stn$/, /^yyyymmdd$/],
    rename: [
      [/^fh$/, "wind speed 0.1 m/s"],
      [/^q$/, "irradiance J/cm2"],
      [/^t$/, "temperature 0.1 degC"],
    ],
    onlyRenamed: true,
    stamp: "end",
    stampZone: "UTC",
  },
  { ...PVGIS, has: [/^time(utc)?$/, /^gh$/, /^t2m$/], rename: PVGIS_COLUMNS },
  {
    ...PVGIS,
    has: [/^time$/, /^gb?i$/],
    rename: PVGIS_COLUMNS,
    warning: "PVGIS gives irradiance on the plane of the panels. It is horizontal only in a download with slope 0.",
  },
];

const UNKNOWN: Vendor = { name: "", has: [] };

export function findVendor(labels: readonly string[], preamble: readonly string[]): Vendor {
  const [headers, cells] = [labels.map(squash), preamble.map(squash)];
  const matches = (pattern: RegExp | undefined, texts: string[]): boolean =>
    !pattern || texts.some((text) => pattern.test(text));
  return (
    VENDORS.find((v) => v.has.every((pattern) => matches(pattern, headers)) && matches(v.preamble, cells)) ?? UNKNOWN
  );
}

/** A header or register name in the general reader's words, if the vendor has its own for it. */
export function renamed(vendor: Vendor, label: string): string | undefined {
  if (!vendor.rename) return undefined;
  const squashed = squash(label);
  const rule = vendor.rename.find(([pattern]) => pattern.test(squashed));
  return rule && squashed.replace(rule[0], rule[1]);
}
