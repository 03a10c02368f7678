import type { Counts } from "../batches/counts.ts";
import type { Summary } from "../batches/summary.ts";
import { formatNumber } from "../format.ts";
import type { Presentation } from "../studies/presentation.ts";
import type { Study } from "../studies/study.ts";

/** The study's own view of a batch, with how the batch went. */
export function presentSummary(study: Study, summary: Summary): Presentation {
  const { counts, scenarios } = summary;
  const excluded = scenarios.reduce((total, scenario) => total + scenario.counts.excluded, 0);
  const figure = { label: "Evaluations", value: formatNumber(counts.total), note: countsNote(counts, excluded) };
  if (counts.succeeded === excluded) {
    const verdict =
      excluded > 0
        ? "Every result was left out of the statistics. results.csv gives the reason for each."
        : "No evaluation succeeded, so there is nothing to conclude.";
    return { verdict, figures: [figure], tables: [], charts: [], assumptions: [] };
  }
  const own = study.presentBatch(summary.findings, scenarios);
  return { ...own, figures: [...own.figures, figure] };
}

function countsNote({ total, succeeded, failed, cancelled = 0 }: Counts, excluded: number): string {
  if (succeeded === total && excluded === 0) return "all succeeded";
  const parts = Object.entries({ succeeded, failed, cancelled, "left out of the statistics": excluded });
  return parts.flatMap(([name, count]) => (count > 0 ? [`${formatNumber(count)} ${name}`] : [])).join(", ");
}
