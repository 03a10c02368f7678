import type { Example } from "../study.ts";
import { cases } from "./cases.ts";
import { FEEDER_DESIGNS, type FeederDesign, generateFeeder } from "./example-feeders.ts";
import { assumedShapes } from "./inputs/shapes.ts";
import { clockTime, EVERY_STEP } from "./model/day.ts";

/** Networks of the paper's five sizes in turn, and the assumed day shapes as a file to start one's own from. */
export function example(count: number, seed: number): Example {
  const profiles = Array.from({ length: count }, (_, i) => ({ id: idOf(i), inputs: { network: `${idOf(i)}.json` } }));
  const manifest = { formatVersion: 1, study: "deferral", title: "Work list", profiles };
  const manifests = Object.entries(cases).map(([name, one]) => [name, { ...manifest, ...one }]);
  return {
    files: { [Symbol.iterator]: () => files(count, seed) },
    documents: {
      "request.json": { study: "deferral", inputs: profiles[0].inputs, options: {} },
      "manifest.json": manifest,
      ...Object.fromEntries(manifests),
    },
  };
}

function designOf(index: number): FeederDesign {
  return FEEDER_DESIGNS[index % FEEDER_DESIGNS.length];
}

function idOf(index: number): string {
  return `${designOf(index).name}-${Math.floor(index / FEEDER_DESIGNS.length) + 1}`;
}

function* files(count: number, seed: number): Iterator<{ name: string; text: string }> {
  const { domestic, heatPump, pv, car } = assumedShapes();
  const rows = EVERY_STEP.map((step) => [
    clockTime(step),
    ...[domestic, heatPump, pv, car].map((shape) => shape[step].toFixed(4)),
  ]);
  yield { name: "assumed-shapes.csv", text: `time,domestic,heat_pump,pv,car\n${rows.join("\n")}\n` };
  for (let i = 0; i < count; i++) {
    yield { name: `${idOf(i)}.json`, text: `${JSON.stringify(generateFeeder(designOf(i), seed + i), null, 2)}\n` };
  }
}
