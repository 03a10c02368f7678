import { describe, expect, it } from "vitest";
import { withFlagsOf } from "../../lib/readers/context.ts";
import { asks, lines, read, rounded, rows } from "./files.ts";
import { exportWh, HOURS, importWh, priceEurPerMwh, START } from "./samples.ts";

const kwh = (wh) => (wh / 1000).toFixed(3);
const each = (valueAt, count = HOURS) => Array.from({ length: count }, (_, i) => valueAt(i));
const hourly = (header, write) => lines(header, rows(START, 60, HOURS, write));
const both = (i) => `${kwh(importWh(i))},${kwh(exportWh(i))}`;
const meter = (header, cells = both) => hourly(`time,${header}`, (a, _, i) => `${a.utc},${cells(i)}`);
const history = (...states) => lines("entity_id,state,last_changed", ...states);
const countedWh = (wh, i) => each(wh, i).reduce((a, b) => a + b, 5e6);
const sensor = (id, wh) => rows(START, 60, HOURS + 1, (a, _, i) => `sensor.${id},${kwh(countedWh(wh, i))},${a.utc}`);

async function expectTheHome(content, options = {}) {
  const { input } = await read(content, options, "meter");
  expect(input.timeline.startMs).toBe(Date.parse(START));
  expect(rounded(input.importKwh)).toEqual(each((i) => importWh(i) / 1000));
  expect(rounded(input.exportKwh)).toEqual(each((i) => exportWh(i) / 1000));
}

describe("headers", () => {
  it.each([
    "Verbruik (kWh),Teruglevering aan het net (kWh)",
    "Van het net (kWh),Geleverd aan het net (kWh)",
    "Net Grid Import (kWh),Net Grid Export (kWh)",
    "1-1:1.29.0 (kWh),1-1:2.29.0 (kWh)",
    "A+ (kWh),A- (kWh)",
    "LDN (kWh),ODN (kWh)",
    "Bezug (kWh),Abgabe (kWh)",
    "importkwh,exportkwh",
  ])("%s", (header) => expectTheHome(meter(header)));

  it("say more than a row that calls itself usage", () =>
    expectTheHome(meter("Type,Import (kWh),Export (kWh)", (i) => `Electric usage,${both(i)}`)));

  it("can be named as a refusal lists them, or by words that only one has", async () => {
    const twins = meter("kWh,kWh");
    await expect(read(twins)).rejects.toThrow('"2: kWh", "3: kWh"');
    await expectTheHome(twins, { importColumn: "2: kWh", exportColumn: "3: kWh" });
    const zones = meter("Belgien [€/MWh],Niederlande [€/MWh]", () => "40,50");
    expect((await read(zones, { priceColumn: "Niederlande" })).reading.meanEurPerMwh).toBe(50);
    await expect(read(zones, { priceColumn: "MWh" })).rejects.toThrow("more than one column");
  });

  it("name a price when an option says so", async () => {
    const file = meter("TariffUsage,TariffReturn", () => "0.3,0.1");
    expect((await read(file, { priceColumn: "TariffReturn", unit: "EUR/kWh" })).reading.meanEurPerMwh).toBe(100);
  });
});

describe("values", () => {
  it("in W or kW by their size", () => {
    const short = (w) => (w < 1000 ? `${w} W` : `${kwh(w)} kW`);
    return expectTheHome(meter("Import,Export", (i) => `${short(importWh(i))},${short(exportWh(i))}`));
  });

  it("of demand that counts as negative", async () => {
    const { input } = await read(meter("P_Load (W),P_PV (W)", (i) => `${-importWh(i)},${exportWh(i)}`));
    expect(rounded(input.importKwh)).toEqual(each((i) => Math.max(importWh(i) - exportWh(i), 0) / 1000));
  });

  it("of -9999 are gaps, unless others come near", async () => {
    const { reading, warnings } = await read(
      meter("import_kwh,export_kwh", (i) => (i === 5 ? "-9999,-9999" : both(i))),
    );
    expect(reading.missingIntervals).toBe(1);
    expect(warnings[0]).toMatch(/line 7: -9999.*no value/);
    expect((await read(meter("Grid (W)", (i) => [-999, -800][i] ?? 100))).reading.exportKwh).toBe(1.799);
  });

  it("deep inside a JSON reply", async () => {
    const nodes = rows(START, 60, 3, (a, b) => ({ from: a.utc, to: b.utc, consumption: 0.5, unit: "kWh" }));
    const reply = JSON.stringify({ data: { viewer: { homes: [{ consumption: { nodes } }] } } });
    expect((await read(reply)).reading.importKwh).toBe(1.5);
  });
});

