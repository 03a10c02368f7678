import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../lib/errors.ts";
import { LIMITS } from "../../lib/readers/limits.ts";
import { entsoeXml, lines, read, zip } from "./files.ts";
import { METERS, PRICES } from "./samples.ts";

const PERIOD = { start: "2025-03-10T00:00Z", end: "2025-03-11T00:00Z" };
const FILES = [
  ...Object.values({ ...METERS, ...PRICES }).flat(),
  entsoeXml({ ...PERIOD, points: { 1: 10, 9: -4.5 } }),
  gzipSync(METERS.Shelly),
  zip({ "a.csv": METERS.Shelly }, 0),
  lines("day,step,load_kw_3", "1,1,4.5", "1,2,4.25"),
].map((content) => Buffer.from(content));
const INSERTS = [
  '"',
  ",",
  ";",
  "\n",
  "\t",
  "-",
  "0",
  "9999",
  "1e99",
  ":",
  ".",
  "/",
  " ",
  "\0",
  "<",
  "{",
  "é",
  "24:00",
  "1970-01-01",
];

const edits = fc.record({
  kind: fc.constantFrom("insert", "overwrite", "delete", "repeat", "truncate"),
  at: fc.oneof(fc.nat(300), fc.nat(20_000)),
  size: fc.oneof(fc.nat(3), fc.nat(400)),
  text: fc.constantFrom(...INSERTS),
});

function edited(bytes, { kind, at, size, text }) {
  const from = at % (bytes.length + 1);
  const [head, insert] = [bytes.subarray(0, from), Buffer.from(text)];
  const rest = {
    insert: [insert, bytes.subarray(from)],
    overwrite: [insert, bytes.subarray(from + insert.length)],
    delete: [bytes.subarray(from + size)],
    repeat: [bytes.subarray(Math.max(from - size, 0))],
    truncate: [],
  };
  return Buffer.concat([head, ...rest[kind]]);
}

it("ends in a finite result or an input error, however a file is damaged", async () => {
  const kinds = fc.constantFrom(undefined, undefined, "meter", "prices", "profile", "weather", "table");
  const property = fc.asyncProperty(
    fc.nat(FILES.length - 1),
    fc.array(edits, { minLength: 1, maxLength: 4 }),
    kinds,
    async (file, changes, kind) => {
      const outcome = await read(changes.reduce(edited, FILES[file]), {}, kind).catch((error) => error);
      if (outcome instanceof InputError) return void expect(outcome.message).toMatch(/^file1|^"/);
      if (outcome instanceof Error) throw outcome;
      const { input, reading } = outcome;
      expect(Object.values(reading).filter((value) => typeof value === "number" && !Number.isFinite(value))).toEqual(
        [],
      );
      if (input.kind !== "meter") return;
      for (const values of [input.importKwh, input.exportKwh]) {
        expect(values.length).toBe(input.timeline.length);
        expect(values.every((kwh) => kwh >= 0 && Number.isFinite(kwh))).toBe(true);
      }
    },
  );
  await fc.assert(property, { seed: 11, numRuns: Number(process.env.PROPERTY_RUNS ?? 600) });
}, 600_000);

it("refuses a changed digit in a zip entry that is stored without compression", async () => {
  const archive = Buffer.from(zip({ "a.csv": METERS.Shelly }, 0));
  archive.write("9", archive.indexOf(",100.00") + 1);
  await expect(read(archive)).rejects.toThrow("damaged");
});

describe("limits", () => {
  const refusal = (content, message) =>
    expect(read(content)).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
  const megabyte = gzipSync(Buffer.alloc(2 ** 20, "0"));

  it("refuses too many bytes before it looks at them", () =>
    refusal(new Uint8Array(LIMITS.bytes + 1), /limit of 256 MiB/));

  it("stops unpacking a gzip file whose last size looks small", () =>
    refusal(Buffer.concat(Array(2000).fill(megabyte)), /256 MiB unpacked/));

  it("refuses a zip entry or a sheet that declares too much, or less than it holds", async () => {
    for (const path of ["a.csv", "xl/workbook.xml"]) {
      const archive = Buffer.from(zip({ [path]: "0".repeat(100_000) }));
      const sizeAt = archive.lastIndexOf("PK\x01\x02", undefined, "latin1") + 24;
      archive.writeUInt32LE(2 ** 30, sizeAt);
      await refusal(archive, /256 MiB unpacked/);
      archive.writeUInt32LE(10, sizeAt);
      await refusal(archive, /damaged/);
    }
  });

  it("refuses archives nested without end", () =>
    refusal(gzipSync(gzipSync(gzipSync(gzipSync("a")))), /packed too many times/));

  it("refuses too many rows", () => refusal(`a,b\n1,2${"\n".repeat(LIMITS.rows + 1)}`, /limit of 5000000 rows/));

  it("refuses a mistyped year instead of filling centuries", () =>
    refusal(
      lines(
        "time,import_kwh",
        "2025-01-01T00:00Z,1",
        "2025-01-01T00:01Z,2",
        "2025-01-01T00:02Z,1",
        "2125-01-01T00:03Z,1",
      ),
      /mistyped date/,
    ));

  it("refuses deep XML, entities, and a period that would expand without bound", async () => {
    await refusal(`<Publication_MarketDocument>${"<a>".repeat(40)}`, /32 XML levels/);
    await refusal(
      '<!DOCTYPE a [<!ENTITY b "bb">]><Publication_MarketDocument>&b;</Publication_MarketDocument>',
      /entities/,
    );
    await refusal(entsoeXml({ ...PERIOD, end: "2125-01-01T00:00Z", resolution: "PT1M", points: { 1: 5 } }), /rows/);
  });
});

it("refuses a few values that lie decades apart", async () => {
  const stamps = ["1950-01-01 00:00", "1950-01-01 00:15", "1950-01-01 00:30", "2110-01-01 00:00"];
  const csv = `time,price_eur_per_mwh\n${stamps.map((stamp) => `${stamp},50`).join("\n")}`;
  await expect(read(csv)).rejects.toThrow(/1950.*2110.*mistyped date/);
  const xml = entsoeXml({ start: "2000-01-01T00:00Z", end: "2140-01-01T00:00Z", points: { 1: 50 } });
  await expect(read(xml)).rejects.toThrow("mistyped date");
});
