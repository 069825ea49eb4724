// The generator's own check, on templates with faults put in.
import { readdirSync } from "node:fs";
import { build } from "esbuild";
import { ts } from "ts-morph";
import { describe, expect, test } from "vitest";
import { parseModule } from "../src/compiler/questions.js";
import { GLOBALS } from "../src/emit/identifiers.js";
import { callsIn } from "../src/emit/provider.js";
import { generate, generateFile, generateProject } from "../src/index.js";
import plugin from "../src/plugin/index.js";
import { curveJobs, fieldJobs, otherJobs } from "./support/all-jobs";
import { scratch } from "./support/cli";
import { POINT_CLASSES } from "./support/curves";
import { withFault } from "./support/faults";
import { checked, draft, run } from "./support/modules";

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
  ["{{name}}", "{{nmae}}", 'line 8: "nmae" not defined'],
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

describe("what the emitter knows of JavaScript", () => {
  const everything = () => ({
    ...fieldJobs(1009),
    ...otherJobs(),
    ...curveJobs("bn254-g1"),
    G2: { job: "point", curve: "bn254-g2" },
  });

  test("is what the compiler finds: the globals, and the calls", async () => {
    const file = parseModule((await draft(everything())).code);
    const isOutside = (declaration) =>
      declaration.getSourceFile() !== file || /^declare /.test(declaration.getParent()?.getParent()?.getText() ?? "");
    const names = file
      .getDescendantsOfKind(ts.SyntaxKind.Identifier)
      .filter((name) => name.compilerNode.parent.name !== name.compilerNode);
    const globals = names
      .filter((name) => name.getSymbol()?.getDeclarations().some(isOutside))
      .map((name) => name.getText());
    expect([...new Set(globals)].sort()).toEqual([...GLOBALS].sort());

    for (const own of file.getFunctions()) {
      const callees = own.getDescendantsOfKind(ts.SyntaxKind.CallExpression).map(({ compilerNode }) => compilerNode);
      const bare = callees.filter((call) => !call.typeArguments).map((call) => call.expression.getText());
      expect([...callsIn(own.getBodyText())]).toEqual(
        expect.arrayContaining(bare.filter((name) => /^[a-z]\w*$/.test(name))),
      );
    }
  });

  test("leaves nothing that Babel's loose mode would get wrong", async () => {
    const file = parseModule((await draft({ ...everything(), g2: curveJobs("bn254-g2").times })).code);
    const { SpreadElement, AsteriskAsteriskToken, ForOfStatement, ArrayBindingPattern } = ts.SyntaxKind;
    const iterated = [
      ...file.getDescendantsOfKind(ForOfStatement).map((loop) => loop.getExpression()),
      ...file.getDescendantsOfKind(ArrayBindingPattern),
    ];
    const isArray = (node) => node.getType().isArray() || node.getType().isTuple();
    const risky = [SpreadElement, AsteriskAsteriskToken].flatMap((kind) => file.getDescendantsOfKind(kind));
    expect([...risky, ...iterated.filter((node) => !isArray(node))].map((node) => node.getParent().getText())).toEqual(
      [],
    );
  });

  test("lets a function have the name of any global", async () => {
    const { pkcs1, rsaKey } = otherJobs();
    const jobs = Object.fromEntries([...GLOBALS].map((name) => [name, { job: "sqrt", modulus: 1009 }]));
    const module = run((await checked({ ...jobs, Math: pkcs1, crypto: rsaKey, f: { ...INVERT, effort: null } })).code);
    expect([module.BigInt(4n) ** 2n % 1009n, module.Math(1n), module.crypto(1n)]).toEqual([4n, 1n, 1n]);
    expect(module.MathVerify).toBeTypeOf("function");
  });
});