describe("Home Assistant sensors", () => {
  it.each([
    ["p1_meter_total_power_import_t1", "p1_meter_total_power_export_t1"],
    ["meter_energieverbruik_tarief_1", "meter_energieproductie_tarief_1"],
    ["electricity_meter_feed_in_tariff_1", "electricity_meter_feed_out_tariff_1"],
  ])("%s is a counter", (taken, given) => expectTheHome(history(sensor(taken, importWh), sensor(given, exportWh))));

  it("hold their power until it changes", async () => {
    const states = rows(START, 5, 12, (a, _, i) => (i === 4 ? [] : `sensor.grid_power,${i % 2 ? 900 : 300},${a.utc}`));
    expect((await read(history(states))).reading).toMatchObject({ missingIntervals: 0, importKwh: 0.65 });
  });
});

describe("stamps", () => {
  const inUtc = (header, cell) => hourly(header, (a, _, i) => `${a.utc.slice(0, 16)},${cell}${both(i)}`);

  it("in the zone that a column names", () => expectTheHome(inUtc("time,Time zone,import_kwh,export_kwh", "UTC,")));

  it("in a zone with two words to its name", async () => {
    const file = lines("time (America/New_York),import_kwh", "2025-06-14 10:00,0.5", "2025-06-14 11:00,0.4");
    expect((await read(file)).reading.start).toBe("2025-06-14T14:00:00Z");
  });

  it("at an offset that exists", async () => {
    const file = lines("time,import_kwh", "2025-06-14 10:00,0.5", "2025-06-14 11:00,0.4");
    expect((await read(file, { stampZone: "+0530" })).reading.start).toBe("2025-06-14T04:30:00Z");
    for (const stampZone of ["+530", "UTC+60"]) await asks(read(file, { stampZone }), "stampZone");
  });

  it("of the measurement, not of the last edit", () =>
    expectTheHome(hourly("updated,time,import_kwh,export_kwh", (a, b, i) => `${b.utc},${a.date} ${a.hm},${both(i)}`)));

  it("of a P1 telegram", () => {
    const stamp = (a) => `${a.date.slice(2)}${a.time}`.replace(/\D/g, "") + (a.offset === "+02:00" ? "S" : "W");
    return expectTheHome(hourly("time,import_kwh,export_kwh", (a, _, i) => `${stamp(a)},${both(i)}`));
  });

  it.each([
    [START, 73],
    ["2025-03-28T23:00:00Z", 71],
  ])("that number the hours of each day from %s", async (start, count) => {
    let hour = 0;
    const numbered = rows(start, 60, count, (a, _, i) => {
      hour = a.hm === "00:00" ? 1 : hour + 1;
      return `${a.date},${hour},${priceEurPerMwh(i)}`;
    });
    const { input } = await read(lines("Date,Hour,Price (EUR/MWh)", numbered));
    expect(input.timeline.startMs).toBe(Date.parse(start));
    expect([...input.eurPerMwh]).toEqual(each(priceEurPerMwh, count));
  });
});

describe("messages", () => {
  it("name the share of gaps that lets the file through", async () => {
    const file = meter("import_kwh,export_kwh", (i) => (i > 10 && i < 20 ? "," : both(i)));
    const { message } = await read(file, {}, "meter").catch((error) => error);
    const maxMissingShare = Number(/to ([\d.]+) to accept/.exec(message)[1]);
    expect((await read(file, { maxMissingShare }, "meter")).reading.missingIntervals).toBe(9);
  });

  it("count the lines within a quoted cell", () =>
    expect(read(`"A title\nof two lines"\n${meter("import_kwh", (i) => (i === 2 ? "oops" : 1))}`)).rejects.toThrow(
      "line 6",
    ));

  it("name the flag of the input that they are about", async () => {
    const { message } = await read(meter("price", () => 0.1)).catch((error) => error);
    expect(withFlagsOf("prices", message)).toContain("unit (--prices-unit)");
  });
});
