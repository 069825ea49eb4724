import { execFileSync } from "node:child_process";
import { generate, type Job } from "../dist/index.js";
import { range } from "../src/math/bits.js";
import { type Cell, median, type Table } from "./table.js";

/** The first call builds the kernel, so each measurement takes a new process. */
export async function startUp(): Promise<Table> {
  const rows: Cell[][] = [];
  for (const modulus of ["2^255 - 19", "p256.p", "brainpoolP256r1.p", "bls12_381.p"]) {
    const job: Job = { job: "pow", exponent: "p - 2", modulus };
    const [typeScript, javaScript] = [await generate(job), await generate(job, { format: "esm" })];
    const input = `${javaScript.code}\nconst started = performance.now(); pow(5n); const took = performance.now() - started; console.log(took);`;
    const times = range(1, 9).map(() => Number(execFileSync(process.execPath, ["--input-type=module"], { input })));
    rows.push([modulus, (typeScript.code.length / 1024).toFixed(1), median(times).toFixed(1)]);
  }
  return { title: "Size and first call", heading: ["x^(p − 2)", "TypeScript, KB", "first call, ms"], rows };
}
