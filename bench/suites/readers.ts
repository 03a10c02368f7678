import type { SourceFile } from "../../lib/readers/input.ts";
import { readOptionsSchema } from "../../lib/readers/options.ts";
import { OpenInput, readInput } from "../../lib/readers/read.ts";
import { HOUR_MS, isoInstant, type Timeline } from "../../lib/series/timeline.ts";
import { meterCsv, syntheticHome, syntheticWeather, yearTimeline } from "../../lib/synthetic/index.ts";
import { mediansMs, type Suite } from "../benchmark.ts";
import { referenceFile } from "../reference-data.ts";

const OPTIONS = readOptionsSchema.parse({});
const YEAR = yearTimeline(2025, 15);

function generated(timeline: Timeline): SourceFile {
  const home = syntheticHome(syntheticWeather(timeline, 1), { seed: 1, demandKwh: 3500, pvKwp: 4 });
  return { name: "a generated home", bytes: Buffer.from(meterCsv(home)) };
}

/** The least that any reader does: decode, split, and convert every cell but the stamp. */
function splitAndConvert({ bytes }: SourceFile): number {
  let total = 0;
  for (const line of new TextDecoder().decode(bytes).split("\n")) {
    const cells = line.split(",");
    for (let column = 1; column < cells.length; column++) total += Number(cells[column]) || 0;
  }
  return total;
}

/** A month of hours, with a column for each home. */
function wideFile(homes: number): SourceFile {
  const row = (first: string, cell: (home: number) => string): string =>
    [first, ...Array.from({ length: homes }, (_, home) => cell(home))].join();
  const rows = Array.from({ length: 31 * 24 }, (_, hour) =>
    row(isoInstant(YEAR.startMs + hour * HOUR_MS), (home) => `0.${100 + ((hour * 37 + home) % 900)}`),
  );
  return { name: "homes", bytes: Buffer.from([row("time", (home) => `h${home}_demand_kwh`), ...rows].join("\n")) };
}

async function readEveryHome(file: SourceFile): Promise<void> {
  const open = await OpenInput.of([file], OPTIONS);
  for (const home of await open.homes()) await open.read("meter", home);
}

const reading = (file: SourceFile) => () => readInput([file], OPTIONS, "meter");

export const measure: Suite = async function* () {
  const clean = referenceFile("households/nl-homewizard-2025-15min.csv") ?? generated(YEAR);
  const counters = referenceFile("exports/homewizard-p1-2025.csv");
  for (const file of counters ? [clean, counters] : [clean]) {
    const [timeMs, floorMs] = await mediansMs([reading(file), () => splitAndConvert(file)], 21);
    yield { name: `read a 15-minute year (${file.name})`, value: timeMs, unit: "ms" };
    yield { name: "  against splitting it and converting its numbers", value: timeMs / floorMs, unit: "x", atMost: 3 };
  }

  const [year, decade] = [1, 10].map((years) =>
    generated({ ...YEAR, stepMinutes: 5, length: years * 3 * YEAR.length }),
  );
  const [yearMs, decadeMs] = await mediansMs([reading(year), reading(decade)], 15);
  yield { name: "read ten years of 5-minute data", value: decadeMs, unit: "ms" };
  yield { name: "  against one such year", value: decadeMs / yearMs, unit: "x", atMost: 15 };

  const [few, many] = [100, 1000].map(wideFile);
  const [fewMs, manyMs] = await mediansMs([() => readEveryHome(few), () => readEveryHome(many)]);
  yield { name: "read each of 1,000 homes in one file, against 100", value: manyMs / fewMs, unit: "x", atMost: 20 };
};
