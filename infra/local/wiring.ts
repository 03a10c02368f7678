import { basename, join } from "node:path";
import type { Route } from "./gateway.ts";
import { LocalFunction } from "./local-function.ts";
import { type Permits, permitsOf } from "./policies.ts";
import type { EventSource } from "./poller.ts";
import { type Deployment, REGION } from "./template.ts";

interface FunctionProperties {
  Environment: { Variables: Record<string, string> };
  Handler: string;
  MemorySize: number;
  Role: string;
  Timeout: number;
}

interface MappingProperties {
  BatchSize: number;
  EventSourceArn: string;
  FunctionName: string;
  FunctionResponseTypes?: string[];
  MaximumBatchingWindowInSeconds?: number;
}

export interface Wired {
  id: string;
  target: LocalFunction;
  permits: Permits;
}

/** The functions' whole environment is made here, so that no credentials of this machine can reach them. */
export function functionsOf(
  deployment: Deployment,
  bundles: string,
  endpoint: string,
  log: (line: string) => void,
): Wired[] {
  return deployment.all<FunctionProperties>("AWS::Lambda::Function").map(({ id, Properties, Metadata = {} }) => {
    const { Environment, Handler, MemorySize, Role, Timeout } = Properties;
    const name = Environment.Variables.SERVICE_NAME;
    const environment = {
      ...Environment.Variables,
      AWS_ENDPOINT_URL: endpoint,
      AWS_REGION: REGION,
      AWS_SECRET_ACCESS_KEY: "local",
      AWS_EC2_METADATA_DISABLED: "true",
      AWS_LAMBDA_FUNCTION_NAME: name,
      AWS_LAMBDA_FUNCTION_MEMORY_SIZE: String(MemorySize),
      TZ: "UTC",
    };
    const entry = join(bundles, basename(Metadata["aws:asset:path"]), `${Handler.split(".")[0]}.mjs`);
    const target = new LocalFunction({ name, entry, environment, timeoutMs: 1000 * Timeout, log });
    return { id, target, permits: permitsOf(deployment, Role) };
  });
}

export function eventSourcesOf(
  deployment: Deployment,
  functions: readonly Wired[],
  windowShare: number,
): EventSource[] {
  return deployment.all<MappingProperties>("AWS::Lambda::EventSourceMapping").map(({ Properties }) => ({
    target: byId(functions, Properties.FunctionName),
    queueArn: Properties.EventSourceArn,
    QueueUrl: deployment.queueUrl(Properties.EventSourceArn),
    batchSize: Properties.BatchSize,
    windowMs: 1000 * windowShare * (Properties.MaximumBatchingWindowInSeconds ?? 0),
    reportsFailures: Properties.FunctionResponseTypes?.includes("ReportBatchItemFailures") ?? false,
  }));
}

export function routesOf(deployment: Deployment, functions: readonly Wired[]): Route[] {
  const integrations = deployment.all<{ IntegrationUri: string }>("AWS::ApiGatewayV2::Integration");
  return deployment.all<{ RouteKey: string; Target: string }>("AWS::ApiGatewayV2::Route").map(({ Properties }) => {
    const integration = integrations.find(({ id }) => Properties.Target === `integrations/${id}`);
    return { routeKey: Properties.RouteKey, target: byId(functions, integration?.Properties.IntegrationUri) };
  });
}

function byId(functions: readonly Wired[], id: string | undefined): LocalFunction {
  const found = functions.find((one) => one.id === id);
  if (!found) throw new Error(`The template has no function ${id}.`);
  return found.target;
}
