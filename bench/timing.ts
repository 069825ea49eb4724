// Looks for a secret in a function's time, as dudect does (Reparaz, Balasch and Verbauwhede, 2017). Calls with one
// fixed secret are shuffled among calls with random ones, and Welch's t compares the two classes' times.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { generate, type Job } from "../dist/index.js";
import { BUN } from "./commit.js";
import { type Cell, showScore, type Table } from "./table.js";

const ENGINES: Readonly<Record<string, string>> = { Node: process.execPath, Bun: BUN };

/** A label, a job, and the name of the call in `timing-probe.mjs`, with "bytes" for a secret in that form. */
type Subject = readonly [string, Job, string];

const SUBJECTS: readonly Subject[] = [
  ...["secp256k1", "p256", "x25519"].flatMap((curve): Subject[] => [
    [`dh, public key, ${curve}`, { job: "dh", curve }, "publicKey"],
    [`dh, shared secret, ${curve}`, { job: "dh", curve }, "shared"],
  ]),
  ...["secp256k1", "p256", "ed25519", "x25519"].flatMap((curve): Subject[] => [
    [`mul, ${curve}`, { job: "mul", curve }, curve === "x25519" ? "ladder" : "multiple"],
    [`mul --base G, ${curve}`, { job: "mul", curve, base: "G" }, "ofBase"],
  ]),
  ["pow, 256-bit modulus", { job: "pow", modulus: "p256.p" }, "power"],
  ["pow, 1536-bit modulus", { job: "pow", modulus: "modp1536.p", bits: 256 }, "power"],
  ["pow --base 2, 1536-bit modulus", { job: "pow", modulus: "modp1536.p", bits: 256, base: 2 }, "ofBase"],
  ["pow --modulus-bits 256", { job: "pow", modulusBits: 256 }, "anyModulusPower"],
  ["mul, as bytes, p256", { job: "mul", curve: "p256" }, "multiple bytes"],
  ["mul --base G, as bytes, secp256k1", { job: "mul", curve: "secp256k1", base: "G" }, "ofBase bytes"],
  ["pow, as bytes, 256-bit modulus", { job: "pow", modulus: "p256.p" }, "power bytes"],
  ["pow --modulus-bits 256, as bytes", { job: "pow", modulusBits: 256 }, "anyModulusPower bytes"],
  ["multi-pow, as bytes, 256-bit modulus", { job: "multi-pow", modulus: "p256.p" }, "product bytes"],
  ["multi-pow, fWith, as bytes", { job: "multi-pow", modulus: "p256.p" }, "tables bytes"],
  ["invert --modulus-bits 256", { job: "invert", modulusBits: 256 }, "inverse"],
  ["rsa --private, three fixed keys of 512 bits", { job: "rsa", modulusBits: 512, private: true }, "key"],
  ...["secp256k1", "ed25519"].flatMap((curve): Subject[] => [
    [`point, BASE.multiply, ${curve}`, { job: "point", curve }, "classBase"],
    [`point, multiply, ${curve}`, { job: "point", curve }, "classPoint"],
  ]),
  [
    "control: mul --base G --variable-time, p256",
    { job: "mul", curve: "p256", base: "G", variableTime: true },
    "ofBase",
  ],
];

export async function timing(): Promise<Table[]> {
  const folder = mkdtempSync(join(tmpdir(), "powsmith-"));
  const probe = fileURLToPath(new URL("timing-probe.mjs", import.meta.url));
  const rows: Cell[][] = [];
  for (const [label, job, call] of SUBJECTS) {
    const module = join(folder, "f.mjs");
    writeFileSync(module, (await generate(job, { name: "f", format: "esm" })).code);
    const scores: number[] = Object.values(ENGINES).flatMap((engine) =>
      JSON.parse(
        execFileSync(engine, [probe, module, call, String("curve" in job && job.curve)], { encoding: "utf8" }),
      ),
    );
    rows.push([label, ...scores.map(showScore)]);
    console.error(rows[rows.length - 1].join("  "));
  }
  rmSync(folder, { recursive: true });
  const heading = Object.keys(ENGINES).flatMap((engine) =>
    ["short", "sparse", "fixed"].map((kind) => `${engine}, ${kind}`),
  );
  return [{ title: "Welch's |t| against random secrets", heading: ["", ...heading], rows }];
}
