import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { checkManifest } from "../../lib/batches/check-manifest.ts";
import type { Entry } from "../../lib/batches/manifest.ts";
import type { Job } from "../../lib/batches/outcome.ts";
import { profilesOf } from "../../lib/batches/profiles.ts";
import { Reduction } from "../../lib/batches/reduction.ts";
import type { Summary } from "../../lib/batches/summary.ts";
import { InputReader } from "../../lib/evaluation/input-reader.ts";
import { localLoader } from "../../lib/evaluation/local-files.ts";
import { formatCount } from "../../lib/format.ts";
import type { CsvLocale } from "../../lib/reports/csv.ts";
import { batchReport } from "../../lib/reports/html.ts";
import type { Study } from "../../lib/studies/study.ts";
import { writeJson, writeWhole } from "../files.ts";
import { say } from "../output.ts";
import { runOnThreads } from "./pool.ts";
import { Progress } from "./progress.ts";
import { ResultsFile } from "./results-file.ts";
import type { Target } from "./target.ts";

export interface LocalBatchSettings {
  out: string;
  workers: number;
  csvLocale: CsvLocale;
}

/** With fewer profiles a thread than this, sharing out scenarios gains more than parsing a file once. */
const PROFILES_PER_THREAD = 4;

/** Runs a batch on this machine's threads, and writes its summary, table and report. */
export async function runLocalBatch(study: Study, target: Target, settings: LocalBatchSettings): Promise<Summary> {
  const { manifest, folder } = target;
  const { out, workers, csvLocale } = settings;
  const { profiles: _listed, ...head } = manifest;
  const profiles = await profilesOf(study, manifest, new InputReader(localLoader(folder)));
  checkManifest(study, head, profiles);
  const total = profiles.length * head.scenarios.length;

  mkdirSync(out, { recursive: true });
  const reduction = new Reduction(study, head, profiles.length);
  const results = new ResultsFile(join(out, "results.csv"), study, csvLocale);
  const progress = new Progress(total);
  const groups = jobGroups(profiles, head.scenarios.length, profiles.length >= workers * PROFILES_PER_THREAD);
  let [done, reusedCount] = [0, 0];
  progress.update(done);
  await runOnThreads({ head, folder, outFolder: out }, groups, Math.min(workers, total), ({ outcome, reused }) => {
    reduction.add(outcome);
    results.add(outcome);
    progress.update(++done, reused);
    if (reused) reusedCount++;
  });
  progress.end();
  if (reusedCount > 0) say(`Kept ${formatCount(reusedCount, "finished evaluation")} from an earlier run.`);

  const summary = reduction.summary();
  results.close();
  writeJson(join(out, "summary.json"), summary);
  writeWhole(join(out, "report.html"), await batchReport(study, summary));
  return summary;
}

function* jobGroups(profiles: readonly Entry[], scenarioCount: number, byProfile: boolean): Generator<Job[]> {
  for (const [profileIndex, profile] of profiles.entries()) {
    const jobs = Array.from({ length: scenarioCount }, (_, scenarioIndex) => ({
      profile,
      profileIndex,
      scenarioIndex,
    }));
    yield* byProfile ? [jobs] : jobs.map((job) => [job]);
  }
}
