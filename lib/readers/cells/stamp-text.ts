import { EXCEL_EPOCH_MS, serialToMs } from "./serial-date.ts";

/** The starts of month names in English, Dutch, German and French, without accents. */
const MONTHS = [
  "jan",
  "fe[bv]",
  "ma[ae]?r|mr[tz]",
  "a[pv]r",
  "m[ae][iy]",
  "jun|juin",
  "jul|juil",
  "aug|aou",
  "sep",
  "o[ck]t",
  "nov",
  "de[cz]",
].map((start) => new RegExp(`^(${start})`));
const WEEKDAY =
  /^(mon|tue|wed|thu|fri|sat|sun|ma|di|wo|do|vr|za|zo|mo|mi|fr|sa|so|lun|mer|jeu|ven)[a-z]*\.?,? (?=[a-z]{3}|\d\d?[-./ ]+(\d\d?[-./]|[a-z]{3})|\d{4})/;
const ZONE_HOURS: Record<string, number> = {
  utc: 0,
  gmt: 0,
  wet: 0,
  west: 1,
  bst: 1,
  cet: 1,
  mez: 1,
  met: 1,
  cest: 2,
  mesz: 2,
  eet: 2,
  eest: 3,
};
const ZONE_NAME = new RegExp(` ?\\(?(?<![a-z])(${Object.keys(ZONE_HOURS).join("|")})\\)?$`);
/** As a smart meter sends it, with S for summer time or W for winter time. */
const P1_STAMP = /^(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)([sw])$/;

/** The two halves of a range such as "00:00 – 00:15", or the text alone. */
export function splitRange(text: string): string[] {
  return text.split(
    / ?[–—] ?| (?:-|to|tot|t\/m|bis) |(?<=^\d\d?:\d\d(?::\d\d)?)-|(?<= \d\d?:\d\d)-(?=\d\d?:\d\d$)|(?<=z|:\d\d)\/(?=\d{4})/i,
  );
}

/** Rewrites month names, weekdays, AM and PM, zone names and compact forms as the digits that the scanner reads. */
export function plainStamp(stamp: string): string {
  return stamp
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{M}/gu, "")
    .replace(/\s+/g, " ")
    .trim()
    .replace(
      P1_STAMP,
      (_, y, m, d, h, min, s, season) => `20${y}-${m}-${d}t${h}:${min}:${s}+0${season === "s" ? 2 : 1}`,
    )
    .replace(
      /^(\d{4})(\d\d)(\d\d)[t: _-]?(\d\d):?(\d\d):?(\d\d)?/,
      (_, y, m, d, h, min, s = "00") => `${y}-${m}-${d}t${h}:${min}:${s}`,
    )
    .replace(WEEKDAY, "")
    .replace(/(?<=\d)(st|nd|rd|th|er)\b| (at|om|um|a)(?= \d)| (uur|uhr)$/g, "")
    .replace(
      /^(\d\d?)[-./ ]*([a-z]{3,9})[-./, ]*(\d{4}|\d\d)\b/,
      (all, day, month, year) => isoDate(year, month, day) ?? all,
    )
    .replace(/^([a-z]{3,9})[-./ ]*(\d\d?),? (\d{4})\b/, (all, month, day, year) => isoDate(year, month, day) ?? all)
    .replace(/^(\d{4})[- ]([a-z]{3,9})[- ](\d\d?)\b/, (all, year, month, day) => isoDate(year, month, day) ?? all)
    .replace(/^(\d\d?)\. (\d\d?)\. /, "$1.$2.")
    .replace(/\b(\d\d?) ?[hu] ?(\d\d)?$/, (_, hour, minute = "00") => `${hour}:${minute}`)
    .replace(/\b(\d\d?)((?:[:.]\d\d){0,2}) ?([ap])\.? ?m\b\.?/, (all, hour, rest, half) =>
      hour > 12 ? all : `${(hour % 12) + (half === "p" ? 12 : 0)}${rest || ":00"}`,
    )
    .replace(/ ?(?:utc|gmt)(?=[+-]\d)|(?<=[+-]\d\d:?\d\d) ?(\(.*\)|\[.*\]|[a-z]{3,4})$/g, "")
    .replace(ZONE_NAME, (_, name) => `+0${ZONE_HOURS[name]}:00`);
}

/** A stamp that is one number: 20250131, 2025013114, Unix seconds or milliseconds, or an Excel serial date. */
export function numericStamp(text: string): string | undefined {
  const [, year, month, day, hour, minute = "00"] =
    /^((?:19|20)\d\d)([01]\d)([0-3]\d)(?:([0-2]\d)(?:([0-5]\d)(?:\d\d)?)?)?$/.exec(text) ?? [];
  if (year) return `${year}-${month}-${day}${hour ? ` ${hour}:${minute}` : ""}`;
  const value = Number(text.replace(",", "."));
  if (value >= 20_000 && value < 80_000) {
    return new Date(EXCEL_EPOCH_MS + serialToMs(value)).toISOString().slice(0, 19);
  }
  const scale = [1000, 1, 1e-3, 1e-6].find((toMs) => value * toMs >= 6e11 && value * toMs < 4e12);
  return scale === undefined ? undefined : new Date(value * scale).toISOString();
}

function isoDate(year: string, monthName: string, day: string): string | undefined {
  const month = MONTHS.findIndex((pattern) => pattern.test(monthName)) + 1;
  return month === 0 ? undefined : `${year.padStart(4, "20")}-${month}-${day}`;
}
