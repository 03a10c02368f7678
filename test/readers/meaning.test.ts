import { describe, expect, it } from "vitest";
import { decodeText } from "../../lib/readers/containers/text.ts";
import { readOptionsSchema } from "../../lib/readers/options.ts";
import { listHomes } from "../../lib/readers/read.ts";
import { asks, csv, JUNE_14, lines, read, rounded, rows, toFiles } from "./files.ts";
import { METERS, PRICES } from "./samples.ts";

const quarters = (header, ...cells) => csv(header, cells);
const flows = async (...args) => {
  const { input } = await read(...args);
  return [rounded(input.importKwh), rounded(input.exportKwh)];
};
describe("ambiguity names the option that settles it", () => {
  it("no unit", async () => {
    await asks(read(quarters("import", 200, 100)), "unit");
    expect(await flows(quarters("import", 200, 100), { unit: "W" })).toEqual([
      [0.05, 0.025],
      [0, 0],
    ]);
    await asks(read(quarters("Import low kWh,Import high", "2,0", "0,1")), "unit");
    await asks(read(quarters("price", 0.2, 0.1)), "unit");
    expect((await read(quarters("price", 0.2, 0.1), { unit: "EUR/kWh" })).reading.meanEurPerMwh).toBe(150);
  });

  it("day or month first, unless the days follow each other in one order only", async () => {
    const file = (...dates) =>
      lines(
        "time,import_kwh",
        dates.flatMap((date) => [`${date} 10:00,1`, `${date} 11:00,2`]),
      );
    await asks(read(file("01/02/2025")), "dateOrder");
    expect((await read(file("01/02/2025"), { dateOrder: "mdy" })).reading.start).toBe("2025-01-02T09:00:00Z");
    const { reading, warnings } = await read(file("01/02/2025", "02/02/2025"));
    expect(reading.start).toBe("2025-02-01T09:00:00Z");
    expect(warnings[0]).toMatch(/day first.*dateOrder/);
  });

  it("decimal or thousands mark", async () => {
    const file = quarters("import_wh", '"1,234"', '"1,111"');
    await asks(read(file), "decimal");
    expect((await read(file, { decimal: "point" })).reading.importKwh).toBe(2.345);
  });

  it("which column", async () => {
    const file = quarters("Import kWh,Grid import kWh,Overschot kWh", "3,2,0", "1,1,4");
    await asks(read(file), "importColumn");
    expect((await read(file, { importColumn: "3" })).warnings.join()).toMatch(/Overschot.*exportColumn/);
    expect(await flows(file, { importColumn: "import kwh+3", exportColumn: "Overschot kWh" })).toEqual([
      [5, 2],
      [0, 4],
    ]);
    await asks(read(file, { importColumn: "nothing" }), "importColumn");
    await asks(read(quarters("Verbruik kWh,Levering kWh", "3,0", "1,2")), "importColumn");
  });

  it("values in the hour that the clock skips", async () => {
    const file = lines(
      "time,import_kwh",
      [1, 2, 3].map((hour) => `2025-03-30 0${hour}:00,0.5`),
    );
    await asks(read(file), "stampZone");
    expect((await read(file, { stampZone: "UTC+1" })).reading).toMatchObject({
      start: "2025-03-30T00:00:00Z",
      importKwh: 1.5,
    });
    await asks(read(file, { timeZone: "Amsterdam" }), "timeZone");
  });

  it("start or end stamps", async () => {
    const file = lines(
      "time,import_kwh",
      rows(JUNE_14, 60, 24, (_, b, i) => `${b.date} ${b.hm},${i % 3}`),
    );
    expect(await read(file)).toMatchObject({
      reading: { start: JUNE_14 },
      warnings: [expect.stringContaining("--stamp")],
    });
    expect((await read(file, { stamp: "start" })).reading.start).toBe("2025-06-13T23:00:00Z");
  });

  it("the sign of net flow", async () => {
    expect((await read(quarters("net_kwh", 1, -2))).warnings.join()).toContain("--positive");
    expect(await flows(quarters("net_kwh", 1, -2), { positive: "export" })).toEqual([
      [0, 2],
      [1, 0],
    ]);
  });
});

