import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { generate, generateProject, type Job } from "../dist/index.js";
import { range } from "../dist/math/bits.js";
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

const MODULI: readonly string[] = ["ed25519.p", "secp256k1.p", "p256.p", "bn254.p", "bls12_381.r"];

/** Whole processes, Node's own start included. Each file has five 256-bit powers and a kernel of its own. */
export async function checkTimes(): Promise<Table> {
  const secondsFor = (...words: string[]): string => {
    const times = range(1, 7).map(() => {
      const started = performance.now();
      execFileSync(process.execPath, [fileURLToPath(new URL("../dist/cli/bin.js", import.meta.url)), ...words], {
        stdio: "pipe",
      });
      return (performance.now() - started) / 1000;
    });
    return median(times).toFixed(2);
  };
  const rows: Cell[][] = [];
  for (const count of [10, 50, 100]) {
    const folder = mkdtempSync(join(tmpdir(), "powsmith-"));
    const config = join(folder, "powsmith.config.json");
    const jobsOf = (file: number): object =>
      Object.fromEntries(
        range(1, 5).map((index) => [
          `f${index}`,
          {
            job: "pow",
            exponent: `3^160 + ${5 * file + index}`,
            modulus: MODULI[file % MODULI.length],
            effort: "fast",
          },
        ]),
      );
    writeFileSync(
      config,
      JSON.stringify({
        outputs: Object.fromEntries(range(1, count / 5).map((file) => [`file${file}.ts`, jobsOf(file)])),
      }),
    );
    await generateProject({ config });
    rows.push([count, secondsFor("generate", "--check", "--config", config)]);
    rmSync(folder, { recursive: true });
  }
  return { title: "generate --check", heading: ["locked functions", "seconds"], rows };
}
