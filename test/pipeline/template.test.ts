import { describe, expect, test } from "vitest";
import { permitsOf } from "../../infra/local/policies.ts";
import { LOCAL_PROPS } from "../../infra/local/stack.ts";
import { Deployment, synthesize } from "../../infra/local/template.ts";
import { settingsOf } from "../../infra/settings.ts";
import { routes } from "../../lib/api/routes.ts";

// Synthesis itself fails on any finding of cdk-nag or the template validator that has no waiver.
const template = await synthesize(LOCAL_PROPS);
const deployment = new Deployment(template, "http://127.0.0.1:1");
const all = (type) => deployment.all(`AWS::${type}`);
const functions = all("Lambda::Function");
const nameOf = ({ Properties }) => Properties.Environment.Variables.SERVICE_NAME;

test("buckets keep their logical ids, outlive the stack, and are encrypted and private", () => {
  const buckets = all("S3::Bucket");
  const ids = ["WattworthAccountsBucket", "WattworthResultsBucket", "WattworthUploadsBucket"];
  expect(buckets.map(({ id }) => id).sort()).toEqual(ids);
  for (const { Properties, DeletionPolicy, UpdateReplacePolicy } of buckets) {
    expect([DeletionPolicy, UpdateReplacePolicy]).toEqual(["Retain", "Retain"]);
    expect(Object.values(Properties.PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
    expect(JSON.stringify(Properties.BucketEncryption)).toContain("AES256");
  }
});

test("usage never expires", () => {
  const { Rules } = template.Resources.WattworthAccountsBucket.Properties.LifecycleConfiguration;
  expect(Rules.filter((rule) => rule.ExpirationInDays).map((rule) => rule.Prefix)).toEqual(["idempotency/"]);
});

test("every bucket, queue and topic refuses plain HTTP", () => {
  for (const type of ["S3::Bucket", "SQS::Queue", "SNS::Topic"]) {
    const strict = all(`${type}Policy`).filter(({ Properties }) =>
      Properties.PolicyDocument.Statement.some(
        ({ Effect, Condition }) => Effect === "Deny" && Condition?.Bool?.["aws:SecureTransport"] === "false",
      ),
    );
    expect(strict).toHaveLength(all(type).length);
  }
});

test("every queue with a consumer is capped, hides messages for six time-outs, and has a dead-letter queue", () => {
  const queueAt = (arn) => all("SQS::Queue").find(({ id }) => arn.endsWith(deployment.nameOf(id))).Properties;
  const mappings = all("Lambda::EventSourceMapping").map(({ Properties }) => Properties);
  expect(mappings).toHaveLength(6);
  for (const { EventSourceArn, FunctionName, ScalingConfig, FunctionResponseTypes } of mappings) {
    const { VisibilityTimeout, RedrivePolicy } = queueAt(EventSourceArn);
    const { Timeout } = functions.find(({ id }) => id === FunctionName).Properties;
    expect(VisibilityTimeout).toBeGreaterThanOrEqual(6 * Timeout);
    expect(ScalingConfig.MaximumConcurrency).toBeGreaterThanOrEqual(2);
    expect(FunctionResponseTypes).toEqual(["ReportBatchItemFailures"]);
    const next = queueAt(RedrivePolicy.deadLetterTargetArn).RedrivePolicy?.maxReceiveCount ?? Infinity;
    expect(next).toBeGreaterThan(RedrivePolicy.maxReceiveCount + 2);
  }
});

describe("least privilege", () => {
  const whoMay = (action, path) =>
    functions
      .filter(({ Properties }) =>
        permitsOf(deployment, Properties.Role)({ action, resource: `arn:aws:s3:::wattworth${path}` }),
      )
      .map(nameOf)
      .sort();

  test.each([
    ["s3:PutObject", "accountsbucket/tenants/a.json", []],
    ["s3:DeleteObject", "accountsbucket/ledgers/a.json", []],
    ["s3:PutObject", "accountsbucket/ledgers/a.json", ["api", "dispatch", "reduce"]],
    ["s3:PutObject", "uploadsbucket/incoming/a/manifest.json", []],
    ["s3:GetObject", "uploadsbucket/incoming/a/b.csv", ["dispatch", "evaluate", "evaluate-slow"]],
    ["s3:PutObject", "resultsbucket/work/a/b/summary.json", ["dispatch", "reduce"]],
    ["s3:DeleteObject", "resultsbucket/work/a/b/summary.json", ["reduce"]],
    ["s3:DeleteObject", "resultsbucket/batches/a/b.json", []],
  ])("%s on %s is for %j", (action, path, names) => {
    expect(whoMay(action, path)).toEqual(names);
  });

  test("no role has a managed policy, a wildcard action or every resource", () => {
    expect(all("IAM::Role").filter(({ Properties }) => Properties.ManagedPolicyArns)).toEqual([]);
    const statements = all("IAM::Policy").flatMap(({ Properties }) => Properties.PolicyDocument.Statement);
    expect(statements.flatMap(({ Action }) => Action).filter((action) => action.includes("*"))).toEqual([]);
    expect(statements.flatMap(({ Resource }) => Resource)).not.toContain("*");
  });
});

test("the API has every route, a throttle, and an access log without headers or queries", () => {
  const routeKeys = all("ApiGatewayV2::Route").map(({ Properties }) => Properties.RouteKey);
  expect(routeKeys).toEqual(expect.arrayContaining(routes.map(({ method, path }) => `${method} ${path}`)));
  expect(
    all("Lambda::Permission").filter(({ Properties }) => Properties.SourceArn.endsWith("/*/$default")),
  ).toHaveLength(1);
  const [{ Properties: stage }] = all("ApiGatewayV2::Stage");
  expect(stage).toMatchObject({ StageName: "$default", DefaultRouteSettings: { ThrottlingRateLimit: 100 } });
  expect(stage.AccessLogSettings.Format).not.toMatch(/header|query|\.path/i);
});

test("the portal's origin and the configured ones may upload from a browser", () => {
  const [rule] = all("S3::Bucket").find(({ id }) => id.includes("Uploads")).Properties.CorsConfiguration.CorsRules;
  expect(rule.AllowedOrigins).toEqual([all("ApiGatewayV2::Api")[0].id, ...LOCAL_PROPS.corsOrigins]);
});

test("alarms watch dead letters and the age of every consumed queue, and reach the topic", () => {
  const alarms = all("CloudWatch::Alarm").map(({ Properties }) => Properties);
  const on = (metric) =>
    alarms.filter(({ MetricName }) => MetricName === metric).map(({ Dimensions }) => Dimensions[0].Value);
  expect(new Set(on("ApproximateAgeOfOldestMessage")).size).toBe(6);
  expect([...on("NumberOfMessagesReceived"), ...on("ApproximateNumberOfMessagesVisible")]).toEqual([
    expect.stringContaining("deadletters"),
    expect.stringContaining("parked"),
  ]);
  expect(on("BatchesUnreduced")).toEqual(["reduce"]);
  for (const { AlarmActions } of alarms) expect(AlarmActions).toEqual([all("SNS::Topic")[0].id]);
  expect(all("CloudWatch::Dashboard")).toHaveLength(1);
});

test("settings come as text from the command line, and a wrong one is named", () => {
  expect(settingsOf({ quickConcurrency: "1000", corsOrigins: "https://a.example, https://b.example" })).toMatchObject({
    quickConcurrency: 1000,
    corsOrigins: ["https://a.example", "https://b.example"],
  });
  expect(() => settingsOf({ quickConcurency: 5 })).toThrow('Did you mean "quickConcurrency"');
  expect(() => settingsOf({ corsOrigins: ["https://a.example/"] })).toThrow("without a path");
  expect(() => settingsOf({ logRetentionDays: 31 })).toThrow("logRetentionDays");
});
