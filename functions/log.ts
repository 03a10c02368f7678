import type { MetricName } from "./metric-names.ts";

/** Logs and metrics are both lines of JSON. A library for them took 4 ms of every cold start. */
const { SERVICE_NAME: service, METRICS_NAMESPACE: namespace } = process.env;

let requestId: string | undefined;
const counts = new Map<MetricName, number>();

/** Until the next invocation, every line names this one. */
export function beginInvocation(id: string): void {
  requestId = id;
}

export function log(level: "INFO" | "WARN" | "ERROR", message: string, fields: object = {}): void {
  write({ level, message, timestamp: new Date().toISOString(), service, requestId, ...fields });
}

export function count(name: MetricName, value = 1): void {
  counts.set(name, (counts.get(name) ?? 0) + value);
}

/** In CloudWatch's embedded metric format, which turns the line into metrics. */
export function publishCounts(): void {
  if (counts.size === 0) return;
  const Metrics = [...counts.keys()].map((Name) => ({ Name, Unit: "Count" }));
  const _aws = {
    Timestamp: Date.now(),
    CloudWatchMetrics: [{ Namespace: namespace, Dimensions: [["service"]], Metrics }],
  };
  write({ _aws, service, ...Object.fromEntries(counts) });
  counts.clear();
}

/** Not through `console`, whose lines Lambda begins with text of its own. */
function write(line: object): void {
  process.stdout.write(`${JSON.stringify(line, plainError)}\n`);
}

/** An error's other fields may hold a request or a response. */
function plainError(_key: string, value: unknown): unknown {
  if (!(value instanceof Error)) return value;
  const { name, message, stack, cause } = value;
  return { name, message, stack, cause: cause instanceof Error ? String(cause) : undefined };
}
