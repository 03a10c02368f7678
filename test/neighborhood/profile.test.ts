import { describe, expect, it } from "vitest";
import { study } from "../../lib/studies/neighborhood/study.ts";
import { column, profileOf, run } from "./neighborhoods.ts";

const flat = (role, kwh, extra) => column(role, Array(24).fill(kwh), extra);

/** The mean demand and PV in kW that the study takes from some columns. */
async function read(columns, options = {}) {
  const { result, warnings } = await run({ profile: profileOf(columns) }, { perspective: "dso", ...options });
  const kw = [result.before.demandKwh, result.before.pvKwh].map((kwh) => Number((kwh / 8760).toFixed(6)));
  return { kw, result, said: warnings.join(" ") };
}

describe("a profile's columns", () => {
  const parts = [
    flat("conventional", 10, { sector: "residential" }),
    flat("conventional", 5, { sector: "utility" }),
    flat("heatPump", 4, { sector: "residential" }),
    flat("electricCar", 2),
    flat("pv", 3, { sector: "residential" }),
    flat("pv", 1, { sector: "utility" }),
  ];

  it.each([
    [{}, [21, 4]],
    [{ heatPump: 3 }, [29, 4]],
    [{ electricCar: 0, conventional: 2 }, [34, 4]],
    [{ residential: 2, heatPump: 2 }, [43, 4]],
    [{ utility: 0 }, [16, 4]],
    [{ pv: 2, utilityPv: 3 }, [21, 12]],
    [{ residentialPv: 0 }, [21, 1]],
  ])("are scaled by %j", async (scale, kw) => {
    expect((await read(parts, { scale })).kw).toEqual(kw);
  });

  it("give a transformer of twice the unscaled conventional peak, and say so", async () => {
    const { result, said } = await read(parts, { scale: { conventional: 3, pv: 2 }, pvKwp: 10 });
    expect(result).toMatchObject({ transformerKw: 30, pvKwp: 20, anomalies: [] });
    expect(said).toContain("30 kW is assumed");
  });

  it("do not count the rest of a total as conventional when the conventional part is given", async () => {
    const columns = [flat("demand", 25), flat("conventional", 10)];
    expect(await read(columns)).toMatchObject({ kw: [25, 0], result: { transformerKw: 20 } });
    expect((await read(columns, { transformerKw: 20 })).result.anomalies).toEqual([]);
  });

  it.each([
    ["a total beside its parts", [flat("demand", 21), ...parts], [21, 4], "is the sum of"],
    ["a PV total beside its parts", [flat("pv", 4), ...parts], [21, 4], "is the sum of"],
    ["a total with some parts", [flat("demand", 10, { name: "total" }), flat("heatPump", 4)], [10, 0], "to include"],
    ["demand beside a further part", [flat("demand", 10), flat("heatPump", 4)], [14, 0], "is added to"],
    ["import, export and PV", [flat("import", 5), flat("export", 2), flat("pv", 6)], [9, 6], "import plus PV"],
    ["import and export alone", [flat("import", 5), flat("export", 2)], [5, 2], "behind the meters"],
    ["negative PV", [flat("demand", 5), flat("pv", -2)], [5, 2], "that much production"],
    ["a net load", [column("demand", [...Array(12).fill(4), ...Array(12).fill(-2)])], [2, 1], "counts as PV"],
    ["an unknown column", [flat("demand", 5), flat("other", 9, { name: "gas" })], [5, 0], '"gas"'],
  ])("may be %s", async (_name, columns, kw, phrase) => {
    const found = await read(columns);
    expect(found.kw).toEqual(kw);
    expect(found.said).toContain(phrase);
  });

  it("draw a warning for a scale without its column", async () => {
    expect((await read([flat("demand", 5)], { scale: { heatPump: 2 } })).said).toContain(
      "scale.heatPump has no effect",
    );
  });

  it.each([
    ["no demand", profileOf([flat("pv", 1)]), "has no demand"],
    ["wind", profileOf([flat("demand", 1), flat("wind", 1)]), "has wind"],
    ["no unit", profileOf([flat("demand", 1, { unit: "fraction" })]), "without a unit"],
    ["import and PV alone", profileOf([flat("import", 1), flat("pv", 1)]), "no export"],
    ["days", profileOf([flat("demand", 1)], 1440), "hourly values or finer"],
    ["six hours", profileOf([flat("demand", 1)], 15), "less than a day"],
    ["thirteen years", profileOf([column("demand", Array(13 * 8760).fill(1))]), "twelve years"],
    ["terawatts", profileOf([flat("demand", 1e9)]), "Check its unit"],
  ])("are refused with %s", async (_name, profile, phrase) => {
    const refusal = { name: "InputError", field: "inputs.profile", message: expect.stringContaining(phrase) };
    await expect(run({ profile })).rejects.toMatchObject(refusal);
  });

  it("are summed to five minutes when there are too many", async () => {
    const { result, warnings } = await run({ profile: profileOf([column("demand", Array(80 * 1440).fill(1))], 1) });
    expect(result.before.peakImportKw).toBeCloseTo(60, 6);
    expect(warnings.join()).toContain("summed to 5 minutes");
  });
});

describe("anomalies", () => {
  it.each([
    ["noDemand", [flat("demand", 0), flat("pv", 0)], {}],
    ["noDemand", [flat("demand", 0), flat("pv", 3)], {}],
    ["congestedToday", [flat("conventional", 12), flat("pv", 5)], { transformerKw: 10 }],
  ])("are flagged, and left out of a batch on request: %s", async (anomaly, columns, given) => {
    const { result, options } = await run({ profile: profileOf(columns) }, { ...given, perspective: "all" });
    expect(study.result.parse(result).anomalies).toEqual([anomaly]);
    expect(study.row(result, options).excluded).toBeUndefined();
    const strict = { ...options, statistics: { ...options.statistics, excludeAnomalies: true } };
    expect(study.row(result, strict).excluded).toBe(study.row(result, options).note);
    expect(JSON.stringify(study.present(result, options))).not.toMatch(/NaN|undefined/);
  });

  it("do not include congestion that heat pumps bring", async () => {
    const { result } = await read([flat("conventional", 8), flat("heatPump", 8)], { transformerKw: 10 });
    expect(result.anomalies).toEqual([]);
    expect(result.reinforcementKw).toBe(6);
  });
});