describe("what the columns mean", () => {
  it("nets demand and PV, but never import and export", async () => {
    expect(await flows(quarters("demand_kwh,pv_kwh", "3,1", "1,4"), {}, "meter")).toEqual([
      [2, 0],
      [0, 3],
    ]);
    expect(await flows(quarters("import_kwh,export_kwh", "3,1", "1,4"))).toEqual([
      [3, 1],
      [1, 4],
    ]);
  });

  it("tells from PV and export whether consumption is demand or import", async () => {
    const header = "Consumption (kWh),Production (kWh),Export (kWh)";
    expect((await flows(quarters(header, "3,5,2", "2,1,0")))[0]).toEqual([0, 1]);
    expect((await flows(quarters(header, "0,5,2", "1,1,0")))[0]).toEqual([0, 1]);
  });

  it("does not add a total to its tariffs, nor power to energy", async () => {
    expect(
      (await flows(quarters("Import low kWh,Import high kWh,Import kWh,Import W", "2,0,2,8000", "0,1,1,4000")))[0],
    ).toEqual([2, 1]);
    await expect(read(quarters("Levering kWh,Levering dal kWh", "2,0", "0,1"))).rejects.toThrow(
      /conflict.*importColumn/,
    );
  });

  it("nets signed phases after adding them", async () => {
    expect(await flows(quarters("L1 power W,L2 power W,L3 power W", "400,-2000,400", "400,400,0"))).toEqual([
      [0, 0.2],
      [0.3, 0],
    ]);
  });

  it("converts a unit that is typed in the cells", async () => {
    expect((await flows(quarters("Import", "800 W", "1.2 kW", "400 W")))[0]).toEqual([0.2, 0.3, 0.1]);
  });

  it("names profile columns by role and sector", async () => {
    const { input } = await read(
      quarters(
        "Conventional residential (kW),Warmtepomp utiliteit kWh,ev_1_fraction,load_3_kvar",
        "4,1,0.1,8",
        "8,0,0.2,4",
      ),
      {},
      "profile",
    );
    expect(input.columns.map(({ values, ...column }) => ({ ...column, first: values[0] }))).toEqual([
      { name: "conventional_residential", role: "conventional", sector: "residential", unit: "kWh", first: 1 },
      { name: "warmtepomp_utiliteit", role: "heatPump", sector: "utility", unit: "kWh", first: 1 },
      { name: "ev_1", role: "electricCar", unit: "fraction", first: 0.1 },
      { name: "load_3", role: "demand", unit: "kvarh", first: 2 },
    ]);
  });

  it("serves a meter as a profile, but says so when prices stand in for a meter", async () => {
    expect((await read(METERS.HomeWizard, {}, "profile")).input.columns.map(({ role }) => role)).toEqual([
      "import",
      "export",
    ]);
    expect((await read(METERS.Enphase, {}, "profile")).input.columns.at(-1).role).toBe("pv");
    await expect(read(PRICES.Ember, {}, "meter")).rejects.toThrow(/holds prices.*not meter data/);
    await expect(read(METERS.Engie, {}, "prices")).rejects.toThrow(/holds meter data.*not prices/);
  });

  it("warns of sizes that point to a wrong unit", async () => {
    expect((await read(quarters("import_kwh", 137, 582, 120))).warnings.join()).toMatch(/implausibly high/);
    expect((await read(quarters("import_wh", 0.137, 0.58, 0.12))).warnings.join()).toMatch(/implausibly low/);
    expect((await read(quarters("price_eur_per_mwh", 0.13, 0.08))).warnings.join()).toMatch(/implausible/);
    expect((await read(quarters("import_kwh", 0.137, 0.58, 0.12))).warnings).toEqual([]);
  });

  it("refuses text among numbers, a bad stamp, and cells that decimal commas have shifted, by line", async () => {
    await expect(read(quarters("import_kwh", 1, "about 2", 1))).rejects.toThrow(/line 3: "about 2"/);
    await expect(read(quarters("import_kwh", 1, 2, 1, 2, 1).replace("22:30", "22:70"))).rejects.toThrow(
      /line 4: .* is not a date and time/,
    );
    await expect(read(quarters("import_kwh,export_kwh", "0,5,0,25", "0,4,0"))).rejects.toThrow(
      /line 2 has more cells than the header/,
    );
  });
});

describe("a file of many homes", () => {
  const homes = (content) => listHomes(toFiles(content), readOptionsSchema.parse({}));
  const wide = quarters("h01_demand_kwh,h01_pv_kwh,h02_demand_kwh,h02_pv_kwh", "3,1,5,0", "1,2,4,0");
  const long = lines(
    "home_id,time,import_kwh",
    ["A7", "B2"].flatMap((id, k) => rows(JUNE_14, 15, 2, (a, _, i) => `${id},${a.utc},${2 + k - i}`)),
  );

  it("expands to one profile for each, wide or long", async () => {
    expect(await Promise.all((await homes(wide)).map((home) => flows(wide, home.read, "meter")))).toEqual([
      [
        [2, 0],
        [0, 1],
      ],
      [
        [5, 4],
        [0, 0],
      ],
    ]);
    expect(await homes(long)).toEqual(["a7", "b2"].map((id) => ({ id, read: { select: id } })));
    expect((await flows(long, { select: "B2" }))[0]).toEqual([3, 2]);
  });

  it("is not one meter, and no vendor's file of one home is taken for it", async () => {
    await asks(read(wide, {}, "meter"), "select");
    for (const content of Object.values(METERS)) expect(await homes(content)).toEqual([]);
  });
});

describe("tables", () => {
  it("reads columns by header past titles, units and totals", async () => {
    const { input } = await read(
      lines("Typical days", "", "Day;Name;Load", "-;-;kW", "1;Mill;1.234,5", "2;Farm;", "Total;;1.234,5"),
      {},
      "table",
    );
    expect([...input.numbers].map(([name, values]) => [name, ...values])).toEqual([
      ["day", 1, 2],
      ["load_kw", 1234.5, Number.NaN],
    ]);
    expect(input.texts.get("name")).toEqual(["Mill", "Farm"]);
  });

  it("names a row that it leaves out for having no number", async () => {
    const { input, warnings } = await read(lines("bus,kwp", "N1,5", "N2", "N3,7", "N4,8"), {}, "table");
    expect(input.texts.get("bus")).toEqual(["N1", "N3", "N4"]);
    expect(warnings).toEqual([expect.stringContaining('left out: "N2"')]);
  });

  it("is what a file with times but no dates turns out to be", async () => {
    expect((await read(lines("time,domestic", "00:00,0.4", "00:15,0.3"))).reading.kind).toBe("table");
  });

  it("refuses a word among amounts instead of dropping the column", async () => {
    await expect(
      read(
        lines(
          "step,load_kw",
          Array.from({ length: 20 }, (_, i) => `${i},${i === 9 ? "high" : 1}`),
        ),
        {},
        "table",
      ),
    ).rejects.toThrow(/line 11: "high"/);
  });
});

it("decodes text as Windows saves it", () => {
  expect(decodeText(Buffer.from("\ufeff{é}", "utf16le"))).toBe("{é}");
  expect(decodeText(Buffer.from([0x80, 0x35, 0xe9]))).toBe("€5é");
});
