import { describe, expect, it } from "vitest";
import { readOptionsSchema } from "../../lib/readers/options.ts";
import { OpenInput } from "../../lib/readers/read.ts";
import { asks, csv, JUNE_14, lines, read, rows, toFiles, workbook } from "./files.ts";

/** Two days of a home with PV, by the hour. */
const HOME = Array.from({ length: 48 }, (_, i) => {
  const isSunny = i % 24 >= 10 && i % 24 < 16;
  return { taken: isSunny ? 0 : [0.25, 1.125, 0.5][i % 3], given: isSunny ? [1.5, 0.75][i % 2] : 0 };
});
const TOTALS = { importKwh: 22.5, exportKwh: 13.5 };
const home = (header, cells) => csv(header, HOME.map(cells), 60);
const both = ({ taken, given }) => `${taken},${given}`;
const readingOf = async (...args) => (await read(...args)).reading;

describe("export under an unknown word", () => {
  it.each([
    ["Import kWh", "Overschot kWh"],
    ["Verbruik kWh", "Dak kWh"],
    ["Grid kWh", "Export kWh"],
  ])("is refused beside %s as %s, until the columns are named", async (importColumn, exportColumn) => {
    const file = home(`${importColumn},${exportColumn}`, both);
    await asks(read(file), "exportColumn");
    expect(await readingOf(file, { importColumn, exportColumn })).toMatchObject(TOTALS);
    expect((await readingOf(file, { importColumn })).importKwh).toBe(TOTALS.importKwh);
  });

  it("is refused as a register, as negative numbers and beside PV", async () => {
    const long = rows(JUNE_14, 60, 48, (a, _, i) => [
      `${a.utc},Afname,${HOME[i].taken}`,
      `${a.utc},Uit,${HOME[i].given}`,
    ]);
    await asks(read(lines("time,Register,kWh", long)), "exportColumn");
    await asks(read(home("Import kWh,Uit kWh", ({ taken, given }) => `${taken},${-given}`)), "exportColumn");
    await asks(read(home("Import kWh,Uit kWh,PV kWh", (hour) => `${both(hour)},${2 * hour.given}`)), "exportColumn");
  });

  it.each([
    ["an appliance", ({ taken }) => (taken > 1 ? 1 : 0)],
    ["a column that is never zero", () => 3],
    ["text", () => "on"],
  ])("is not seen in %s", async (_, cell) => {
    const { reading, warnings } = await read(home("Import kWh,Oven kWh", (hour) => `${hour.taken},${cell(hour)}`));
    expect(reading).toMatchObject({ ...TOTALS, exportKwh: 0 });
    expect(warnings).toEqual([expect.stringMatching(/Oven.*exportColumn/)]);
  });
});

describe("an autumn hour that is not repeated", () => {
  const AUTUMN = "2025-10-24T22:00:00Z";
  const inUtc = (header, stepMinutes) =>
    lines(
      header,
      rows(AUTUMN, stepMinutes, 4380 / stepMinutes, (a, _, i) => `${a.utc.slice(0, 16)},0.${1 + (i % 3)}`),
    );
  const local = (start, hours) => [...new Set(rows(start, 60, hours, (a) => `${a.date} ${a.hm},0.5,0.25`))];

  it.each([
    ["time", 60],
    ["time", 15],
    ["time (CET)", 60],
  ])("is refused under %s at %i minutes, until the zone is set", async (header, stepMinutes) => {
    const file = inUtc(`${header},import_kwh`, stepMinutes);
    await asks(read(file), "stampZone");
    expect(await readingOf(file, { stampZone: "UTC" })).toMatchObject({ start: AUTUMN, missingIntervals: 0 });
    expect((await readingOf(file, { stampZone: "Europe/Amsterdam" })).missingIntervals).toBe(60 / stepMinutes);
  });

  it("is a gap if the spring hour is skipped, of which every home in the file is warned", async () => {
    const file = lines("time,h1_demand_kwh,h2_demand_kwh", local("2025-03-28T23:00Z", 5200));
    const open = await OpenInput.of(toFiles(file), readOptionsSchema.parse({}));
    for (const select of ["h1", "h2"]) {
      const { reading, warnings } = await open.read("meter", select);
      expect(reading.missingIntervals).toBe(1);
      expect(warnings[0]).toMatch(/repeats this hour.*stampZone/);
    }
  });

  it("is no fault where the file ends", async () => {
    expect((await readingOf(lines("time,import_kwh,export_kwh", local(AUTUMN, 27)))).missingIntervals).toBe(0);
  });
});

