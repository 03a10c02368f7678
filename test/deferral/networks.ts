import { readNetwork } from "../../lib/readers/networks/index.ts";
import { evaluate } from "../../lib/studies/deferral/evaluate.ts";
import { optionsSchema } from "../../lib/studies/deferral/options.ts";
import { resultSchema } from "../../lib/studies/deferral/result.ts";

/** One transformer and one cable in equal sections, with `homes[i]` homes at the end of section i. */
export function street({
  homes,
  kva = 400,
  sectionM = 50,
  ampacityA = 260,
  ohmPerKm = 0.206,
  shortCircuit = 0.04,
  extra = {},
}) {
  const ids = homes.map((_, i) => `N${i + 1}`);
  const document = {
    format: "wattworth-network",
    formatVersion: 1,
    buses: [{ id: "grid", nominalKv: 10 }, ...["N0", ...ids].map((id) => ({ id, nominalKv: 0.4 }))],
    sources: [{ bus: "grid" }],
    transformers: [
      {
        id: "T",
        from: "grid",
        to: "N0",
        ratingKva: kva,
        shortCircuitVoltageShare: shortCircuit,
        loadLossKw: (kva * shortCircuit) / 4,
      },
    ],
    lines: ids.map((to, i) => ({
      id: `C${i + 1}`,
      from: `N${i}`,
      to,
      lengthM: sectionM,
      resistanceOhmPerKm: ohmPerKm,
      reactanceOhmPerKm: ohmPerKm / 3,
      ampacityA,
    })),
    loads: ids.flatMap((bus, i) => (homes[i] > 0 ? [{ bus, homes: homes[i] }] : [])),
    ...extra,
  };
  return readNetwork("street.json", JSON.stringify(document)).network;
}

export async function run(network, given = {}, { shapes = undefined, deadlineMs = Infinity } = {}) {
  const warnings = [];
  const options = optionsSchema.parse(given);
  const result = await evaluate({ network, shapes }, options, { warn: (text) => warnings.push(text), deadlineMs });
  return { result: resultSchema.parse(result), options, warnings };
}

/** Five quiet years, then five with heat pumps. */
export const TWO_STAGES = [{}, { pvShare: 0.5, heatPumpShare: 0.6, carShare: 0.2 }];
