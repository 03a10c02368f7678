import { existsSync } from "node:fs";
import { join } from "node:path";
import { Duration, RemovalPolicy, Stack } from "aws-cdk-lib";
import { Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Architecture, Code, Function as Lambda, Runtime } from "aws-cdk-lib/aws-lambda";
import { LogGroup } from "aws-cdk-lib/aws-logs";
import { Construct } from "constructs";
import type { Environment } from "../lib/cloud/cloud.ts";
import type { Buckets } from "./buckets.ts";
import { type Queues, REDUCE_WINDOW_SECONDS } from "./queues.ts";
import type { Settings } from "./settings.ts";
import { FUNCTIONS, type FunctionName } from "./sizes.ts";
import { waive } from "./waive.ts";

export type Functions = Record<FunctionName, Lambda>;

export function metricNamespace(scope: Construct): string {
  return `Wattworth/${Stack.of(scope).stackName}`;
}

export function logGroup(scope: Construct, settings: Settings): LogGroup {
  return new LogGroup(scope, "Logs", { retention: settings.logRetentionDays, removalPolicy: RemovalPolicy.DESTROY });
}

export function createFunctions(
  scope: Construct,
  settings: Settings,
  folder: string,
  buckets: Buckets,
  queues: Queues,
): Functions {
  const cloud: Environment = {
    UPLOAD_BUCKET: buckets.uploads.bucketName,
    RESULTS_BUCKET: buckets.results.bucketName,
    ACCOUNTS_BUCKET: buckets.accounts.bucketName,
    DISPATCH_QUEUE_URL: queues.dispatch.queueUrl,
    QUICK_QUEUE_URL: queues.quick.queueUrl,
    RETRY_QUEUE_URL: queues.retry.queueUrl,
    SLOW_QUEUE_URL: queues.slow.queueUrl,
    REDUCE_QUEUE_URL: queues.reduce.queueUrl,
  };
  const create = (name: FunctionName, environment: Record<string, string>): Lambda =>
    createFunction(new Construct(scope, name), name, settings, folder, environment);
  const origins = [buckets.uploads, buckets.results].map((bucket) => `https://${bucket.bucketRegionalDomainName}`);
  return {
    api: create("api", cloud),
    portal: create("portal", { STORAGE_ORIGINS: origins.join(" ") }),
    dispatch: create("dispatch", { ...cloud, FOLDER_QUIET_SECONDS: String(settings.folderQuietSeconds) }),
    evaluate: create("evaluate", cloud),
    "evaluate-slow": create("evaluate-slow", cloud),
    reduce: create("reduce", cloud),
    "dead-letter": create("dead-letter", cloud),
  };
}

/** Concurrency is capped here, not reserved: a throttled function would use up its messages' attempts. */
export function connectQueues(functions: Functions, queues: Queues, settings: Settings): void {
  const { quickConcurrency, slowConcurrency } = settings;
  // Few, so that each reducer gets many events at once and lists a shard once for all of them.
  const helpers = Math.max(5, Math.ceil(quickConcurrency / 40));
  const sources = [
    { name: "dispatch", queue: queues.dispatch, batchSize: 1, maxConcurrency: Math.max(10, helpers) },
    { name: "evaluate", queue: queues.quick, batchSize: 10, maxConcurrency: quickConcurrency },
    { name: "evaluate", queue: queues.retry, batchSize: 1, maxConcurrency: Math.ceil(quickConcurrency / 4) + 1 },
    { name: "evaluate-slow", queue: queues.slow, batchSize: 1, maxConcurrency: slowConcurrency },
    {
      name: "reduce",
      queue: queues.reduce,
      batchSize: 1000,
      maxBatchingWindow: Duration.seconds(REDUCE_WINDOW_SECONDS),
      maxConcurrency: helpers,
    },
    { name: "dead-letter", queue: queues.deadLetters, batchSize: 10, maxConcurrency: 2 },
  ] as const;
  for (const { name, queue, ...source } of sources) {
    queue.grantConsumeMessages(functions[name]);
    const props = { ...source, eventSourceArn: queue.queueArn, reportBatchItemFailures: true };
    functions[name].addEventSourceMapping(queue.node.id, props);
  }
}

function createFunction(
  scope: Construct,
  name: FunctionName,
  settings: Settings,
  folder: string,
  environment: Record<string, string>,
): Lambda {
  const { bundle, memoryMb, timeoutSeconds } = FUNCTIONS[name];
  if (!existsSync(join(folder, bundle))) {
    throw new Error(`There is no bundle "${bundle}" in ${folder}. Run "npm run build", or set functionsFolder.`);
  }
  // The default role may write to every log group of the account.
  const role = new Role(scope, "Role", { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
  const logs = logGroup(scope, settings);
  logs.grantWrite(role);
  waive(scope, "AwsSolutions-L1", "The runtime is the version of Node that the tests run on.");
  return new Lambda(scope, "Function", {
    description: `Wattworth: ${name}`,
    runtime: Runtime.NODEJS_24_X,
    architecture: Architecture.ARM_64,
    code: Code.fromAsset(join(folder, bundle)),
    handler: "index.handler",
    memorySize: memoryMb,
    timeout: Duration.seconds(timeoutSeconds),
    role,
    logGroup: logs,
    environment: {
      ...environment,
      SERVICE_NAME: name,
      METRICS_NAMESPACE: metricNamespace(scope),
    },
  });
}
