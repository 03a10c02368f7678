import { describe, expect, it } from "vitest";
import { csv, lines, read, rounded, rows, workbook, zip } from "./files.ts";

const imported = async (...args) => rounded((await read(...args)).input.importKwh);

describe("counters", () => {
  it.each([
    ["a blank and a zero", [5000, "", 0, 5000.3], [0.1, 0.1, 0.1]],
    ["a waver", [5000, 4999.9, 5000.3], [0, 0.3]],
    ["three blanks", [10, "", "", "", 11], [0.25, 0.25, 0.25, 0.25]],
    ["a swap", [5000, 5000.2, 5000.5, 3, 3.1, 3.3, 3.4], [0.2, 0.3, 0, 0.1, 0.2, 0.1]],
    ["a swap to a used meter", [500, 500.2, 500.5, 9000, 9000.1, 9000.3, 9000.4], [0.2, 0.3, 0, 0.1, 0.2, 0.1]],
    ["a swap to a meter that then rests", [500, 500.2, 500.5, ...Array(9).fill(0)], [0.2, 0.3, ...Array(9).fill(0)]],
    ["a spike", [500, 500.2, 99999, 500.6, 500.8], [0.2, 0.2, 0.2, 0.2]],
    ["zeros at both ends", [0, 5000, 5000.2, 5000.5, 5000.6, 0], [0, 0.2, 0.3, 0.1]],
  ])("%s", async (_, readings, expected) => {
    expect(await imported(csv("import_kwh", readings))).toEqual(expected);
  });

  it("loses nothing when today's count returns to zero every night", async () => {
    const today = Array.from({ length: 73 }, (_, i) => (i === 0 ? 0 : (((i - 1) % 24) + 1) * 0.5));
    expect(await imported(csv("Import today (kWh)", today, 60))).toEqual(Array(72).fill(0.5));
  });

  it("takes steady or briefly rising use for what it is", async () => {
    expect(await imported(csv("import_kwh", [0.25, 0.25, 0.25]))).toEqual([0.25, 0.25, 0.25]);
    expect(await imported(csv("import_kwh", [0.1, 0.2, 0.3]))).toEqual([0.1, 0.2, 0.3]);
    expect(await imported(csv("import_kwh", [100, 100, 110, 100]))).toEqual([100, 100, 110, 100]);
    expect(await imported(csv("import_kwh", [0.1, 0.2, 0.3]), { values: "counters" })).toEqual([0.1, 0.1]);
  });

  it("takes a register that hardly moves, or drops to zero, to be a counter like its neighbour", async () => {
    const cells = Array.from({ length: 12 }, (_, i) =>
      i % 3 === 1 ? "0,0,0" : `${5000 + i / 10},812,${i < 6 ? 0.2 : 0.5}`,
    );
    const { reading } = await read(csv("Import low kWh,Import high kWh,Export kWh", cells));
    expect(reading).toMatchObject({ importKwh: 1.1, exportKwh: 0.3 });
  });

  it("counts the interval between two files", async () => {
    const files = [csv("import_kwh", [900.5, 900.75], 15, "2025-06-13T22:30Z"), csv("import_kwh", [900, 900.25])];
    expect(await imported(files)).toEqual([0.25, 0.25, 0.25]);
  });
});

describe("gaps", () => {
  /** 21 June to 10 July: the hour of the day plus one, doubled in July. */
  const habit = Array.from({ length: 480 }, (_, i) => (((i * 7) % 24) + 1) * (i < 240 ? 0.1 : 0.2));
  const from = "2025-06-20T22:00Z";

  it("are filled with the mean of the same time of day in the same month, and left out of the measured total", async () => {
    const { input, reading, warnings } = await read(
      csv(
        "import_kwh",
        habit.map((kwh, i) => (i === 30 ? "" : i === 300 ? null : kwh)),
        60,
        from,
      ),
      {},
      "meter",
    );
    expect(rounded(input.importKwh)).toEqual(rounded(habit));
    expect(reading.missingIntervals).toBe(2);
    expect(reading.importKwh).toBeCloseTo(habit.reduce((a, b) => a + b) - habit[30] - habit[300]);
    expect(warnings.join()).toMatch(/2 of 480 intervals/);
  });

  it("are scaled to the counter", async () => {
    const truth = habit.map((kwh, i) => (i >= 50 && i < 54 ? 3 * kwh : kwh));
    let total = 1000;
    const readings = [0, ...truth]
      .map((kwh) => (total += kwh))
      .map((kwh, i) => (i > 50 && i < 54 ? "" : kwh.toFixed(3)));
    const { input, reading } = await read(csv("import_kwh", readings, 60, from), {}, "meter");
    expect(rounded(input.importKwh)).toEqual(rounded(truth));
    expect(reading.missingIntervals).toBe(4);
  });

  it("are refused above a settable share, but only warned of in an inspection", async () => {
    const missing = (count) =>
      csv(
        "import_kwh",
        habit.map((kwh, i) => (i >= 100 && i < 100 + count ? null : kwh)),
        60,
        from,
      );
    await expect(read(missing(12), {}, "meter")).resolves.toBeDefined();
    await expect(read(missing(13), {}, "meter")).rejects.toMatchObject({ field: "read.maxMissingShare" });
    await expect(read(missing(13), { maxMissingShare: 0.03 }, "meter")).resolves.toBeDefined();
    expect((await read(missing(13))).warnings.join()).toMatch(/will refuse/);
  });

  it("are never filled in prices", async () => {
    const { input, reading } = await read(csv("price_eur_per_mwh", [10, 20, "-", 0, null, 50, 20]), {}, "prices");
    expect([...input.eurPerMwh]).toEqual([10, 20, Number.NaN, 0, Number.NaN, 50, 20]);
    expect(reading).toMatchObject({ missingIntervals: 2, meanEurPerMwh: 20 });
  });

  it("are suspected in a long run without any flow", async () => {
    const { warnings } = await read(
      csv(
        "import_kwh",
        habit.map((kwh, i) => (i > 20 && i < 60 ? 0 : kwh)),
        60,
        from,
      ),
    );
    expect(warnings.join()).toMatch(/probably no data/);
  });
});

