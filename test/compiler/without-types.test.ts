// JavaScript output is the TypeScript with its types cut out. esbuild is the judge of what that should mean.
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { answer } from "../../src/compiler/questions.js";
import { generate } from "../../src/index.js";
import { curveJobs, fieldJobs, otherJobs } from "../support/all-jobs";
import { draft } from "../support/modules";

const compact = (code, loader) =>
  transformSync(code, {
    loader,
    minifyWhitespace: true,
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  }).code;

test("every job's JavaScript means what its TypeScript does, and needs only ES2020", async () => {
  const { Point, sumOfMany, pair, map } = curveJobs("bls12-381-g1");
  const jobs = [{ ...fieldJobs(1009), ...otherJobs() }, curveJobs("ed25519"), { Point, sumOfMany, pair, map }];
  for (const functions of jobs) {
    const { code } = await draft(functions);
    const javaScript = answer({ kind: "esm", source: code });
    expect(compact(javaScript, "js")).toBe(compact(code, "ts"));
    expect(transformSync(javaScript, { target: "es2020" }).code).toBe(transformSync(javaScript).code);
  }
});

test.each(["esm", "cjs"])("%s keeps the blank lines, the comments and the indentation", async (format) => {
  const job = { job: "pow", exponent: 23, modulus: 1009, backend: "wasm" };
  const [typed, { code }] = await Promise.all([generate(job), generate(job, { format })]);
  const kept = typed.code.match(/^ {2}(?:sqr|mul)\(r\d.*$/gm);
  expect(kept.length).toBeGreaterThan(4);
  for (const line of kept) expect(code).toContain(`\n${line}\n`);
  expect(code).not.toMatch(/^\}\n[^\n]|\n\n\n/m);
});
