import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { build } from "esbuild";
import { BUNDLING, cachedBundles } from "../../infra/bundle.ts";
import { cachedFolder, ROOT } from "../../infra/cache.ts";
import { environmentSchema } from "../../lib/cloud/cloud.ts";
import { type Measurement, mediansMs } from "../benchmark.ts";

const RUNS = 101;

const env = {
  ...Object.fromEntries(Object.keys(environmentSchema.shape).map((name) => [name, "unused"])),
  AWS_ENDPOINT_URL: "http://127.0.0.1:9",
  AWS_REGION: "eu-west-1",
  AWS_ACCESS_KEY_ID: "local",
  AWS_SECRET_ACCESS_KEY: "local",
  AWS_EC2_METADATA_DISABLED: "true",
};

function start(args: string[]): void {
  const { status, stderr } = spawnSync(process.execPath, args, { env });
  if (status !== 0) throw new Error(String(stderr));
}

/** The floor under any worker: the SDK's S3 client, bundled in the same way, and nothing else. */
function bareClient(): Promise<string> {
  const contents = 'import { S3Client } from "@aws-sdk/client-s3"; new S3Client({});';
  return cachedFolder(
    "bare client",
    ["infra/bundle.ts", "infra/lean-bundles.ts", "package-lock.json"],
    async (outdir) => {
      await build({ ...BUNDLING, stdin: { contents, resolveDir: ROOT }, outdir });
    },
  );
}

/** From a new process to a handler that is ready. */
export async function* measure(): AsyncIterable<Measurement> {
  const programs = [
    ["--eval", ""],
    [join(await bareClient(), "stdin.mjs")],
    [join(await cachedBundles(), "evaluate", "index.mjs")],
  ];
  const starts = programs.map((args) => () => start(args));
  const [emptyMs, clientMs, workerMs] = await mediansMs(starts, RUNS);
  yield { name: "empty Node process", value: emptyMs, unit: "ms" };
  yield { name: "worker bundle", value: workerMs, unit: "ms" };
  yield { name: "the SDK's S3 client alone over an empty process", value: clientMs / emptyMs, unit: "times" };
  yield { name: "worker bundle over an empty process", value: workerMs / emptyMs, unit: "times", atMost: 3 };
}
