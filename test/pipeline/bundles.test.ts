import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cachedBundles } from "../../infra/bundle.ts";

const bundles = await cachedBundles();

/** The text of the files that load before the handler runs. */
function loadedAtStart(folder, file = "index.mjs", texts = new Map()) {
  texts.set(file, readFileSync(join(folder, file), "utf8"));
  for (const [, next] of texts.get(file).matchAll(/(?:from|import)\s*"\.\/([^"]+)"/g)) {
    if (!texts.has(next)) loadedAtStart(folder, next, texts);
  }
  return [...texts.values()].join("");
}

test.each([
  ["evaluate", "HiGHS", "highs.wasm"],
  ["evaluate", "the spreadsheet reader", "sharedStrings"],
  ["evaluate", "the SQS client", "AmazonSQS"],
  ["api", "HiGHS", "highs.wasm"],
  ["api", "the chart library", "plot-d6a7b5"],
])("the %s bundle holds %s, but does not load it at the start", (name, _what, mark) => {
  const folder = join(bundles, name);
  const scripts = readdirSync(folder).filter((file) => file.endsWith(".mjs"));
  const holds = (text) => text.replaceAll("\\\n", "").includes(mark);
  expect(scripts.some((file) => holds(readFileSync(join(folder, file), "utf8")))).toBe(true);
  expect(holds(loadedAtStart(folder))).toBe(false);
});

test("the worker's start holds the S3 operations in use, and no others", () => {
  const text = loadedAtStart(join(bundles, "evaluate")).replaceAll("\\\n", "");
  expect(text).toContain("x-id=GetObject");
  expect(text).not.toContain("x-id=UploadPartCopy");
});

test.each([
  ["credentials from a container", "AWS_CONTAINER_CREDENTIALS"],
  ["single sign-on", "fromSSO"],
  ["configuration files", "AWS_SHARED_CREDENTIALS_FILE"],
  ["event streams", "EventStreamCodec"],
  ["file streams", "fstatSync"],
  ["web streams", "ReadableStreamRef"],
  ["Web Crypto", "crypto.randomUUID"],
  ["the explanation of bad options", "is not a known name"],
])("the worker's start holds none of %s", (_what, mark) => {
  expect(loadedAtStart(join(bundles, "evaluate")).replaceAll("\\\n", "").includes(mark)).toBe(false);
});
