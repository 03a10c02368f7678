import type { JSX } from "preact";
import type { Account } from "../account.ts";
import { useLoaded } from "../hooks.ts";
import { Fault } from "../parts/fault.tsx";
import { Report } from "../parts/report.tsx";
import { save } from "../save.ts";

export function ResultPage({ account, id, index }: { account: Account; id: string; index: number }): JSX.Element {
  const { value, error, busy } = useLoaded(`${id}/${index}`, () => account.client.resultReport(id, index));
  return (
    <>
      <div class="actions">
        <a href={`#/batches/${id}`}>Back to the batch</a>
        {value && (
          <button type="button" onClick={() => save("report.html", value)}>
            Download report
          </button>
        )}
      </div>
      {busy && <p role="status">Loading…</p>}
      <Fault error={error} />
      {value && <Report page={value} />}
    </>
  );
}
