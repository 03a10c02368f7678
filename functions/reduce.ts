import { forEachConcurrently } from "../lib/cloud/concurrency.ts";
import { wakesOf } from "../lib/cloud/pipeline/events.ts";
import { keepHeapLean } from "../lib/cloud/pipeline/lean-heap.ts";
import { reduce } from "../lib/cloud/pipeline/reduce.ts";
import { REDUCE_TRIES } from "../lib/cloud/pipeline/reduce-tries.ts";
import { about, byBatch, cloud, consumer, timesReceived } from "./consumer.ts";
import { count, log } from "./log.ts";

const BATCHES_AT_ONCE = 4;

keepHeapLean();

export const handler = consumer(wakesOf, (deliveries, attempt) =>
  forEachConcurrently(byBatch(deliveries), BATCHES_AT_ONCE, (group) =>
    attempt(group, async () => {
      const wakes = group.map(({ message, record }) => ({
        ...message,
        exhausted: timesReceived(record) > REDUCE_TRIES,
      }));
      const ended = await reduce(cloud, wakes[0], wakes);
      if (!ended) return;
      log("INFO", "Batch ended", { ...about(ended), study: ended.study, status: ended.status, ...ended.counts });
      count(ended.status === "failed" ? "BatchesFailed" : "BatchesEnded");
      if (ended.status === "failed" && ended.size && !ended.summarized) count("BatchesUnreduced");
    }),
  ),
);
