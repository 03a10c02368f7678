import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Batch, Result, WattworthClient } from "../../lib/client/index.ts";
import type { Account } from "../account.ts";
import { useAction, useLoaded } from "../hooks.ts";
import { Fault } from "../parts/fault.tsx";
import { PagedListing } from "../parts/listing.tsx";
import { Report } from "../parts/report.tsx";
import { save } from "../save.ts";
import { batchName, momentText, progressText } from "../text.ts";

interface BatchProps {
  client: WattworthClient;
  batch: Batch;
}

export function BatchPage({ account: { client }, id }: { account: Account; id: string }): JSX.Element {
  const [batch, setBatch] = useState<Batch>();
  const followed = useLoaded(id, (signal) => client.follow(id, { onProgress: setBatch, signal }));
  if (!batch) return followed.error ? <Fault error={followed.error} /> : <p role="status">Loading…</p>;
  const { total, succeeded, failed, cancelled = 0 } = batch.counts;
  return (
    <>
      <h1>{batchName(batch)}</h1>
      <p class="lead">Submitted {momentText(batch.submittedAt)}</p>
      <p role="status">{progressText(batch)}</p>
      {!batch.endedAt && (
        <progress aria-label="Evaluations done" max={total || 1} value={succeeded + failed + cancelled} />
      )}
      <Fault error={followed.error ?? batch.reason} />
      <Controls client={client} batch={batch} onChange={setBatch} />
      {batch.endedAt && batch.status !== "failed" && total > 0 && <Results client={client} batch={batch} />}
    </>
  );
}

function Controls({ client, batch, onChange }: BatchProps & { onChange(batch: Batch): void }): JSX.Element {
  const action = useAction();
  const erase = async (): Promise<void> => {
    if (!confirm("Erase this batch and its results for good? What was billed stays on your usage.")) return;
    await client.erase(batch.id);
    location.hash = "#/batches";
  };
  return (
    <>
      <div class="actions">
        {(batch.status === "queued" || batch.status === "running") && (
          <button
            type="button"
            disabled={action.busy}
            onClick={() => action.run(() => client.cancel(batch.id).then(onChange))}
          >
            Cancel batch
          </button>
        )}
        <button type="button" class="danger" disabled={action.busy} onClick={() => action.run(erase)}>
          Erase batch
        </button>
      </div>
      <Fault error={action.error} />
    </>
  );
}

function Results({ client, batch: { id, counts } }: BatchProps): JSX.Element {
  // A slow study runs as a batch even alone, and then its own report says more than statistics of one.
  const alone = counts.total === 1 && counts.succeeded === 1;
  const report = useLoaded(id, async () =>
    alone ? client.resultReport(id, 0) : (await client.download(id, "report")).text(),
  );
  const action = useAction();
  const csv = async (locale: "en" | "nl"): Promise<Blob> =>
    (await client.download(id, "results.csv", { locale })).blob();
  const downloads: [label: string, name: string, content: () => Promise<Blob | string>][] = [
    ["Download report", "report.html", async () => report.value ?? ""],
    ["Download CSV", "results.csv", () => csv("en")],
    ["CSV for Dutch Excel", "results.csv", () => csv("nl")],
    ["Summary as JSON", "summary.json", async () => JSON.stringify(await client.summary(id), null, 2)],
  ];
  if (report.busy) return <p role="status">Drawing the report…</p>;
  return (
    <>
      <Fault error={report.error ?? action.error} />
      {report.value && (
        <>
          <div class="actions">
            {downloads.map(([label, name, content]) => (
              <button key={label} type="button" onClick={() => action.run(async () => save(name, await content()))}>
                {label}
              </button>
            ))}
          </div>
          <section class="outcome" aria-label="Report">
            <Report page={report.value} />
          </section>
        </>
      )}
      <h2>Evaluations</h2>
      <PagedListing
        header={["Profile", "Scenario", "Outcome"]}
        empty="Nothing was evaluated."
        load={async (cursor) => {
          const { results, nextCursor } = await client.results(id, { cursor });
          return { rows: results.map((result) => resultRow(id, result)), nextCursor };
        }}
      />
    </>
  );
}

function resultRow(id: string, { index, profile, scenario, status, reason }: Result): JSX.Element {
  return (
    <tr key={index}>
      <td>{profile}</td>
      <td>{scenario}</td>
      <td>
        {status === "succeeded" && <a href={`#/batches/${id}/${index}`}>Open report</a>}
        {status === "failed" && <span class="fault">Failed: {reason}</span>}
        {status === "cancelled" && "Cancelled"}
      </td>
    </tr>
  );
}
