import type { Counts } from "../../batches/counts.ts";
import type { Cloud } from "../cloud.ts";
import { type BatchRef, objectKeys } from "../object-keys.ts";
import type { BatchRecord } from "./record.ts";
import { allShards } from "./shards.ts";

/** Shards run roughly in order, so the first few open ones hold most of the work that no tally counts yet. */
const OPEN_SHARDS_LISTED = 4;

export interface Tally {
  shard: number;
  succeeded: number;
  failed: number;
  cancelled: number;
}

export interface Progress {
  /** While the batch runs, `succeeded` and `failed` grow a shard at a time. */
  counts: Counts;
  /** Evaluations known to have ended. */
  done: number;
}

/** One for each closed shard. */
export async function readTallies(cloud: Cloud, batch: BatchRef): Promise<Tally[]> {
  const prefix = objectKeys.tallies(batch);
  return (await cloud.results.keys(prefix)).map((key) => {
    const [shard, succeeded, failed, cancelled] = key.slice(prefix.length).split("-").map(Number);
    return { shard, succeeded, failed, cancelled };
  });
}

/** The numbers of a shard's evaluations that have an outcome. */
export async function finishedIn(cloud: Cloud, batch: BatchRef, shard: number): Promise<number[]> {
  const prefix = objectKeys.outcomes(batch, shard);
  return (await cloud.results.keys(prefix)).map((key) => Number.parseInt(key.slice(prefix.length), 10));
}

/** Costs no request unless the batch is running. */
export async function readProgress(cloud: Cloud, record: BatchRecord): Promise<Progress> {
  if (record.counts) return { counts: record.counts, done: record.counts.total };
  const total = record.evaluations ?? 0;
  if (!record.size) return { counts: { total, succeeded: 0, failed: 0 }, done: 0 };
  const tallies = await readTallies(cloud, record);
  const counts = countsOf(total, tallies);
  const closed = new Set(tallies.map(({ shard }) => shard));
  const open = allShards(record.size).filter((shard) => !closed.has(shard));
  const finished = await Promise.all(
    open.slice(0, OPEN_SHARDS_LISTED).map((shard) => finishedIn(cloud, record, shard)),
  );
  return { counts, done: counts.succeeded + counts.failed + (counts.cancelled ?? 0) + finished.flat().length };
}

export function countsOf(total: number, tallies: readonly Tally[]): Counts {
  const sum = (name: keyof Tally): number => tallies.reduce((count, tally) => count + tally[name], 0);
  const cancelled = sum("cancelled");
  return { total, succeeded: sum("succeeded"), failed: sum("failed"), ...(cancelled > 0 && { cancelled }) };
}
