import type { Network } from "../../lib/grid/network.ts";
import { sum } from "../../lib/numbers.ts";
import { readNetwork } from "../../lib/readers/networks/index.ts";
import { evaluate } from "../../lib/studies/deferral/evaluate.ts";
import { FEEDER_DESIGNS, generateFeeder } from "../../lib/studies/deferral/example-feeders.ts";
import { type Options, optionsSchema } from "../../lib/studies/deferral/options.ts";
import type { Result } from "../../lib/studies/deferral/result.ts";
import { type Measurement, peakMb, type Suite } from "../benchmark.ts";
import { referenceFile } from "../reference-data.ts";

const LIMIT_SECONDS = 300;
const LIMIT_MB = 1536;

/** Six stages with the default options, by the MILP and by the genetic search. */
export const measure: Suite = async function* () {
  const kerber = referenceFile("networks/pandapower-kerber_dorfnetz.json");
  if (kerber)
    yield* compare("Kerber village", readNetwork(kerber.name, new TextDecoder().decode(kerber.bytes)).network);
  for (const design of FEEDER_DESIGNS.slice(0, 3)) {
    yield* compare(
      `Generated ${design.name}`,
      readNetwork(design.name, JSON.stringify(generateFeeder(design, 1))).network,
    );
  }
  yield { name: "Deferral: peak memory", value: peakMb(), unit: "MB", atMost: LIMIT_MB };
};

async function* compare(name: string, network: Network): AsyncIterable<Measurement> {
  const [milp, genetic] = [await timed(network, "milp"), await timed(network, "genetic")];
  const shared = [...milp.result.stages.keys()].filter(
    (i) => milp.result.stages[i].storage && genetic.result.stages[i].storage,
  );
  const costEur = ({ stages }: Result): number => sum(shared.map((i) => stages[i].storage?.objectiveEurPerYear ?? 0));
  for (const [method, { result, seconds }] of Object.entries({ MILP: milp, genetic })) {
    const label = `${name}, ${method}`;
    const unfinished = result.stages.filter((stage) => stage.storageStatus === "unfinished").length;
    yield { name: `${label}: six stages`, value: seconds, unit: "s", atMost: LIMIT_SECONDS };
    yield { name: `${label}: storage, summed over the stages`, value: costEur(result), unit: "EUR a year" };
    yield { name: `${label}: AC violations`, value: result.acCheck.violations, unit: "", atMost: 0 };
    yield { name: `${label}: unfinished stages`, value: unfinished, unit: "", atMost: 0 };
  }
  yield { name: `${name}: genetic over MILP cost`, value: costEur(genetic.result) / costEur(milp.result), unit: "x" };
}

async function timed(
  network: Network,
  method: Options["search"]["method"],
): Promise<{ result: Result; seconds: number }> {
  const startMs = performance.now();
  const result = await evaluate({ network }, optionsSchema.parse({ search: { method } }), {
    warn: () => {},
    deadlineMs: Infinity,
  });
  return { result, seconds: (performance.now() - startMs) / 1000 };
}
