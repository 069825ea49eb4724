// Generated code in other people's tools. They come from .ci/hosts, and servers listen on loopback alone.
import { execFileSync, spawn } from "node:child_process";
import { symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, onTestFinished, test } from "vitest";
import { runTrials } from "../../src/check/run.js";
import { Compiler } from "../../src/compiler/compiler.js";
import { trialsOf, writeSource } from "../../src/project/build.js";
import { curveJobs, fieldJobs, otherJobs } from "../support/all-jobs";
import { inCheckout, install, scratch } from "../support/cli";
import { draft, prepare } from "../support/modules";

const HOSTS = inCheckout(".ci/hosts/node_modules");
const fromHosts = createRequire(`${HOSTS}/`);
const env = { ...process.env, NEXT_TELEMETRY_DISABLED: "1", DO_NOT_TRACK: "1", NODE_ENV: "production" };

const CURVES = ["secp256k1", "ed25519", "x25519", "bn254-g2", "bn254-g1"];
const jobsOn = (curve) => (curve === "other" ? { ...fieldJobs(1009), ...otherJobs() } : curveJobs(curve));

test.each([...CURVES, "other"])("the jobs of %s pass their trials after Babel's loose mode", async (curve) => {
  const [module, chains] = await prepare(jobsOn(curve));
  const { text, helpers } = await writeSource(module, chains);
  const presets = [[fromHosts("@babel/preset-env"), { loose: true, targets: "ie 11" }]];
  const options = { presets, configFile: false, compact: false, sourceType: "script" };
  const { code } = fromHosts("@babel/core").transformSync(await new Compiler().derive("cjs", text), options);
  expect(() => runTrials({ ...trialsOf(module), commonJs: code, assets: [], helpers })).not.toThrow();
});

test.each([...CURVES, "other"])("the jobs of %s are clean by typescript-eslint's recommended rules", async (curve) => {
  const jobs = Object.entries(jobsOn(curve)).map(([name, job]) => [
    name,
    job.backend || !job.curve ? job : { ...job, wasm: "import" },
  ]);
  const { code } = await draft(Object.fromEntries(jobs));
  const linter = new (fromHosts("eslint").Linter)();
  expect(linter.verify(code, fromHosts("typescript-eslint").configs.recommended, "f.ts")).toEqual([]);
});

test("Vitest runs an imported kernel through the plugin", () => {
  const outputs = { "f.ts": { f: { job: "invert", modulus: 103, wasm: "import", noFallback: true } } };
  const folder = scratch({
    "powsmith.config.json": JSON.stringify({ outputs }),
    "vitest.config.js": 'import powsmith from "powsmith/plugin"; export default { plugins: [powsmith.vite()] };',
    "f.test.js":
      'import { expect, test } from "vitest"; import { f } from "./f.js"; test("f", () => expect(f(2n)).toBe(52n));',
  });
  install(folder, "vitest");
  const options = { cwd: folder.root, encoding: "utf8", env: { PATH: process.env.PATH, NO_COLOR: "1" } };
  expect(execFileSync(inCheckout("node_modules/.bin/vitest"), ["run"], options)).toMatch(/Tests +1 passed/);
});

test("an edge route of Next.js runs on its kernel", async () => {
  const folder = scratch({
    "package.json": "{}",
    "tsconfig.json": '{ "compilerOptions": { "target": "ES2020", "strict": true } }',
    "app/inverse/route.ts": `import { invert } from "../../lib/invert";
      export const runtime = "edge";
      export const GET = () => new Response(String(invert(2n)));`,
  });
  symlinkSync(HOSTS, folder.path("node_modules"));
  const words = ["--modulus", "103", "--wasm", "import-module", "--no-fallback", "-o", "lib/invert.ts"];
  expect((await folder.cli("invert", ...words)).status).toBe(0);
  const next = fromHosts.resolve("next/dist/bin/next");
  execFileSync(process.execPath, [next, "build"], { cwd: folder.root, env });
  const server = spawn(process.execPath, [next, "start", "--hostname", "127.0.0.1", "--port", "0"], {
    cwd: folder.root,
    env,
  });
  onTestFinished(() => server.kill("SIGKILL"));
  let printed = "";
  server.stdout.on("data", (text) => (printed += text));
  await expect.poll(() => printed, { timeout: 60_000 }).toMatch(/Ready/);
  const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(printed);
  expect(await (await fetch(`${address}/inverse`)).text()).toBe("52");
});
