import type { Counts } from "../../batches/counts.ts";
import { countsOf, type Tally } from "../batches/progress.ts";
import { type BatchRecord, changeRecord, hasEnded } from "../batches/record.ts";
import { settle } from "../billing.ts";
import type { Cloud } from "../cloud.ts";

const UNREDUCED =
  "Its results could not be combined in several attempts. What counts as succeeded is billed, and stays in the list " +
  "of results. Please report this to the operator.";

type Ended = Promise<BatchRecord | undefined>;

export function endSummarized(cloud: Cloud, record: BatchRecord, tallies: readonly Tally[]): Ended {
  const counts = countsOf(record.evaluations ?? 0, tallies);
  const status = record.stop?.reason !== undefined ? "failed" : counts.cancelled ? "cancelled" : "completed";
  return end(cloud, record, counts, { status, summarized: true });
}

/** For a batch that was stopped before it was cut into shards. */
export function endUnstarted(cloud: Cloud, record: BatchRecord): Ended {
  const { evaluations: total = 0, stop } = record;
  const counts = countsOf(total, []);
  if (stop?.reason !== undefined) return end(cloud, record, counts, { status: "failed" });
  return end(cloud, record, { ...counts, ...(total > 0 && { cancelled: total }) }, { status: "cancelled" });
}

/** For a batch on which the reducer keeps failing. Evaluations in a shard that was never closed fail, and are free. */
export function endUnreduced(cloud: Cloud, record: BatchRecord, tallies: readonly Tally[]): Ended {
  const counts = countsOf(record.evaluations ?? 0, tallies);
  return end(cloud, record, counts, { status: "failed", stop: { reason: UNREDUCED } });
}

/**
 * The bill comes first: once the batch shows as ended, nothing would try it again. The counts follow the bill, so the
 * two agree even if a rival that saw other tallies settled first.
 */
async function end(
  cloud: Cloud,
  record: BatchRecord,
  counts: Counts,
  how: Pick<BatchRecord, "status" | "stop" | "summarized">,
): Promise<BatchRecord | undefined> {
  const charge = { tenant: record.tenant, batch: record.id, submittedAt: record.createdAt };
  const succeeded = await settle(cloud, charge, counts.succeeded);
  const failed = counts.total - succeeded - (counts.cancelled ?? 0);
  const ending = { ...how, counts: { ...counts, succeeded, failed }, endedAt: new Date().toISOString() };
  return changeRecord(cloud, record, (current) => (hasEnded(current) ? undefined : { ...current, ...ending }));
}
