// The rule of the patch on each host of the manual's table: a program runs patched, or as before and is told why.
import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { packageFor } from "../../src/noble/copies.js";
import { APPS, installUsers, NODE_22, nodeOf } from "../support/apps";
import { inCheckout, scratch } from "../support/cli";

const CLAIMED = ["22.22.3", "24.11.1", "25.2.1", "26.10.0"];
const DECLINED = "22.22.2";
const FAST = ["--import", "./fast.mjs"];
const TSX = ["--import", inCheckout("node_modules/tsx/dist/loader.mjs")];
const VITEST = inCheckout("node_modules/vitest/vitest.mjs");

/** Verifies a signature, and says whether the patch took part. */
const VERIFY = `
  globalThis.powsmithCounts = {};
  const wallet = new Wallet("0x" + "01".repeat(32));
  const isRight = verifyMessage("hello", wallet.signMessageSync("hello")) === wallet.address;
  console.log("verdict:", isRight, Object.keys(globalThis.powsmithCounts).length > 0 ? "patched" : "plain");`;
const REQUIRED = `const { Wallet, verifyMessage } = require("ethers"); ${VERIFY}`;
const IMPORTED = `import { Wallet, verifyMessage } from "ethers"; ${VERIFY}`;
const inTest = (code) => code.replace(/globalThis.*/s, 'test("verifies", () => { $& });');

const FILES = {
  "package.json": "{}",
  "app.cjs": REQUIRED,
  "app.mjs": IMPORTED,
  "app.ts": IMPORTED,
  "cache.cjs": `delete require.cache[require.resolve("ethers")]; ${REQUIRED}`,
  "late.mjs": `import "./fast.mjs"; ${IMPORTED}`,
  "wrapper.mjs": 'import "./fast.mjs";',
  "eval.cjs": `new (require("node:worker_threads").Worker)(${JSON.stringify(REQUIRED)}, { eval: true });`,
  "worker.cjs": 'new (require("node:worker_threads").Worker)("./app.cjs");',
  "pass.mjs": "export const load = (url, context, next) => next(url, context);",
  "register.mjs": 'import { register } from "node:module"; register("./pass.mjs", import.meta.url);',
  "otel.mjs": `import { register } from "node:module"; register("@opentelemetry/instrumentation/hook.mjs", "file://${inCheckout(".ci/hosts/")}");`,
  "verify.spec.mjs": inTest(IMPORTED),
  "verify.test.js": inTest(REQUIRED),
  "bundle.mjs": `import powsmith from ${JSON.stringify(inCheckout("dist/plugin/index.js"))};
    for (const [outdir, external] of [["bundled", []], ["apart", ["ethers"]]])
      await Bun.build({ entrypoints: ["app.mjs"], outdir, external, target: "bun", plugins: [powsmith.bun({ patchNoble: { curves: ["secp256k1"] } })] });`,
  "with-plugin.mjs": `import powsmith from ${JSON.stringify(inCheckout("dist/plugin/index.js"))};
    export default { plugins: [powsmith.vite({ patchNoble: { curves: ["secp256k1"] } })] };`,
};

const root = mkdtempSync(join(tmpdir(), "powsmith-"));
const run = async (program, words, env = {}) => {
  const inherited = Object.entries(process.env).filter(([key]) => !key.startsWith("VITEST"));
  const { stdout, stderr } = await promisify(execFile)(program, words, {
    cwd: root,
    env: { ...Object.fromEntries(inherited), ...env },
  });
  const warnings = [...new Set(stderr.match(/(?<=PowsmithWarning: ).*/g))];
  return [/(?<=verdict: ).*/.exec(stdout)?.[0], ...warnings];
};
const PATCHED = ["true patched"];
const plain = (...causes) => ["true plain", ...causes.map((cause) => expect.stringMatching(cause))];

beforeAll(async () => {
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(root, name), text);
  // Copies, as links would lead to all the other packages and their copies of noble.
  for (const name of ["ethers", "@adraffy/ens-normalize", "aes-js", "ws", "tslib"])
    cpSync(join(APPS, "node_modules", name), join(root, "node_modules", name), {
      recursive: true,
      filter: (path) => !/\.(map|ts)$/.test(path),
    });
  for (const name of ["@noble/curves", "@noble/hashes"]) {
    const found = packageFor(name, join(APPS, "node_modules/ethers"));
    cpSync(found, join(root, "node_modules/ethers/node_modules", name), { recursive: true });
  }
  await run(process.execPath, [
    inCheckout("dist/cli/bin.js"),
    "patch-noble",
    "--curves",
    "secp256k1",
    "-o",
    "fast.mjs",
  ]);
});
afterAll(() => rmSync(root, { recursive: true }));

describe.concurrent.each([
  ["import", [...FAST, "app.mjs"]],
  ["require", [...FAST, "app.cjs"]],
  ["require.cache", [...FAST, "cache.cjs"]],
  ["tsx after it", [...FAST, ...TSX, "app.ts"]],
  ["tsx before it", [...TSX, ...FAST, "app.ts"]],
  ["module.register", [...FAST, "--import", "./register.mjs", "app.cjs"]],
  ["OpenTelemetry after it", [...FAST, "--import", "./otel.mjs", "app.mjs"]],
  ["OpenTelemetry before it", ["--import", "./otel.mjs", ...FAST, "app.mjs"]],
])("a program with %s", (name, words) => {
  // OpenTelemetry's hook is slow to start, so it meets the oldest and the newest Node.
  test.for(name.includes("OpenTelemetry") ? [CLAIMED[0], CLAIMED.at(-1)] : CLAIMED)(
    "is patched on Node %s",
    async (version, { expect }) => {
      expect(await run(nodeOf(version), words)).toEqual(PATCHED);
    },
  );

  test("runs as before on a Node that is declined", async ({ expect }) => {
    expect(await run(nodeOf(DECLINED), words)).toEqual(plain(/Node 22.22.2 .* 22.22.3/));
  });
});

