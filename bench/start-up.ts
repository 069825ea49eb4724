import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { buildSync, transformSync } from "esbuild";
import { generate, type Job } from "../dist/index.js";
import { range } from "../src/math/bits.js";
import { type Cell, median, type Table } from "./table.js";

/** A label, a job, and a call of its function. */
const JOBS: readonly (readonly [string, Job, string])[] = [
  ...["2^255 - 19", "p256.p", "bls12_381.p"].map(
    (modulus) => [`x^(p − 2), ${modulus}`, { job: "pow", exponent: "p - 2", modulus }, "f(5n)"] as const,
  ),
  ...["secp256k1", "p256", "ed25519"].map(
    (curve) => [`mul --base G, ${curve}`, { job: "mul", curve, base: "G" }, "f(5n)"] as const,
  ),
  ["double-mul, secp256k1", { job: "double-mul", curve: "secp256k1" }, "fAffine(5n, null, 7n)"],
  ["pow --base 5 --bits 256, 3072 bits", { job: "pow", modulus: "modp3072.p", base: 5, bits: 256 }, "f(5n)"],
];

const NOTE_MEMORY: string = `const memories = [], { Instance } = WebAssembly;
WebAssembly.Instance = function (module) { const own = new Instance(module); memories.push(own.exports.memory); return own; };`;

/** The first call builds the kernel and any table, so each measurement takes a new process. */
function measure(code: string, call: string): Cell[] {
  const input = `${NOTE_MEMORY}\n${code}
    const started = performance.now(); ${call};
    console.log(JSON.stringify([performance.now() - started, memories.reduce((sum, own) => sum + own.buffer.byteLength, 0)]));`;
  const runs: number[][] = range(1, 9).map(() =>
    JSON.parse(execFileSync(process.execPath, ["--input-type=module"], { input, encoding: "utf8" })),
  );
  const minified = transformSync(code, { minify: true, format: "esm" }).code;
  return [(minified.length / 1024).toFixed(1), median(runs.map(([time]) => time)).toFixed(1), runs[0][1] / 1024];
}

/** The whole example with its hash, as a bundler would ship it. */
function blsVerifier(): Cell[] {
  const bls = bls12_381.longSignatures;
  const secret = new Uint8Array(32).fill(1);
  const message = Uint8Array.of(1);
  const signature = bls.sign(bls.hash(message, "BLS_SIG_BLS12381G2_XMD:SHA-256_SSWU_RO_POP_"), secret).toBytes();
  const inputs = [signature, message, bls.getPublicKey(secret).toBytes()].map((bytes) => `Uint8Array.of(${bytes})`);
  const entryPoints = [fileURLToPath(new URL("../examples/bls/bls.ts", import.meta.url))];
  const [{ text }] = buildSync({ entryPoints, bundle: true, format: "esm", write: false }).outputFiles;
  return measure(text, `if (!verify(${inputs})) throw new Error("refused")`);
}

/** Each in a new process, once its imports have loaded. */
export async function firstVerifications(): Promise<Table> {
  const folder = mkdtempSync(join(tmpdir(), "powsmith-"));
  const noble = (path: string): string => JSON.stringify(import.meta.resolve(`@noble/${path}.js`));
  const rows: Cell[][] = [];
  for (const [curve, file, scheme] of [
    ["secp256k1", "secp256k1", "ecdsa(Point, sha256)"],
    ["p256", "nist", "ecdsa(Point, sha256)"],
    ["ed25519", "ed25519", "eddsa(Point, sha512)"],
  ]) {
    const path = join(folder, "point.mjs");
    writeFileSync(path, (await generate({ job: "point", curve }, { format: "esm" })).code);
    const signer = (await import(`@noble/curves/${file}.js`))[curve];
    const secret = new Uint8Array(32).fill(1);
    const message = Uint8Array.of(1);
    const inputs = [signer.sign(message, secret), message, signer.getPublicKey(secret)].map(
      (bytes) => `Uint8Array.of(${bytes})`,
    );
    const ours = `import { ecdsa } from ${noble("curves/abstract/weierstrass")}; import { eddsa } from ${noble("curves/abstract/edwards")};
      import { sha256, sha512 } from ${noble("hashes/sha2")}; import { Point } from "${pathToFileURL(path)}"; const scheme = ${scheme};`;
    const timeOf = (imports: string): number => {
      const input = `${imports} const started = performance.now();
        if (!scheme.verify(${inputs})) throw new Error("refused"); console.log(performance.now() - started);`;
      return Number(execFileSync(process.execPath, ["--input-type=module"], { input, encoding: "utf8" }));
    };
    const rounds = range(1, 21).map(() =>
      [ours, `import { ${curve} as scheme } from ${noble(`curves/${file}`)};`].map(timeOf),
    );
    rows.push([
      curve,
      median(rounds.map(([own]) => own)).toFixed(1),
      `${median(rounds.map(([own, theirs]) => theirs / own)).toFixed(2)}×`,
    ]);
  }
  rmSync(folder, { recursive: true });
  return { title: "A first verification, on the class", heading: ["", "ms", "noble"], rows };
}

export async function startUp(): Promise<Table> {
  const rows: Cell[][] = [];
  for (const [label, job, call] of JOBS)
    rows.push([label, ...measure((await generate(job, { name: "f", format: "esm" })).code, call)]);
  rows.push(["BLS verifier, with its hash", ...blsVerifier()]);
  return { title: "Size and first call", heading: ["", "minified, KB", "first call, ms", "kernel memory, KB"], rows };
}
