import { seriesCsv, syntheticDemandShape, syntheticWeather, weatherCsv, yearTimeline } from "../../synthetic/index.ts";
import type { Example } from "../study.ts";
import { type Case, cases } from "./cases.ts";

const LAST_YEAR = 2025;
/** Larger examples go round these years again, with other weather. */
const CALENDAR_YEARS = 40;
const SHAPE_FILE = "demand-shape.csv";

const weatherFile = (index: number): string => `weather-${index + 1}.csv`;

/** The average municipality in `count` generated weather years. */
export function example(count: number, seed: number): Example {
  const profiles = Array.from({ length: count }, (_, i) => ({
    id: `year-${i + 1}`,
    inputs: { weather: weatherFile(i) },
  }));
  const manifestOf = ({ title, scenarios }: Case): object => ({
    formatVersion: 1,
    study: "municipality",
    title,
    inputs: { demandShape: SHAPE_FILE },
    scenarios: Object.entries(scenarios).map(([id, options]) => ({ id, options })),
    profiles,
  });
  const request = {
    study: "municipality",
    inputs: { weather: weatherFile(0), demandShape: SHAPE_FILE },
    options: { renewableShare: 1, windShare: "optimix", meritOrder: ["demandShifting", "biogas", "storage"] },
  };
  const papers = Object.entries(cases).map(([name, one]) => [`${name}.json`, manifestOf(one)]);
  return {
    files: { [Symbol.iterator]: () => files(count, seed) },
    documents: {
      "request.json": request,
      "manifest.json": manifestOf(cases.optimization),
      ...Object.fromEntries(papers),
    },
  };
}

function* files(count: number, seed: number): Iterator<{ name: string; text: string }> {
  const timeline = yearTimeline(LAST_YEAR);
  yield { name: SHAPE_FILE, text: seriesCsv(timeline, { demand_fraction: syntheticDemandShape(timeline) }, 9) };
  for (let i = 0; i < count; i++) {
    const weather = syntheticWeather(yearTimeline(LAST_YEAR - (i % CALENDAR_YEARS)), seed + 7919 * i);
    yield { name: weatherFile(i), text: weatherCsv(weather) };
  }
}
