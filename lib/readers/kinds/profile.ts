import { listed } from "../../errors.ts";
import { sum } from "../../numbers.ts";
import type { Meter, Profile, ProfileColumn } from "../../series/kinds.ts";
import type { ReadContext } from "../context.ts";
import { groupBy } from "../group-by.ts";
import type { Assembled } from "../input.ts";
import type { Channel, Sheet } from "../layout/channels.ts";
import type { Role } from "../meaning/roles.ts";
import { type Dimension, unitIn } from "../meaning/units.ts";
import { anyWord, wordsOf } from "../meaning/words.ts";
import { combine } from "../signals/combine.ts";
import { filled } from "../signals/gap-filling.ts";
import { findGaps, reportGaps } from "../signals/gaps.ts";
import { loadSignals } from "../signals/signal.ts";
import { timelineOf } from "../signals/timeline.ts";
import { homesOf, isFlow } from "./flow-channels.ts";
import { readMeter } from "./meter.ts";

const RESIDENTIAL = anyWord(
  "residential, households?, huishoud\\w+, woning\\w*, haushalt\\w*, menages?, residentiel\\w*",
);
const UTILITY = anyWord("utility, utiliteit\\w*, commercial, business, zakelijk, gewerbe\\w*, tertiaire");

const ROLES: Partial<Record<Role, ProfileColumn["role"]>> = {
  demand: "demand",
  consumption: "demand",
  net: "demand",
  conventional: "conventional",
  heatPump: "heatPump",
  electricCar: "electricCar",
  pv: "pv",
  production: "pv",
  wind: "wind",
  import: "import",
  export: "export",
  other: "other",
};

const UNITS: Partial<Record<Dimension, ProfileColumn["unit"]>> = {
  energy: "kWh",
  power: "kWh",
  reactiveEnergy: "kvarh",
  reactivePower: "kvarh",
  fraction: "fraction",
};

export function isProfileChannel({ role, unit }: Channel): boolean {
  return role in ROLES && (unit === undefined || unit.dimension in UNITS);
}

export function readProfile(sheets: Sheet[], context: ReadContext): Assembled & { input: Profile } {
  const all = sheets.flatMap((sheet) => sheet.channels).filter(isProfileChannel);
  const isOneMeter = all.some(
    (channel) =>
      isFlow(channel, "import", "export", "net") || (isFlow(channel, "consumption") && channel.tariff !== ""),
  );
  if (isOneMeter && sheets.every((sheet) => homesOf(sheet).length === 0) && all.some(({ role }) => role !== "export")) {
    const { input, figures } = readMeter(sheets, context);
    return { input: meterAsProfile(input), figures };
  }
  const isBystander = ({ role, unit }: Channel): boolean => role === "other" && !unit;
  const channels = all.every(isBystander) ? all : all.filter((channel) => !isBystander(channel));
  const passedOver = all.filter((channel) => !channels.includes(channel)).map(({ label }) => label);
  if (passedOver.length > 0)
    context.warn(`${listed(passedOver)} left out: the header names neither a unit nor what it is.`);
  const groups = loadSignals(
    groupBy(channels, (channel) => `${nameOf(channel)} ${unitOf(channel)}`),
    context,
  ).filter((group) => group.length > 0);
  const timeline = timelineOf(groups.flat(), sheets[0].name, context);
  const tracks = groups.map((signals) => combine(signals, timeline, context));
  const gaps = findGaps(tracks);
  reportGaps(gaps, timeline, sheets[0].name, context);
  const columns = groups.map(([{ channel }], k) => toColumn(channel, filled(tracks[k], timeline)));
  return { input: { kind: "profile", timeline, columns }, figures: { missingIntervals: gaps.count } };
}

function meterAsProfile({ timeline, importKwh, exportKwh, pvKwh }: Meter): Profile {
  const column = (role: ProfileColumn["role"], values: Float64Array): ProfileColumn => ({
    name: role,
    role,
    unit: "kWh",
    values,
  });
  const pv = pvKwh ? [column("pv", pvKwh)] : [];
  return { kind: "profile", timeline, columns: [column("import", importKwh), column("export", exportKwh), ...pv] };
}

function toColumn(channel: Channel, values: Float64Array): ProfileColumn {
  const words = wordsOf(channel.label);
  const sector = RESIDENTIAL.test(words) ? "residential" : UTILITY.test(words) ? "utility" : undefined;
  const role = channel.role === "other" && sector ? "demand" : (ROLES[channel.role] ?? "other");
  const isNegated = (role === "pv" || role === "wind") && sum(values) < 0;
  return {
    name: nameOf(channel),
    role,
    ...(sector && { sector }),
    unit: unitOf(channel),
    values: isNegated ? values.map((kwh) => 0 - kwh) : values,
  };
}

function unitOf({ unit }: Channel): ProfileColumn["unit"] {
  return (unit && UNITS[unit.dimension]) ?? "kWh";
}

/** With its owner in front, where a long file keeps that in a column of its own. */
function nameOf({ label, owner }: Channel): string {
  const words = wordsOf(label);
  const name = words
    .replace(unitIn(words)?.pattern ?? "", "")
    .trim()
    .replace(/ +/g, "_");
  const isNamed = owner.split("_").every((word) => name.includes(word));
  return (isNamed ? name : `${owner}_${name}`) || "value";
}
