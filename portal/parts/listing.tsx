import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { useLoaded } from "../hooks.ts";
import { Fault } from "./fault.tsx";

interface ListingProps {
  header: string[];
  children: ComponentChildren;
}

function Listing({ header, children }: ListingProps): JSX.Element {
  return (
    <div class="report listing">
      <table>
        <thead>
          <tr>
            {header.map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}

interface PagedProps {
  header: string[];
  /** Shown in place of an empty list. */
  empty: string;
  load(cursor: string | undefined): Promise<{ rows: JSX.Element[]; nextCursor?: string }>;
}

export function PagedListing({ header, empty, load }: PagedProps): JSX.Element {
  const [cursors, setCursors] = useState<string[]>([]);
  const { value, error, busy } = useLoaded(cursors.join(), () => load(cursors.at(-1)));
  const next = value?.nextCursor;
  return (
    <>
      {busy && <p role="status">Loading…</p>}
      <Fault error={error} />
      {value && (value.rows.length > 0 ? <Listing header={header}>{value.rows}</Listing> : !next && <p>{empty}</p>)}
      {(next || cursors.length > 0) && (
        <div class="actions">
          <button type="button" disabled={cursors.length === 0} onClick={() => setCursors(cursors.slice(0, -1))}>
            Previous
          </button>
          <button type="button" disabled={!next} onClick={() => next && setCursors([...cursors, next])}>
            Next
          </button>
        </div>
      )}
    </>
  );
}
