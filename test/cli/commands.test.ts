import { readdirSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { expect, test } from "vitest";
import { generateFile } from "../../src/index.js";
import { scratch } from "../support/cli";
import { run } from "../support/modules";
import { power, replaySteps } from "../support/oracles";

const P = 2n ** 255n - 19n;

test("JavaScript comes with declarations", async () => {
  const folder = scratch();
  for (const out of ["a.mjs", "a.cjs", "a.js"])
    await generateFile({ job: "pow", exponent: 65_537, modulus: P }, folder.path(out));
  expect(readdirSync(folder.root).sort()).toEqual(["a.cjs", "a.d.cts", "a.d.mts", "a.d.ts", "a.js", "a.mjs"]);
  expect(folder.read("a.d.mts")).toContain("export declare function pow(x: bigint): bigint;");
  expect(folder.read("a.mjs")).not.toContain(folder.root);
  for (const out of ["a.mjs", "a.cjs"])
    expect(createRequire(import.meta.url)(folder.path(out)).pow(3n)).toBe(power(3n, 65_537n, P));
});

test("a negative scalar is a value, not a flag", async () => {
  const { stdout } = await scratch().cli("mul", "-0x11", "--curve", "SECP256K1", "--backend", "generic");
  const point = secp256k1.Point.BASE;
  expect(run(stdout).mul(point).equals(point.multiply(17n).negate())).toBe(true);
});

test("chain prints JSON, with no digit of a long exponent lost", async () => {
  const chain = JSON.parse(
    (await scratch().cli("chain", "0xffffffffffffffffff1", "--format", "json", "--effort", "fast")).stdout,
  );
  expect([chain.exponent, replaySteps(chain.steps)]).toEqual(["0xffffffffffffffffff1", 0xffffffffffffffffff1n]);
});

test("help and the version", async () => {
  expect(await scratch().cli("pow", "--help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("--square-cost"),
  });
  expect((await scratch().cli("--version")).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test.each([
  [["chian", "5"], /did you mean "chain"/],
  [["pow"], /exponent is missing/],
  [["pow", "3", "--modulos", "7"], /did you mean "--modulus"/],
  [["pow", "3", "--modulus", "7", "--modulus", "9"], /more than once/],
  [["pow", "2^8", "-", "1"], /put quotes around/],
  [["pow", "3", "-o", "a.py"], /name the output .ts/],
  [["invert", "p256.p"], /put --modulus before it/],
  [["mul", "5", "p256"], /put --curve before it/],
  [["pow", "3", "--output", "x.ts"], /did you mean "--out"/],
  [["pow", "3", "--template", "rus"], /did you mean "rust"/],
  [["chain", "9^9^9^9"], /limit/],
])("%j exits 2 with one line", async (words, message) => {
  const folder = scratch();
  const { status, stdout, stderr } = await folder.cli(...words);
  expect([status, stdout, stderr.trimEnd().split("\n").length, readdirSync(folder.root)]).toEqual([2, "", 1, []]);
  expect(stderr).toMatch(message);
});

test("someone else's file is kept unless forced", async () => {
  const folder = scratch({ "mine.d.ts": "// mine\n" });
  const job = { job: "pow", exponent: 3 };
  await expect(generateFile(job, folder.path("mine.js"))).rejects.toThrow(/powsmith did not write it/);
  expect(readdirSync(folder.root)).toEqual(["mine.d.ts"]);
  await generateFile(job, folder.path("mine.js"), { force: true });
  expect(folder.read("mine.d.ts")).toContain("pow(");
});

test("a secret exponent reaches only its own file", async () => {
  const folder = scratch();
  const secret = "0x5ec2e7abcdef123457";
  const result = await folder.cli(
    "pow",
    secret,
    "--modulus",
    "p256.p",
    "--embed-secret",
    "--effort",
    "fast",
    "-o",
    "s.ts",
  );
  expect(statSync(folder.path("s.ts")).mode & 0o777).toBe(0o600);
  expect(folder.read("s.ts").split("\n\n")[0]).toMatch(/<secret>.*\n\/\/ SECRET/);
  expect(result.stderr).not.toMatch(/squarings/);
  const mistakes = [];
  for (const words of [[`${secret}z`], [secret.slice(2)], ["3", secret]])
    mistakes.push(await folder.cli("pow", ...words, "--embed-secret"));
  expect(mistakes.map(({ status }) => status)).toEqual([2, 2, 2]);
  for (const { stdout, stderr } of [result, ...mistakes]) expect(stdout + stderr).not.toContain("5ec2e7");
});

test("help shows defaults, and only the backends that a command takes", async () => {
  const help = async (command) => (await scratch().cli(command, "--help")).stdout.replace(/\s+/g, " ");
  expect(await help("sqrt")).toMatch(/Defaults to auto, the faster one\. One of: auto, wasm, bigint\./);
  expect(await help("mul")).toMatch(/bigint, generic\..*--no-fallback/);
});

test.each([
  [["pow", "3", "-o", "x.js"], /x\.js is an ES module, but its package\.json/],
  [["pow", "3", "--template", "Rust", "-o", "y.ts"], /template rust, whose files end in \.rs/],
  [
    ["clear-cofactor", "--curve", "bls12-381-g2", "--template", "rust", "--method", "window"],
    /a template has no endomorphism/,
  ],
  [
    ["mul", "3^160", "--curve", "secp256k1", "--backend", "generic", "--method", "window"],
    /generic backend has no endomorphism/,
  ],
])("%j succeeds with a warning", async (words, warning) => {
  expect(await scratch({ "package.json": "{}" }).cli(...words)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(warning),
  });
});

test("the library's errors name keys, not flags", async () => {
  const folder = scratch({ "mine.ts": "// mine", go: "{{ range .Program.Instructions }}{{ end }}" });
  await expect(generateFile({ job: "pow", exponent: 3 }, folder.path("mine.ts"))).rejects.toThrow(
    /use `force` to replace/,
  );
  await expect(
    generateFile({ job: "pow", exponent: 3, template: folder.path("go") }, folder.path("a.go")),
  ).rejects.toThrow(/this is a Go template; ours are Handlebars/);
});
