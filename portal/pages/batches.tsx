import type { JSX } from "preact";
import type { Batch } from "../../lib/client/index.ts";
import type { Account } from "../account.ts";
import { PagedListing } from "../parts/listing.tsx";
import { batchName, momentText, progressText } from "../text.ts";

export function BatchesPage({ account }: { account: Account }): JSX.Element {
  return (
    <>
      <h1>Batches</h1>
      <PagedListing
        header={["Batch", "Submitted", "Status"]}
        empty="No batches yet. Give a study several files, or values to compare, to start one."
        load={async (cursor) => {
          const { batches, nextCursor } = await account.client.batches({ cursor });
          return { rows: batches.map(batchRow), nextCursor };
        }}
      />
    </>
  );
}

function batchRow(batch: Batch): JSX.Element {
  return (
    <tr key={batch.id}>
      <td>
        <a href={`#/batches/${batch.id}`}>{batchName(batch)}</a>
      </td>
      <td>{momentText(batch.submittedAt)}</td>
      <td>{progressText(batch)}</td>
    </tr>
  );
}
