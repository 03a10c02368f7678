import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { Plugin } from "esbuild";

/** Through the named export `z`, all of zod and its translations would be bundled. */
const zodAsNamespace = rewriting("zod-as-namespace", /\.ts$/, (source) =>
  source.replace('import { z } from "zod"', 'import * as z from "zod"'),
);

/** Likewise for zod's own `util`. */
const zodUtilAsNamespace = rewriting("zod-util-as-namespace", /zod.v4.classic.schemas\.js$/, (source) =>
  source
    .replace('import { util } from "../core/index.js"', 'import * as util from "../core/util.js"')
    .replaceAll("core.util.", "util."),
);

/** A computed key counts as a side effect, and would keep the schemas of a hundred operations that are never called. */
const plainSchemaKeys = rewriting("plain-schema-keys", /@aws-sdk[\\/].*[\\/]schemas_\d+\.js$/, (source) => {
  const constants = new Map(
    [...source.matchAll(/^const (_\w+) = ("[^"]*");$/gm)].map(([, name, text]) => [name, text]),
  );
  return source.replace(/\[(_\w+)\]:/g, (key, name) => (constants.has(name) ? `${constants.get(name)}:` : key));
});

/** By a file of the SDK, what takes its place. Each would load code that a function on Lambda never runs. */
const SDK_STAND_INS = {
  // Lambda puts a role's credentials in the environment. The other sources bring three clients of their own.
  "credential-provider-node/dist-es/index.js":
    'export { fromEnv as defaultProvider } from "@aws-sdk/credential-provider-env";',
  // A function has no ~/.aws.
  "shared-ini-file-loader/loadSharedConfigFiles.js":
    'export * from "./constants"; export const loadSharedConfigFiles = async () => ({ configFile: {}, credentialsFile: {} });',
  // Only S3 Select answers with events.
  "submodules/event-streams/index.js":
    "export let EventStreamSerde, eventStreamSerdeProvider; export const resolveEventStreamSerdeConfig = (config) => config;",
  // A request's body is text or bytes, and that of a response is one of Node's own streams.
  "util-body-length/calculateBodyLength.js":
    'export const calculateBodyLength = (body) => Buffer.byteLength(body ?? "");',
  "util-stream/stream-type-check.js": "export const isReadableStream = () => false, isBlob = () => false;",
  "checksum/ChecksumStream.browser.js": "export let ChecksumStream;",
  // The global `crypto` is all of Web Crypto.
  "serde/uuid/v4.js": 'import { randomUUID } from "node:crypto"; export const bindV4 = () => randomUUID;',
};

const sdkStandIns = Object.entries(SDK_STAND_INS).map(([file, source]) =>
  rewriting(file, new RegExp(`@(aws-sdk|smithy).*[\\\\/]${file.replace(/[./]/g, ".")}$`), () => source),
);

/** An `import` of a module of Node's loads all that it exports lazily. This way, only what the bundle uses is loaded. */
const builtInsByName: Plugin = {
  name: "built-ins-by-name",
  setup(bundler) {
    const require = createRequire(import.meta.url);
    // A copy for each importer, since a shared one would be another file to load.
    bundler.onResolve({ filter: /^node:/ }, ({ path, kind, importer }) =>
      kind === "import-statement" ? { path, namespace: "built-in", suffix: `?${importer}`, sideEffects: false } : null,
    );
    bundler.onLoad({ filter: /^/, namespace: "built-in" }, ({ path }) => {
      const load = `process.getBuiltinModule("${path}")`;
      const named = Object.keys(require(path)).map((name) => `export const ${name} = /* @__PURE__ */ _get("${name}");`);
      return {
        contents: `const _get = (name) => ${load}[name]; export default /* @__PURE__ */ ${load}; ${named.join("")}`,
      };
    });
  },
};

/** Every cold start compiles all that a function imports. These keep out what none of them uses. */
export const LEAN_PLUGINS = [zodAsNamespace, zodUtilAsNamespace, plainSchemaKeys, ...sdkStandIns, builtInsByName];

function rewriting(name: string, filter: RegExp, rewrite: (source: string) => string): Plugin {
  return {
    name,
    setup: (bundler) =>
      bundler.onLoad({ filter }, async ({ path }) => ({
        contents: rewrite(await readFile(path, "utf8")),
        loader: "default",
      })),
  };
}
