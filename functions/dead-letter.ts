import { type DispatchMessage, type Task, taskSchema } from "../lib/cloud/batches/messages.ts";
import { closeDeadLetter } from "../lib/cloud/pipeline/dead-letters.ts";
import { type Drop, dispatchEventsOf } from "../lib/cloud/pipeline/events.ts";
import { about, cloud, consumer } from "./consumer.ts";
import { count, log } from "./log.ts";

function lettersOf(body: unknown): (Task | DispatchMessage | Drop)[] {
  const task = taskSchema.safeParse(body);
  return task.success ? [task.data] : dispatchEventsOf(body);
}

export const handler = consumer(lettersOf, async (deliveries, attempt) => {
  for (const delivery of deliveries) {
    const { message } = delivery;
    await attempt([delivery], async () => {
      if (message.kind === "drop") throw new Error(`${message.key} never became a batch. Copy it in again.`);
      await closeDeadLetter(cloud, message);
      const place = message.kind === "task" ? { profile: message.profileIndex, scenarios: message.scenarios } : {};
      log("WARN", "Closed a dead letter", { ...about(message), step: message.kind, ...place });
      count("DeadLetters");
    });
  }
});
