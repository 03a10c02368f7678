import type { Summary } from "../batches/summary.ts";
import type { Answer } from "../evaluation/answer.ts";
import { formatCount, formatNumber } from "../format.ts";
import type { Chart, Presentation, TextTable } from "../studies/presentation.ts";
import type { Study } from "../studies/study.ts";
import { VERSION } from "../version.ts";
import { presentSummary } from "./batch.ts";
import { html, Markup } from "./markup.ts";
import { figuresSection, filesSection, listSection, optionsSection, scenariosTable, tableSection } from "./sections.ts";
import { REPORT_STYLE } from "./style.ts";

/** What each part may take, so that a report stays under 2 MB whatever a batch holds. */
const BUDGET_BYTES = { charts: 900_000, tables: 300_000, options: 100_000, statistics: 200_000 };

/** A report needs nothing but its own style sheet. */
export const REPORT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

/** One evaluation as a page that works offline. */
export function evaluationReport(study: Study, answer: Answer): Promise<string> {
  const subject = Object.values(answer.inputs)[0]?.files.map((file) => file.split(/[\\/]/).at(-1));
  const { warnings } = answer;
  return page({
    title: study.title,
    subject: subject?.slice(0, 3).join(", "),
    presentation: study.present(answer.result, answer.options),
    alert:
      warnings.length > 0 ? `${formatCount(warnings.length, "warning")} below may bear on this answer.` : undefined,
    closing: [listSection("Warnings", warnings), filesSection(answer.inputs), optionsSection(answer.options)],
  });
}

/** A batch as a page that works offline. */
export function batchReport(study: Study, summary: Summary): Promise<string> {
  const { counts, failures, warnings } = summary;
  const named = (profile: string, scenario: string): string =>
    summary.scenarios.length > 1 ? `${profile} (${scenario})` : profile;
  const failed = failures.map(({ profile, scenario, reason }) => `${named(profile, scenario)}: ${reason}`);
  const warned = [...new Set(warnings.first.flatMap(({ messages }) => messages.slice(0, 5)))].map((message) => {
    const places = warnings.first.filter(({ messages }) => messages.includes(message));
    return `${message} [${places.map(({ profile, scenario }) => named(profile, scenario)).join("; ")}]`;
  });
  const rest = (count: number): string[] =>
    count > 0 ? [`And ${formatCount(count, "more evaluation")}: see results.csv.`] : [];
  const statistics = summary.scenarios.map((scenario) => tableSection(statisticsTable(study, scenario)));
  return page({
    title: study.title,
    subject: summary.title ?? "Batch",
    presentation: presentSummary(study, summary),
    alert:
      counts.failed > 0 ? `These figures leave out ${formatCount(counts.failed, "failed evaluation")}.` : undefined,
    closing: [
      html`${fitting([tableSection(scenariosTable(summary.scenarios))], BUDGET_BYTES.options)}`,
      listSection("Failures", [...failed, ...rest(counts.failed - failures.length)]),
      listSection("Warnings", [...warned, ...rest(warnings.evaluations - warnings.first.length)]),
      html`<details><summary>Every indicator, by scenario</summary>${fitting(statistics, BUDGET_BYTES.statistics)}</details>`,
    ],
  });
}

interface Page {
  title: string;
  subject: string | undefined;
  presentation: Presentation;
  alert: string | undefined;
  closing: Markup[];
}

async function page({ title, subject, presentation, alert, closing }: Page): Promise<string> {
  const { verdict, figures, charts, tables, assumptions } = presentation;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${REPORT_POLICY}">
<title>${title}${subject && `: ${subject}`}</title>
<style>${new Markup(REPORT_STYLE)}</style>
</head>
<body>
<article class="report">
<p class="kicker">Wattworth${subject && ` · ${subject}`}</p>
<h1>${title}</h1>
<p class="verdict">${verdict}</p>
${alert && html`<p class="alert">${alert}</p>`}
${figuresSection(figures)}
${fitting(await drawCharts(charts), BUDGET_BYTES.charts)}
${fitting(tables.map(tableSection), BUDGET_BYTES.tables)}
${listSection("Assumptions", assumptions)}
${closing}
<footer>Computed by Wattworth ${VERSION}.</footer>
</article>
</body>
</html>
`.text;
}

async function drawCharts(charts: readonly Chart[]): Promise<Markup[]> {
  if (charts.length === 0) return [];
  const [{ chartFigure }, { parseHTML }] = await Promise.all([import("./charts/figure.ts"), import("linkedom")]);
  const { document } = parseHTML("<!doctype html><html><body></body></html>");
  return charts.map((chart) => chartFigure(chart, document));
}

function fitting(parts: readonly Markup[], budgetBytes: number): Markup[] {
  let leftBytes = budgetBytes;
  const kept = parts.filter((part) => {
    const bytes = Buffer.byteLength(part.text);
    if (bytes > leftBytes) return false;
    leftBytes -= bytes;
    return true;
  });
  if (kept.length === parts.length) return kept;
  const count = formatNumber(parts.length - kept.length);
  return [...kept, html`<p class="aside">${count} more did not fit in this report. The JSON has their data.</p>`];
}

function statisticsTable(study: Study, { id, indicators }: Summary["scenarios"][number]): TextTable {
  const rows = Object.entries(indicators).map(([name, { mean, standardDeviation, min, q1, median, q3, max }]) => {
    const { label, unit } = study.indicators[name] ?? { label: name, unit: "" };
    const decimals = Math.max(-min, max) >= 100 ? 0 : Math.max(-min, max) >= 1 ? 2 : 3;
    const values = [mean, standardDeviation, min, q1, median, q3, max].map((value) => formatNumber(value, decimals));
    return [unit ? `${label} (${unit})` : label, ...values];
  });
  return { title: id, header: ["Indicator", "Mean", "Deviation", "Least", "Q1", "Median", "Q3", "Most"], rows };
}
