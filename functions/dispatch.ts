import { z } from "zod";
import { dispatch } from "../lib/cloud/pipeline/dispatch.ts";
import { type Drop, dispatchEventsOf } from "../lib/cloud/pipeline/events.ts";
import { admitDrop } from "../lib/cloud/pipeline/incoming.ts";
import { keepHeapLean } from "../lib/cloud/pipeline/lean-heap.ts";
import { about, cloud, consumer } from "./consumer.ts";
import { log } from "./log.ts";

const folderQuietMs = 1000 * z.coerce.number().parse(process.env.FOLDER_QUIET_SECONDS);

keepHeapLean();

export const handler = consumer(dispatchEventsOf, async (deliveries, attempt) => {
  for (const delivery of deliveries) {
    const { message } = delivery;
    await attempt([delivery], async () => {
      if (message.kind === "drop") return admit(message);
      await dispatch(cloud, message, folderQuietMs);
      log("INFO", "Dispatched", { ...about(message), step: message.kind });
    });
  }
});

async function admit({ key }: Drop): Promise<void> {
  const record = await admitDrop(cloud, key);
  if (record) log("INFO", "A copied manifest became a batch", { ...about(record), manifest: key });
  else log("WARN", "A copied manifest is gone, or lies outside incoming/TENANT/", { manifest: key });
}
