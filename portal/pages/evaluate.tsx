import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { ApiError, Evaluation, Quote, StudyDescription } from "../../lib/client/index.ts";
import { leafFields } from "../../lib/evaluation/fields.ts";
import { formatCount, formatNumber } from "../../lib/format.ts";
import type { Account } from "../account.ts";
import { type Draft, EMPTY_DRAFT, type Faults, type Form, orderOf, titleOf } from "../evaluate/draft.ts";
import { exampleDraft } from "../evaluate/example.ts";
import { FileInput } from "../evaluate/file-input.tsx";
import { OptionsForm } from "../evaluate/options-form.tsx";
import { TYPING_PAUSE_MS, useAction, useLoaded } from "../hooks.ts";
import { Fault, Notices } from "../parts/fault.tsx";
import { Report } from "../parts/report.tsx";
import { save } from "../save.ts";
import { labelOf, microEurText } from "../text.ts";

export function EvaluatePage({ account, study }: { account: Account; study: StudyDescription }): JSX.Element {
  const { client, catalog } = account;
  const [draft, setDraft] = useState(EMPTY_DRAFT);
  const [homes, setHomes] = useState(0);
  const [answered, setAnswered] = useState<{ answer: Evaluation; draft: Draft }>();
  const [running, loadingExample] = [useAction(), useAction()];
  const roles = Object.keys(study.inputs);
  const firstFiles = draft.files[roles[0]] ?? [];
  const order = orderOf(draft, study, catalog.readOptions, homes > 0 && firstFiles.length > 0);
  const hasFiles = Object.keys(order.request.inputs ?? {}).length > 0;
  const quote = useLoaded(
    JSON.stringify(order),
    async () => {
      if (!hasFiles || Object.keys(order.faults).length > 0) return undefined;
      return order.manifest ? client.quoteBatch(order.manifest) : client.quoteEvaluation(order.request);
    },
    TYPING_PAUSE_MS,
  );
  const refusal = (running.error ?? quote.error) as ApiError | undefined;
  const placed = besideItsField(refusal, study, draft);
  const form: Form = {
    draft,
    faults: { ...placed, ...order.faults },
    change(update) {
      running.clear();
      setDraft((old) => ({ ...old, ...update(old) }));
    },
  };
  const isBatch = order.manifest !== undefined || quote.value?.pace === "slow";
  const run = async (): Promise<void> => {
    if (!isBatch) return setAnswered({ answer: await client.evaluate(order.request, { report: true }), draft });
    const batch = await client.submitBatch(order.manifest ?? { ...order.request, title: titleOf(study, firstFiles) });
    location.hash = `#/batches/${batch.id}`;
  };
  const tryExample = (): void =>
    loadingExample.run(() => exampleDraft(client, study).then((example) => form.change(() => example)));
  const [firstFault] = Object.keys(form.faults);
  return (
    <>
      <h1>{study.title}</h1>
      <p class="lead">{study.question}</p>
      <button type="button" disabled={loadingExample.busy} onClick={tryExample}>
        {loadingExample.busy ? "Loading the example…" : "Try an example"}
      </button>
      <Fault error={loadingExample.error} />
      <h2>1. Files</h2>
      {roles.map((role) => (
        <FileInput key={role} account={account} study={study} name={role} form={form} onHomes={setHomes} />
      ))}
      <h2>2. Options</h2>
      <p class="hint">An empty field takes its default. Shares run from 0 to 1.</p>
      <OptionsForm form={form} study={study} />
      <div class="price">
        <p role="status">{hasFiles ? priceText(quote.value, quote.busy) : "Add your files to see the price."}</p>
        <Notices messages={quote.value?.warnings} />
        {firstFault ? (
          <>
            <p class="fault">{form.faults[firstFault]}</p>
            <button type="button" class="plain" onClick={() => document.getElementById(firstFault)?.focus()}>
              Go to the field that needs a change
            </button>
          </>
        ) : (
          <Fault error={refusal} />
        )}
        <div class="actions">
          <button
            type="button"
            class="primary"
            disabled={!quote.value?.withinQuota || running.busy}
            onClick={() => running.run(run)}
          >
            {running.busy ? "Working…" : isBatch ? "Start batch" : "Evaluate"}
          </button>
        </div>
      </div>
      {answered && <Answer answer={answered.answer} outdated={answered.draft !== draft} />}
    </>
  );
}

/** The service's refusal under the place of a field in this form, where there is one. */
function besideItsField(refusal: ApiError | undefined, study: StudyDescription, draft: Draft): Faults {
  const field = refusal?.field;
  if (!refusal || !field) return {};
  const inputs = Object.keys(study.inputs).map((role) => `inputs.${role}`);
  const options = leafFields(study.options).map(({ path }) => `options.${path}`);
  const place = field.startsWith("read.")
    ? field
    : [...inputs, ...options].find((one) => `${field}.`.startsWith(`${one}.`));
  if (!place) return {};
  const swept = place === `options.${draft.sweep.path}` && draft.sweep.values.trim() !== "";
  const message = refusal.message
    .replace(`${field}: `, "")
    .replace(/\boptions\.([\w.]*\w)/g, (_, path) => `“${labelOf(path)}”`);
  return { [swept ? "sweep" : place]: message };
}

function priceText(quote: Quote | undefined, busy: boolean): string {
  if (!quote) return busy ? "Working out the price…" : "There is no price yet.";
  const price = `${formatCount(quote.evaluations, "evaluation")}: ${microEurText(quote.amountMicroEur)}.`;
  if (quote.withinQuota) return `${price} Failures are free.`;
  return `${price} That is more than the ${formatNumber(quote.remainingEvaluations)} left in this month's quota.`;
}

function Answer({ answer, outdated }: { answer: Evaluation; outdated: boolean }): JSX.Element {
  const { report = "", ...json } = answer;
  const section = useRef<HTMLElement>(null);
  useEffect(() => {
    section.current?.focus({ preventScroll: true });
    section.current?.scrollIntoView();
  }, [answer]);
  return (
    <section class="outcome" aria-label="Result" tabIndex={-1} ref={section}>
      <Notices messages={outdated ? ["The form has changed since this result. Evaluate again to update it."] : []} />
      <div class="actions">
        <button type="button" onClick={() => save("report.html", report)}>
          Download report
        </button>
        <button type="button" onClick={() => save("answer.json", JSON.stringify(json, null, 2))}>
          Download JSON
        </button>
      </div>
      <Report page={report} />
    </section>
  );
}
