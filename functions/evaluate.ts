import { type Task, taskSchema } from "../lib/cloud/batches/messages.ts";
import { forEachConcurrently } from "../lib/cloud/concurrency.ts";
import { type Listener, type Shift, Worker } from "../lib/cloud/pipeline/worker.ts";
import { type Attempt, about, byBatch, cloud, consumer, type Delivery, timesReceived } from "./consumer.ts";
import { count, log } from "./log.ts";

/** One task computes while the others wait for S3. */
const TASKS_AT_ONCE = 4;

const worker = new Worker(cloud);

export const handler = consumer(
  (body) => [taskSchema.parse(body)],
  async (deliveries, attempt, context) => {
    if (deliveries.some(({ message, record }) => !message.alone && timesReceived(record) > 1)) {
      // Evaluating anything here could crash again, and use up the attempts of those that are not to blame.
      await Promise.all(deliveries.map((one) => attempt([one], () => worker.separate(one.message))));
      return;
    }
    const shift = { startMs: Date.now(), endMs: Date.now() + context.getRemainingTimeInMillis() };
    for (const group of byBatch(deliveries)) await attempt(group, () => runGroup(group, shift, attempt));
  },
);

async function runGroup(group: readonly Delivery<Task>[], shift: Shift, attempt: Attempt): Promise<void> {
  const batch = group[0].message;
  const open = await worker.open(batch);
  if (!open) return;
  const counts = { succeeded: 0, failed: 0 };
  const listener: Listener = {
    stored: ({ status }) => counts[status === "succeeded" ? "succeeded" : "failed"]++,
    threw: (error) => log("ERROR", "An evaluation threw and will be tried on its own", { ...about(batch), error }),
  };
  // A crash writes no line of its own, so this one says what was running.
  log("INFO", "Evaluating", { ...about(batch), profiles: group.map(({ message }) => message.profileIndex) });
  await forEachConcurrently(group, TASKS_AT_ONCE, (one) =>
    attempt([one], () => worker.run(one.message, open, shift, listener)),
  );
  count("EvaluationsSucceeded", counts.succeeded);
  count("EvaluationsFailed", counts.failed);
}
