import { compileFunction } from "node:vm";
import { transformSync } from "esbuild";
import { runTrials } from "../../src/check/run.js";
import { Compiler } from "../../src/compiler/compiler.js";
import { prepareArithmetic } from "../../src/noble/patch.js";
import { draftModule, trialsOf, writeSource } from "../../src/project/build.js";
import { findChains } from "../../src/project/find.js";
import { fileHost } from "../../src/project/host.js";
import { prepareModule } from "../../src/project/prepare.js";
import { toCommonJs } from "./commonjs";

/** Runs generated TypeScript with `engine` as its WebAssembly. */
export function run(code, engine = WebAssembly) {
  const module = { exports: {} };
  const { code: commonJs } = transformSync(code, { loader: "ts", format: "cjs" });
  compileFunction(commonJs, ["module", "WebAssembly"])(module, engine ?? undefined);
  return module.exports;
}

export async function prepare(jobs, onWarning = () => {}) {
  if (jobs.f?.job === "patch-noble") {
    const settings = { command: "test", stem: "./test", host: fileHost("."), delivery: { wasm: "inline", wat: false } };
    const module = await prepareArithmetic(jobs.f, settings);
    return [module, await findChains(module.requests, {})];
  }
  const searches = (job) => !job.chain && job.effort !== null;
  const quick = Object.entries(jobs).map(([name, job]) => [
    name,
    { ...job, effort: searches(job) ? (job.effort ?? "fast") : undefined },
  ]);
  const module = await prepareModule(Object.fromEntries(quick), {
    format: () => "ts",
    command: "test",
    stem: "./test",
    host: fileHost(".", { onWarning }),
  });
  return [module, await findChains(module.requests, {})];
}

/** Many jobs in one module, without the generator's own checks: the test is the judge. The effort is fast, unless it is null. */
export async function draft(jobs) {
  return draftModule(...(await prepare(jobs)), new Compiler());
}

/** The same, after the generator's own checks. */
export async function checked(jobs) {
  const module = await draft(jobs);
  await module.check();
  return module;
}

/** One function for each job, named f0, f1 and so on. */
export const numbered = (jobs) => Object.fromEntries(jobs.map((job, index) => [`f${index}`, job]));

/** The module on its kernels, and again on its fallback. A kernel that does not compile fails the test. */
export async function bothWays(jobs) {
  const { code } = await draft(jobs);
  for (const [, base64] of code.matchAll(/"(AGFzbQ[^"]+)"/g)) new WebAssembly.Module(Buffer.from(base64, "base64"));
  return code.includes("WebAssembly") ? [run(code), run(code, null)] : [run(code)];
}

/** Runs the generator's trials on the kernels, with no type check and no fallback. */
export async function tried(jobs) {
  const [module, chains] = await prepare(jobs);
  const { text, ...source } = await writeSource(module, chains);
  runTrials({ ...source, ...trialsOf(module), fallbackTrials: [], commonJs: toCommonJs(text) });
  return { text, functions: source.functions };
}

/** The text of a module with one function, f, in which any wide kernel is lowered, so that Node 20 takes it. */
export async function lowered(job) {
  const { text, wideKernels } = await writeSource(...(await prepare({ f: job })));
  const base64 = (bytes) => Buffer.from(bytes).toString("base64");
  return wideKernels.reduce((own, kernel) => own.replace(base64(kernel.bytes), base64(kernel.lowered)), text);
}