describe("rows and files that overlap", () => {
  const cells = [0.3, 0.1, 0.4, 0.1, 0.5, 0.2];

  it("count once when identical, and are an error when they conflict", async () => {
    expect(await imported(csv("import_kwh", cells) + csv("import_kwh", cells.slice(0, 2)))).toEqual(cells);
    await expect(read(csv("import_kwh", cells) + csv("import_kwh", [0.9]))).rejects.toThrow(
      /line 2 and .*line 9 conflict/,
    );
  });

  it("keep both autumn hours when a download is pasted twice", async () => {
    const night = lines(
      "time,import_kwh",
      rows("2025-10-25T23:00Z", 60, 4, (a, _, i) => `${a.date} ${a.hm},${cells[i]}`),
    );
    expect(await imported(night + night)).toEqual(cells.slice(0, 4));
  });

  it("may not be pasted under another header", async () => {
    await expect(read(csv("import_kwh", cells) + csv("import_wh", cells, 15, "2025-06-14T00:00Z"))).rejects.toThrow(
      /line 8: another header/,
    );
  });

  it("are split to the finer step when the step changes", async () => {
    const file = csv("import_kwh", [4, 8, 4, 8], 60, "2025-06-13T18:00Z") + csv("import_kwh", cells);
    expect(await imported(file)).toEqual([...[1, 2, 1, 2].flatMap((kwh) => Array(4).fill(kwh)), ...cells]);
  });

  it("may come from different vendors, in an archive with other files", async () => {
    const archive = zip({
      "2.xlsx": workbook([
        [["Notes"]],
        [
          ["Tijd", "Afname (Wh)"],
          ["2025-06-14 01:30", 700],
          ["2025-06-14 01:45", 600],
        ],
      ]),
      "1.csv": csv("import_kwh", cells),
      "gas.csv": csv("gas_m3", cells),
      "__MACOSX/._1.csv": "\0\0",
    });
    const { input, warnings } = await read(archive);
    expect(rounded(input.importKwh)).toEqual([...cells, 0.7, 0.6]);
    expect(warnings.join()).toMatch(/gas.csv holds gas/);
  });

  it("are added when there is one for each of three phases, and two only on request", async () => {
    const phases = [1, 2, 3].map((k) =>
      csv(
        "import_kwh",
        cells.map((kwh) => k * kwh),
      ),
    );
    expect(await imported(phases)).toEqual(rounded(cells.map((kwh) => 6 * kwh)));
    await expect(read(phases.slice(1))).rejects.toMatchObject({ field: "read.combine" });
    expect(await imported(phases.slice(1), { combine: "sum" })).toEqual(rounded(cells.map((kwh) => 5 * kwh)));
    expect(await imported([phases[0], phases[0], phases[0]])).toEqual(cells);
  });

  it("give the finer prices where hourly means cover them too", async () => {
    const files = [
      csv("price_eur_per_mwh", [10, 25], 60),
      csv("price_eur_per_mwh", [10, 20, 30, 40], 15, "2025-06-13T23:00Z"),
    ];
    expect([...(await read(files)).input.eurPerMwh]).toEqual([10, 10, 10, 10, 10, 20, 30, 40]);
    await expect(read([csv("price_eur_per_mwh", [10, 99], 60), files[1]])).rejects.toThrow(/conflict/);
  });
});
