// The generator's own check, on templates with faults put in.
import { readdirSync } from "node:fs";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { generate, generateFile, generateProject } from "../../src/index.js";
import plugin from "../../src/plugin/index.js";
import { curveJobs, otherJobs } from "../support/all-jobs";
import { scratch } from "../support/cli";
import { POINT_CLASSES } from "../support/curves";
import { withFault } from "../support/faults";
import { checked, draft, run } from "../support/modules";

const INVERT = { job: "invert", modulus: 103 };
const WRONG_INVERSE = ["jobs/invert/by-division-steps", "return result;", "return result + 1n;"];

test("every entry point runs the trials, and writes nothing that fails them", async () => {
  const folder = scratch({ "powsmith.config.json": JSON.stringify({ outputs: { "f.ts": { f: INVERT } } }) });
  const config = folder.path("powsmith.config.json");
  const stdin = { contents: 'export * from "virtual:powsmith/f.ts";' };
  const entryPoints = [
    () => generate(INVERT),
    () => generateFile(INVERT, folder.path("g.ts")),
    () => generateProject({ config }),
    () => build({ stdin, bundle: true, write: false, logLevel: "silent", plugins: [plugin.esbuild({ config })] }),
  ];
  for (const entryPoint of entryPoints)
    await expect(withFault(...WRONG_INVERSE, entryPoint)).rejects.toThrow("given [ -1n ], it gave 103n, and not 102n");
  expect(readdirSync(folder.root)).toEqual(["powsmith.config.json"]);
});

test("a failed trial shows no value of a secret module", async () => {
  const job = { job: "pow", exponent: 77, modulus: 103, embedSecret: true };
  const failure = withFault("jobs/pow/fixed", "return ", "return 1n + ", () => generate(job));
  await expect(failure).rejects.toThrow(/^pow disagrees with an independent computation$/);
});

test.each([
  ["rsaKey", "support/random-unit", "return r;", "return 1n;"],
  ["pkcs1", "jobs/rsa/pkcs1", "return encoded ===", "return BigInt.asUintN(1016, encoded) ==="],
  ["pss", "jobs/rsa/pss", "encoded >> BigInt(encodedBits) !== 0n || ", ""],
  ["exchange", "routines/encodings/checked", "!{{test}}(P)", "{{test}}(P) === 2"],
  ["exchange", "routines/encodings/checked", "!isOnCurve(P)", "isOnCurve(P) === 2"],
])("the check of %s notices a fault in %s", async (name, ...fault) => {
  const jobs = { f: { ...otherJobs(), ...curveJobs("bls12-381-g1") }[name] };
  await expect(withFault(...fault, () => checked(jobs))).rejects.toThrow("disagrees");
});

test.each([
  ["{{exportFunction}}", "{{nmae}}", 'line 8: "nmae" not defined'],
  ["{{timing}}", "goes \\\n  on\n{{nmae}}", 'line 8: "nmae" not defined'],
  ["{{timing}}", "{{#if timming}}x{{/if}}", 'line 6: "timming" not defined'],
  ["{{timing}}", "{{#each field.nmae}}x{{/each}}", 'line 6: "nmae" not defined'],
  ["{{variableTime}}", '{{use "mdo"}}', "line 11: .*mdo"],
  ["{{/using}}", "{{/usign}}", "line 10: using doesn't match usign"],
])("a mistake in a template names its file and line: %s as %s", async (right, wrong, message) => {
  const failure = withFault(WRONG_INVERSE[0], right, wrong, () => generate(INVERT));
  await expect(failure).rejects.toThrow(new RegExp(`^templates/jobs/invert/by-division-steps.hbs, ${message}`));
});

test("a name that a user's template tests, and that its data lacks, gets a warning", async () => {
  const text =
    "{{#each functions}}\n{{#if isCurv}}a{{/if}}{{#each instructions as |i|}}{{#if times}}{{i.times}}{{/if}}{{/each}}{{/each}}";
  const warnings = [];
  const job = { job: "pow", exponent: 8, template: scratch({ "own.hbs": text }).path("own.hbs") };
  expect((await generate(job, { onWarning: (warning) => warnings.push(warning) })).code).toBe("3");
  expect(warnings).toEqual([expect.stringMatching(/own.hbs: line 2: "isCurv" is not defined/)]);
});

test("formulas with different cube roots share a file", async () => {
  const { check, timesInSubgroup } = curveJobs("bls12-381-g1");
  const { BASE } = POINT_CLASSES["bls12-381-g1"];
  for (const jobs of [
    { check, timesInSubgroup },
    { timesInSubgroup, check },
  ]) {
    const module = run((await draft(jobs)).code);
    expect([module.check(BASE), module.timesInSubgroup(BASE, 3n ** 150n).equals(BASE.multiply(3n ** 150n))]).toEqual([
      true,
      true,
    ]);
  }
});
