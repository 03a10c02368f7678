import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { ApiError, Inspection, InspectionRequest, WattworthClient } from "../../lib/client/index.ts";
import { formatCount } from "../../lib/format.ts";
import { html, type Markup } from "../../lib/reports/markup.ts";
import { readingSection } from "../../lib/reports/sections.ts";
import { TYPING_PAUSE_MS, useLoaded } from "../hooks.ts";
import { Disclosure } from "../parts/disclosure.tsx";
import { Fault, Notices } from "../parts/fault.tsx";
import { ReportPart } from "../parts/report.tsx";

interface FileReadingProps {
  client: WattworthClient;
  request: InspectionRequest;
  /** Whether it is its input's only reading. Then its details show at once, and its homes count. */
  alone: boolean;
  /** Whether it is read without being asked. */
  eager: boolean;
  onRead(outcome: { homes: number; field?: string }): void;
}

/** How the service reads a file, with a plot of it. */
export function FileReading({ client, request, alone, eager, onRead }: FileReadingProps): JSX.Element {
  const [asked, setAsked] = useState(false);
  const wanted = eager || asked;
  const { value, error, busy } = useLoaded(
    JSON.stringify([request, wanted]),
    async () => {
      if (!wanted) return undefined;
      const inspection = await client.inspect(request);
      return { ...inspection, markup: await markupOf(inspection) };
    },
    TYPING_PAUSE_MS,
  );
  useEffect(() => {
    if (!busy) onRead({ homes: value?.homes.length ?? 0, field: (error as ApiError | undefined)?.field });
  }, [value, error, busy, alone]);
  if (!wanted) {
    return (
      <button type="button" class="plain" onClick={() => setAsked(true)}>
        Check how it is read
      </button>
    );
  }
  if (!value) return busy ? <p role="status">Reading…</p> : <Fault error={error} />;
  const homes =
    value.homes.length > 0 ? [`It holds ${formatCount(value.homes.length, "home")}, so it runs as a batch.`] : [];
  return (
    <>
      <Notices messages={[...homes, ...value.warnings]} />
      <Disclosure summary="How it was read" opened={alone}>
        <ReportPart markup={value.markup} />
      </Disclosure>
    </>
  );
}

async function markupOf({ reading, chart }: Inspection): Promise<Markup> {
  const figure = chart && (await import("../../lib/reports/charts/figure.ts")).chartFigure(chart, document);
  return html`${readingSection(reading)}${figure ?? false}`;
}
