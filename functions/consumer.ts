import middy from "@middy/core";
import type { Context, SQSBatchResponse, SQSEvent, SQSRecord } from "aws-lambda";
import { connect } from "../lib/cloud/cloud.ts";
import type { BatchRef } from "../lib/cloud/object-keys.ts";
import { beginInvocation, count, log, publishCounts } from "./log.ts";

const FIRST_RETRY_SECONDS = 30;
const LONGEST_RETRY_SECONDS = 1800;

export const cloud = connect(process.env);

export interface Delivery<Message> {
  message: Message;
  record: SQSRecord;
}

/** Runs `action`. If it throws, these deliveries come back later, and the invocation's others are not held up. */
export type Attempt = (deliveries: readonly Delivery<object>[], action: () => Promise<unknown>) => Promise<void>;

/** All that a log line may say of a message. Its other fields are a user's data. */
export function about({ tenant, id }: Partial<BatchRef> = {}): { tenant?: string; batch?: string } {
  return { tenant, batch: id };
}

export function timesReceived(record: SQSRecord): number {
  return Number(record.attributes.ApproximateReceiveCount);
}

export function byBatch<Message extends BatchRef>(deliveries: readonly Delivery<Message>[]): Delivery<Message>[][] {
  const groups = new Map<string, Delivery<Message>[]>();
  for (const delivery of deliveries) {
    const key = `${delivery.message.tenant}/${delivery.message.id}`;
    if (!groups.get(key)?.push(delivery)) groups.set(key, [delivery]);
  }
  return [...groups.values()];
}

/** A handler for an SQS queue, with partial batch failures. */
export function consumer<Message extends object>(
  parse: (body: unknown) => Message[],
  handle: (deliveries: Delivery<Message>[], attempt: Attempt, context: Context) => Promise<unknown>,
): (event: SQSEvent, context: Context) => Promise<SQSBatchResponse> {
  const run = async (event: SQSEvent, context: Context): Promise<SQSBatchResponse> => {
    const failed = new Set<SQSRecord>();
    const deliveries = event.Records.flatMap((record) => {
      try {
        return parse(JSON.parse(record.body)).map((message) => ({ message, record }));
      } catch {
        // The parser's own words could quote the body.
        log("ERROR", "A message cannot be read", { messageId: record.messageId });
        failed.add(record);
        return [];
      }
    });
    const attempt: Attempt = async (some, action) => {
      try {
        await action();
      } catch (error) {
        log("ERROR", "A step failed and will be tried again", { ...about(some[0]?.message), error });
        for (const { record } of some) failed.add(record);
      }
    };
    await handle(deliveries, attempt, context);
    if (failed.size > 0) await retrySoon([...failed]);
    return { batchItemFailures: [...failed].map(({ messageId }) => ({ itemIdentifier: messageId })) };
  };
  // An early time-out would leave the work running into the next invocation. Lambda's own ends the process.
  return middy<SQSEvent, SQSBatchResponse>({ timeoutEarlyInMillis: 0 })
    .before(({ context }) => beginInvocation(context.awsRequestId))
    .after(publishCounts)
    .handler(run);
}

/** A queue's visibility is sized for a time-out, and is a long wait after a passing fault. */
async function retrySoon(records: readonly SQSRecord[]): Promise<void> {
  count("Retries", records.length);
  const name = records[0].eventSourceARN.split(":").at(-1);
  const queue = Object.values(cloud.queues).find(({ url }) => url.endsWith(`/${name}`));
  const receipts = records.map((record) => ({
    handle: record.receiptHandle,
    seconds: Math.min(LONGEST_RETRY_SECONDS, FIRST_RETRY_SECONDS * 4 ** (timesReceived(record) - 1)),
  }));
  await queue?.redeliver(receipts).catch((error) => log("WARN", "The retry will wait its full time", { error }));
}
