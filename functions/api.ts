import middy from "@middy/core";
import type { Context } from "aws-lambda";
import { Api } from "../lib/api/api.ts";
import { httpRequestSchema } from "../lib/api/http-request.ts";
import type { Reply } from "../lib/api/replies.ts";
import { connect } from "../lib/cloud/cloud.ts";
import { log } from "./log.ts";

const api = new Api(connect(process.env));

async function answer(event: unknown, context: Context): Promise<Reply> {
  const startMs = Date.now();
  const request = httpRequestSchema.parse(event);
  const { reply, trace } = await api.answer(request, startMs + context.getRemainingTimeInMillis());
  const line = { ...trace, requestId: request.requestContext.requestId, status: reply.statusCode };
  log(trace.fault ? "ERROR" : "INFO", "Answered", { ...line, durationMs: Date.now() - startMs });
  return reply;
}

// An early time-out would leave the work running, and billing, after its caller was told that it failed.
export const handler = middy<unknown, Reply>({ timeoutEarlyInMillis: 0 }).handler(answer);