test.concurrent.for([
  ["preloaded by another file", ["--import", "./wrapper.mjs", "app.mjs"], PATCHED],
  ["imported by the program", ["late.mjs"], plain(/was not preloaded/)],
  ["a worker", [...FAST, "worker.cjs"], PATCHED],
  ["a worker from text", [...FAST, "eval.cjs"], plain(/eval: true.*--require/)],
  ["a worker from text, as advised", ["--require", "./fast.mjs", "eval.cjs"], PATCHED],
  ["no require of ES modules", ["--no-experimental-require-module", ...FAST, "app.cjs"], plain(/turned off/)],
  ["Vitest", [...FAST, VITEST, "run", "--globals", "spec"], PATCHED],
])("%s", async ([, words, outcome], { expect }) => {
  expect(await run(NODE_22, words)).toEqual(outcome);
});

test("the declined Node is declined for a reason: any hook crashes it", async () => {
  const hook =
    'data:text/javascript,import m from "node:module"; m.registerHooks({ load: (u, c, next) => next(u, c) })';
  await expect(run(nodeOf(DECLINED), ["--import", hook, "cache.cjs"])).rejects.toThrow();
});

test("the manual names the Nodes that are tried", () => {
  const manual = readFileSync(inCheckout("docs/patch.md"), "utf8");
  for (const version of [...CLAIMED, DECLINED]) expect(manual).toContain(version);
});

test("Vitest with the plugin is patched on the machine's Node", async () => {
  expect(await run(process.execPath, [VITEST, "run", "--globals", "spec", "--config", "with-plugin.mjs"])).toEqual(
    PATCHED,
  );
});

test("Jest loads modules itself, so it runs as before, and the counts show it", async () => {
  const jest = inCheckout(".ci/hosts/node_modules/jest/bin/jest.js");
  expect(await run(NODE_22, [jest, "test.js"], { NODE_OPTIONS: "--import ./fast.mjs" })).toEqual(plain());
});

const runtime = (name) => inCheckout(`.ci/runtimes/node_modules/.bin/${name}`);

test.concurrent.for([
  ["bun", ["--preload", "./fast.mjs", "app.mjs"], PATCHED],
  ["bun", ["--preload", "./fast.mjs", "app.cjs"], PATCHED],
  ["bun", ["late.mjs"], [expect.stringMatching(/^true/), expect.stringMatching(/was not preloaded/)]],
  ["deno", ["run", "-A", "--preload", "./fast.mjs", "app.mjs"], plain(/this is Deno/)],
])("%s %s", async ([program, words, outcome], { expect }) => {
  expect(await run(runtime(program), words)).toEqual(outcome);
});

test("Bun's bundler patches by the plugin, and names a copy that it leaves external", async () => {
  const { stderr } = await promisify(execFile)(runtime("bun"), ["bundle.mjs"], { cwd: root });
  expect(stderr).toMatch(/1\.2\.0 in .*: patched for secp256k1.*not patched where ethers loads it/s);
  expect(await run(runtime("bun"), ["bundled/app.js"])).toEqual(PATCHED);
});

test("Next.js on Turbopack patches by the loader, for the server and the client", async () => {
  const next = inCheckout(".ci/hosts/node_modules/next/dist/bin/next");
  // Turbopack reads nothing outside its root, so the project lies beside Next.js.
  const folder = scratch({}, mkdtempSync(inCheckout(".ci/hosts/project-")));
  const project = folder.root;
  installUsers(folder, ["2.5.1"]);
  const loader = { loader: inCheckout("dist/plugin/loader.js"), options: { curves: ["secp256k1"] } };
  const turbopack = { root: inCheckout("."), rules: { "**/@noble/curves/**/*.js": { loaders: [loader] } } };
  const page = `import { secp256k1 } from "uses-2.5.1";
    export default function Sum() {
      globalThis.powsmithCounts = {};
      const { BASE } = secp256k1.Point, isRight = BASE.double().multiplyUnsafe(3n).equals(BASE.multiply(6n));
      return <p>{\`\${isRight} \${Object.keys(globalThis.powsmithCounts)}\`}</p>;
    }`;
  const files = {
    "package.json": "{}",
    "next.config.mjs": `export default ${JSON.stringify({ turbopack, experimental: { cpus: 1, turbopackMinify: false } })};`,
    "app/layout.js": "export default ({ children }) => <html><body>{children}</body></html>;",
    "app/page.js":
      'import Server from "./server"; import Client from "./client"; export default () => <><Server /><Client /></>;',
    "app/server.js": page,
    "app/client.js": `"use client"; ${page}`,
  };
  for (const [name, text] of Object.entries(files)) folder.write(name, text);
  const env = { PATH: process.env.PATH, NEXT_TELEMETRY_DISABLED: "1" };
  const built = await promisify(execFile)(process.execPath, [next, "build", "--turbopack", "--no-lint"], {
    cwd: project,
    env,
  });
  expect(built.stdout + built.stderr).toMatch(/2\.5\.1 in .*: patched for secp256k1/);
  const read = (path) => readFileSync(join(project, ".next", path), "utf8");
  expect(read("server/app/index.html").match(/<p>true secp256k1 multiplyUnsafe<.p>/g)).toHaveLength(2);
  const chunks = readdirSync(join(project, ".next/static/chunks")).filter((name) => name.endsWith(".js"));
  const forClient = chunks.map((name) => read(`static/chunks/${name}`)).join();
  expect(["secp256k1 multiplyUnsafe", "AGFzbQ"].filter((part) => !forClient.includes(part))).toEqual([]);
});
