import { strToU8, zipSync } from "fflate";
import { expect } from "vitest";
import { readOptionsSchema } from "../../lib/readers/options.ts";
import { readInput } from "../../lib/readers/read.ts";

export const toFiles = (contents) =>
  [contents].flat().map((content, i) => ({
    name: `file${i + 1}`,
    bytes: typeof content === "string" ? Buffer.from(content) : content,
  }));

/** Reads one file, or a list of them, given as text or bytes. */
export const read = (contents, options = {}, kind = undefined) =>
  readInput(toFiles(contents), readOptionsSchema.parse(options), kind);

/** Expects a refusal that names the option which settles it. */
export const asks = (reading, option) =>
  expect(reading).rejects.toMatchObject({ field: `read.${option}`, message: expect.stringContaining(`${option} (--`) });

export const lines = (...parts) => `${parts.flat().join("\n")}\n`;

export const rounded = (values) => Array.from(values, (value) => Number(value.toFixed(6)));

const formats = new Map();

/** What the clock of a zone reads, straight from Intl, so that it owes nothing to the code under test. */
export function clock(utcMs, timeZone = "Europe/Amsterdam") {
  if (!formats.has(timeZone))
    formats.set(timeZone, new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "medium" }));
  const [date, time] = formats.get(timeZone).format(utcMs).split(" ");
  const [y, m, d] = date.split("-");
  const wallMs = Date.parse(`${date}T${time}Z`);
  return {
    y,
    m,
    d,
    date,
    time,
    hm: time.slice(0, 5),
    wallMs,
    offset: `+0${(wallMs - utcMs) / 3.6e6}:00`,
    utc: new Date(utcMs).toISOString(),
  };
}

/** A line for each interval. `write` gets the clock at its start, the clock at its end, and its index. */
export const rows = (start, stepMinutes, count, write) =>
  Array.from({ length: count }, (_, i) => {
    const utcMs = Date.parse(start) + i * stepMinutes * 60_000;
    return write(clock(utcMs), clock(utcMs + stepMinutes * 60_000), i);
  }).flat();

/** A local midnight. */
export const JUNE_14 = "2025-06-13T22:00:00Z";

/** A file with UTC stamps before `cells`, of which a null leaves its row out. */
export const csv = (header, cells, stepMinutes = 15, start = JUNE_14) =>
  lines(
    `time,${header}`,
    rows(start, stepMinutes, cells.length, (a, _, i) => (cells[i] === null ? [] : `${a.utc},${cells[i]}`)),
  );

/** A workbook of sheets of rows. A Date is stored as Excel does, as a styled number. */
export function workbook(sheets, { date1904 = false, addresses = true } = {}) {
  const cell = (value, address) => {
    const at = addresses ? ` r="${address}"` : "";
    if (value instanceof Date) return `<c${at} s="1"><v>${value / 864e5 + (date1904 ? 24107 : 25569)}</v></c>`;
    if (typeof value === "number") return `<c${at}><v>${value}</v></c>`;
    return value === "" ? `<c${at}/>` : `<c${at} t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const sheet = (table) =>
    `<worksheet><sheetData>${table.map((row, r) => `<row>${row.map((value, c) => cell(value, `${String.fromCharCode(65 + c)}${r + 1}`)).join("")}</row>`).join("")}</sheetData></worksheet>`;
  const each = (write) => sheets.map((_, k) => write(k)).join("");
  const parts = {
    "xl/workbook.xml": `<workbook><workbookPr date1904="${date1904}"/><sheets>${each((k) => `<sheet name="S${k}" r:id="r${k}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((k) => `<Relationship Id="r${k}" Target="worksheets/${k}.xml"/>`)}</Relationships>`,
    "xl/styles.xml": '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
    ...Object.fromEntries(sheets.map((table, k) => [`xl/worksheets/${k}.xml`, sheet(table)])),
  };
  return zip(parts);
}

export const zip = (parts, level = 1) =>
  zipSync(
    Object.fromEntries(
      Object.entries(parts).map(([path, content]) => [path, typeof content === "string" ? strToU8(content) : content]),
    ),
    { level },
  );

/** An ENTSO-E price document. `points` maps positions to prices. */
export const entsoeXml = (...series) =>
  `<?xml version="1.0"?><Publication_MarketDocument>${series
    .map(
      ({ start, end, resolution = "PT60M", curve = "A03", sequence, area = "10YNL----------L", points }) =>
        `<TimeSeries><in_Domain.mRID>${area}</in_Domain.mRID><currency_Unit.name>EUR</currency_Unit.name><curveType>${curve}</curveType>` +
        (sequence
          ? `<classificationSequence_AttributeInstanceComponent.position>${sequence}</classificationSequence_AttributeInstanceComponent.position>`
          : "") +
        `<Period><timeInterval><start>${start}</start><end>${end}</end></timeInterval><resolution>${resolution}</resolution>` +
        Object.entries(points)
          .map(
            ([position, price]) =>
              `<Point><position>${position}</position><price.amount>${price}</price.amount></Point>`,
          )
          .join("") +
        "</Period></TimeSeries>",
    )
    .join("")}</Publication_MarketDocument>`;
