import { compileFunction } from "node:vm";
import { transformSync } from "esbuild";
import { Compiler } from "../../src/compiler/compiler.js";
import { draftModule } from "../../src/project/build.js";
import { findChains } from "../../src/project/find.js";
import { fileHost } from "../../src/project/host.js";
import { prepareModule } from "../../src/project/prepare.js";

/** Runs generated TypeScript with `engine` as its WebAssembly. */
export function run(code, engine = WebAssembly) {
  const module = { exports: {} };
  const { code: commonJs } = transformSync(code, { loader: "ts", format: "cjs" });
  compileFunction(commonJs, ["module", "WebAssembly"])(module, engine ?? undefined);
  return module.exports;
}

export async function prepare(jobs, onWarning = () => {}) {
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
