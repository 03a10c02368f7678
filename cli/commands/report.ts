import { Command } from "commander";
import { summarySchema } from "../../lib/batches/summary.ts";
import { InputError } from "../../lib/errors.ts";
import { answerSchema } from "../../lib/evaluation/answer.ts";
import { isRecord } from "../../lib/evaluation/merge.ts";
import { parseJson, validate } from "../../lib/evaluation/validate.ts";
import { batchReport, evaluationReport } from "../../lib/reports/html.ts";
import { loadStudy } from "../../lib/studies/index.ts";
import { readText, writeWhole } from "../files.ts";
import { say } from "../output.ts";

export function reportCommand(): Command {
  return new Command("report")
    .description("Draw the HTML report of a saved answer or summary")
    .argument("<file>", "What --json printed, a summary.json, or a file in a batch's answers folder")
    .option("--out <file>", "Where to write it", "report.html")
    .action(async (path: string, flags: { out: string }) => {
      writeWhole(flags.out, await reportOf(parseJson(readText(path), path), path));
      say(`Wrote ${flags.out}`);
    });
}

async function reportOf(document: unknown, path: string): Promise<string> {
  if (isRecord(document) && "findings" in document) {
    const summary = validate(summarySchema, document);
    return batchReport(await loadStudy(summary.study), summary);
  }
  const saved = isRecord(document) && "answer" in document ? document.answer : document;
  if (!isRecord(saved) || !("result" in saved)) {
    throw new InputError(`${path} holds no answer or summary. Make one with --json, or with wattworth batch.`);
  }
  const answer = validate(answerSchema, saved);
  const study = await loadStudy(answer.study);
  const result = validate(study.result, answer.result, "result");
  return evaluationReport(study, { ...answer, result, options: validate(study.options, answer.options, "options") });
}
