import { runJob, slim } from "../../lib/batches/outcome.ts";
import { parseManifest } from "../../lib/batches/parse-manifest.ts";
import { Reduction } from "../../lib/batches/reduction.ts";
import { loadStudy } from "../../lib/studies/index.ts";
import { Random } from "../../lib/synthetic/index.ts";

const HOURS = 48;
/** Local midnight in Amsterdam. */
const START_MS = Date.UTC(2025, 5, 1, 22);

function csv(header, cells) {
  const rows = Array.from({ length: HOURS }, (_, hour) => {
    const stamp = new Date(START_MS + hour * 3600_000).toISOString();
    return [stamp, ...cells(hour % 24).map((value) => value.toFixed(3))].join(",");
  });
  return `${[header, ...rows].join("\n")}\n`;
}

/** Two days: the pipeline is under test here, not the study. */
export const PRICES = csv("timestamp,price_eur_per_mwh", (hour) => [90 - 110 * Math.sin(((hour - 7) * Math.PI) / 12)]);

export function meter(seed) {
  const random = new Random(seed);
  return csv("timestamp,import_kwh,export_kwh", (hour) =>
    hour > 9 && hour < 17 ? [0, 2 * random.uniform()] : [random.uniform(), 0],
  );
}

export function inlineManifest(homes, capacitiesKwh = [3, 6]) {
  return {
    study: "household",
    inputs: { prices: { text: PRICES } },
    scenarios: capacitiesKwh.map((capacityKwh) => ({ id: `${capacityKwh}kWh`, options: { battery: { capacityKwh } } })),
    profiles: Array.from({ length: homes }, (_, i) => ({ id: `home-${i}`, inputs: { meter: { text: meter(i + 1) } } })),
  };
}

/** What a manifest with inline inputs must give, worked out without any of the cloud's code. */
export async function expectedSummary(document) {
  const { profiles, ...head } = parseManifest(JSON.stringify(document), "manifest");
  const reduction = new Reduction(await loadStudy(head.study), head, profiles.length);
  for (const [profileIndex, profile] of profiles.entries()) {
    for (const scenarioIndex of head.scenarios.keys()) {
      reduction.add(slim(await runJob(head, { profile, profileIndex, scenarioIndex }, {}), true));
    }
  }
  return JSON.parse(JSON.stringify(reduction.summary()));
}
