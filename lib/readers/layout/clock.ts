import { quote } from "../../errors.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../series/timeline.ts";
import { Zone } from "../../series/zone.ts";
import { optionName, type ReadContext, unsettled } from "../context.ts";

const ZONE_LINE =
  /time ?zone|tijdzone|zeitzone|fuseau|times? (are )?in|tijden in|^\d.* - .*(UTC|CES?T|EES?T|WES?T)\)?$/i;
const ABBREVIATED: [RegExp, string][] = [
  [/\b(CES?T|MES?Z)\b/i, "Europe/Brussels"],
  [/\bEES?T\b/i, "Europe/Helsinki"],
  [/\bWET\b/i, "Europe/Lisbon"],
];
const FIXED_OFFSET = /^(UTC|GMT)?([+-](\d(:[0-5]\d)?|(0\d|1[0-4])(:?[0-5]\d)?))?$/i;
const SEASONS_MS = [Date.UTC(2025, 0), Date.UTC(2025, 6)];

/** The clock by which stamps without an offset were written. */
export interface Clock {
  name: string;
  offsetMs(utcMs: number): number;
  /** The instants at which it reads `wallMs`, earliest first. */
  instantsMs(wallMs: number): number[];
}

export function assertZone(name: string, option: "timeZone" | "stampZone"): Zone {
  if (isZone(name)) return Zone.named(name);
  throw unsettled(`${quote(name)} is not a time zone.`, option, "to a name such as Europe/Amsterdam or UTC");
}

/** By the option, the header, the vendor or the lines above the header, in that order; otherwise the local zone. */
export function findClock(
  header: string,
  vendorZone: string | undefined,
  preamble: string[],
  context: ReadContext,
): Clock {
  const { stampZone, timeZone } = context.options;
  if (stampZone)
    return FIXED_OFFSET.test(stampZone)
      ? (clockIn(stampZone.replace(/^(?=[+-])/, "UTC")) as Clock)
      : zoneClock(stampZone);
  const known = clockIn(header) ?? clockIn(vendorZone ?? "");
  if (known) return known;
  const at = preamble.findIndex((cell) => ZONE_LINE.test(cell.slice(0, 200)));
  const stated = at < 0 ? undefined : clockIn(preamble.slice(at, at + 8).join(" "), true);
  const local = zoneClock(timeZone);
  if (!stated || SEASONS_MS.every((utcMs) => stated.offsetMs(utcMs) === local.offsetMs(utcMs))) return local;
  context.warn(
    `Stamps are read in ${stated.name}, as ${quote(preamble[at])} says. If not, set ${optionName("stampZone")}.`,
  );
  return stated;
}

function clockIn(text: string, inProse = false): Clock | undefined {
  const [region] = /(?<![A-Za-z])(Europe|America|Asia|Africa|Australia|Atlantic|Pacific)\/[A-Za-z_]+/.exec(text) ?? [];
  const words = text.replaceAll("_", " ");
  const name = region ?? ABBREVIATED.find(([pattern]) => pattern.test(words))?.[1];
  if (name && isZone(name)) return zoneClock(name);
  const [found, sign, hours = "0", minutes = "0"] =
    /(?:UTC|GMT)(?![a-z])(?: ?([+-])(\d\d?):?(\d\d)?)?/i.exec(text) ?? [];
  // Windows calls a zone with summer time "(UTC+01:00) Amsterdam".
  if (!found || (inProse && sign)) return undefined;
  const offsetMs = (sign === "-" ? -1 : 1) * (Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS);
  return { name: found.toUpperCase(), offsetMs: () => offsetMs, instantsMs: (wallMs) => [wallMs - offsetMs] };
}

function isZone(name: string): boolean {
  try {
    return Boolean(Zone.named(name));
  } catch {
    return false;
  }
}

function zoneClock(name: string): Clock {
  const zone = assertZone(name, "stampZone");
  return { name, offsetMs: (utcMs) => zone.offsetMs(utcMs), instantsMs: (wallMs) => zone.instantsMs(wallMs) };
}

/** What a clock is ahead of UTC all through a local day, or NaN if it changes on or near that day. */
export function steadyOffsetMs(clock: Clock, midnightMs: number): number {
  const offsetMs = clock.offsetMs(midnightMs - DAY_MS);
  return offsetMs === clock.offsetMs(midnightMs + 2 * DAY_MS) ? offsetMs : Number.NaN;
}

/** An interval that ends at a clock change may have its end written by the clock before or after it. */
export function endInstantsMs(clock: Clock, wallMs: number): number[] {
  const before = clock.instantsMs(wallMs - 1).map((utcMs) => utcMs + 1);
  return [...new Set([...before, ...clock.instantsMs(wallMs)])].sort((a, b) => a - b);
}