describe("net flow with its sign reversed", () => {
  it("is refused for exporting every night, until the sign is set", async () => {
    const file = home("net_kwh", ({ taken, given }) => given - taken);
    await asks(read(file), "positive");
    expect(await readingOf(file, { positive: "export" })).toMatchObject(TOTALS);
    expect((await readingOf(file, { positive: "import" })).exportKwh).toBe(TOTALS.importKwh);
  });

  it("is refused without PV too, and then has no export", async () => {
    const file = home("Verbruik kWh", ({ taken }) => -taken);
    await asks(read(file), "positive");
    expect((await readingOf(file, { positive: "export" })).notes).toContain("There is no export.");
  });

  it("is not seen in a battery that exports in one night", async () => {
    const file = home("net_kwh", ({ taken, given }, i) => (i < 4 ? -2.5 : taken - given));
    expect((await readingOf(file)).exportKwh).toBe(TOTALS.exportKwh + 10);
  });
});

describe("decimals that a spreadsheet read as thousands", () => {
  /** As one that is set to a decimal comma takes in a number with a point. */
  const opened = (value) => (/^[1-9]\d*\.\d{3}$/.test(value) ? Math.round(value * 1000) : String(value));

  it("are refused by line, in text and in a workbook", async () => {
    const file = home("import_kwh", ({ taken }) => opened(taken));
    await asks(read(file), "decimal");
    await expect(read(file)).rejects.toThrow(/line 3: "1125".*as it was downloaded/);
    const cells = rows(JUNE_14, 60, 48, (a, _, i) => [[a.utc, opened(HOME[i].taken)]]);
    await asks(read(workbook([[["time", "import_kwh"], ...cells]])), "decimal");
    expect((await read(file, { decimal: "point" })).input.importKwh[1]).toBe(1125);
  });

  it("are refused in a counter, and where there is only one", async () => {
    await asks(read(csv("import_kwh", ["5.000.125", "5000.25", "5.000.375", "5000.5", "5.000.625"])), "decimal");
    await asks(read(csv("import_kwh", [0.125, 0.25, 1125, 0.5])), "decimal");
  });

  it("are refused where 0.125 became 125, but one round price beside a tiny one is not", async () => {
    await asks(read(home("import_kwh", (_, i) => [0.25, 125, 0.12, 375][i % 4])), "decimal");
    expect((await readingOf(csv("price_eur_per_mwh", [0.01, 20, 0.02]))).kind).toBe("prices");
  });

  it("are not seen in a kettle beside standby, or in a counter's spike", async () => {
    expect((await readingOf(csv("Import W", [0.5, 2000, 2001.5, 1998, 1999.5, 0.5], 60))).importKwh).toBe(8);
    expect((await readingOf(csv("import_kwh", [500, 500.2, 999999, 500.6, 500.8]))).importKwh).toBe(0.8);
  });
});

describe("decimal commas between commas, under a padded header", () => {
  it.each(["import_kwh,export_kwh,,", "import_kwh,,export_kwh,"])("are refused under %s", async (header) => {
    const file = home(header, (hour) => both(hour).replaceAll(".", ","));
    await asks(read(file), "decimal");
    await asks(read(file, {}, "table"), "decimal");
  });

  it("are not seen in empty padding, beside decimal points, or when the mark is set", async () => {
    const inWh = ({ taken, given }) => `${1000 * taken},${1000 * given}`;
    const numbered = home("import_wh,export_wh,", (hour, i) => `${inWh(hour)},${i}`);
    expect(await readingOf(numbered, { decimal: "point" })).toMatchObject(TOTALS);
    expect(await readingOf(home("import_wh,export_wh,,", (hour) => `${inWh(hour)},,`))).toMatchObject(TOTALS);
    expect(await readingOf(home("import_kwh,export_kwh,", (hour, i) => `${both(hour)},${i}`))).toMatchObject(TOTALS);
  });
});

describe("a tariff's counter without readings", () => {
  const warningsWhere = async (isBlank) => {
    const cells = HOME.map((_, i) => `${1000 + i / 4},${isBlank(i) ? "" : 2000 + i / 8}`);
    return (await read(csv("Import T1 kWh,Import T2 kWh", cells, 60))).warnings.join();
  };

  it.each([
    ["start", (i) => i < 6, "2025-06-14 00:00 to 2025-06-14 06:00"],
    ["end", (i) => i > 40, "2025-06-15 16:00 to 2025-06-15 23:00"],
  ])("is pointed out at the %s of a file", async (_, isBlank, period) => {
    expect(await warningsWhere(isBlank)).toContain(`"Import T2 kWh" has no readings from ${period}`);
  });

  it("is pointed out if it has none at all", async () => {
    expect(await warningsWhere(() => true)).toContain('"Import T2 kWh" is empty, and is read as zero');
  });

  it("is no matter for a single reading", async () => {
    expect(await warningsWhere((i) => i === 0)).not.toContain("no readings");
  });
});
