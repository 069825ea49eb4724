import { compileFunction } from "node:vm";
import { transformSync } from "esbuild";
import { searcherFor } from "../../dist/project/generate.js";
import { fileHost } from "../../dist/project/host.js";
import { prepareModule } from "../../dist/project/prepare.js";

/** Runs generated TypeScript with `engine` as its WebAssembly. */
export function run(code, engine = WebAssembly) {
  const module = { exports: {} };
  const { code: commonJs } = transformSync(code, { loader: "ts", format: "cjs" });
  compileFunction(commonJs, ["module", "WebAssembly"])(module, engine ?? undefined);
  return module.exports;
}

/** Many jobs in one module, without the generator's own checks: the test is the judge. */
export async function draft(jobs) {
  const settings = { format: "ts", command: "test", host: fileHost("."), findChain: searcherFor({}) };
  const quick = Object.entries(jobs).map(([name, job]) => [name, job.chain ? job : { effort: "fast", ...job }]);
  return prepareModule(Object.fromEntries(quick), settings).draft();
}

/** One function for each job, named f0, f1 and so on. */
export const numbered = (jobs) => Object.fromEntries(jobs.map((job, index) => [`f${index}`, job]));

/** The module on its kernels, and again on its fallback. A kernel that does not compile fails the test. */
export async function bothWays(jobs) {
  const { code } = await draft(jobs);
  for (const [, base64] of code.matchAll(/"(AGFzbQ[^"]+)"/g)) new WebAssembly.Module(Buffer.from(base64, "base64"));
  return code.includes("WebAssembly") ? [run(code), run(code, null)] : [run(code)];
}
