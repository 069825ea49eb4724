// The patch on the checkout's own copies of noble. test/hosts/ runs it under Node's hooks and in bundlers.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";
import { describe, expect, onTestFinished, test } from "vitest";
import { verdictOn } from "../../src/noble/check.js";
import { findInstalled } from "../../src/noble/copies.js";
import { readWanted } from "../../src/noble/job.js";
import { Loader } from "../../src/noble/loader.js";
import { PLACES } from "../../src/noble/places.js";
import { fileHost } from "../../src/project/host.js";
import { installUsers, patchedNoble } from "../support/apps";
import { inCheckout, scratch } from "../support/cli";
import { draft, run } from "../support/modules";
import { probe } from "../support/noble-probe.mjs";

const ALL = { curves: ["secp256k1", "ed25519", "p256"], secrets: true };
const ONE = { curves: ["secp256k1"] };

const texts = new Map();
async function arithmeticFor(options) {
  if (!texts.has(options)) texts.set(options, (await draft({ f: { job: "patch-noble", ...options } })).code);
  return run(texts.get(options));
}

function counting() {
  globalThis.powsmithCounts = {};
  onTestFinished(() => delete globalThis.powsmithCounts);
  return globalThis.powsmithCounts;
}

test.each(["@noble/curves", "noble-curves-1"])("%s gives the same results and errors patched", async (name) => {
  const curvesOf = (loader) =>
    Object.assign({}, ...["secp256k1", "ed25519", "nist"].map((file) => loader.load(`${file}.js`)));
  const plain = probe(curvesOf(new Loader(inCheckout(`node_modules/${name}`))), { calls: 0 });
  const counts = counting();
  const patched = probe(curvesOf(patchedNoble(name, ALL, await arithmeticFor(ALL))), { calls: 0 });
  expect(patched.outcomes).toEqual(plain.outcomes);
  const work = ALL.curves.flatMap((curve) =>
    ["multiplyUnsafe", "multiply", "invert", "sqrt"].map((kind) => `${curve} ${kind}`),
  );
  expect(Object.keys(counts).sort()).toEqual(
    [
      ...work,
      "secp256k1 mulAddUnsafe",
      "p256 mulAddUnsafe",
      "secp256k1 public invert",
      "p256 public invert",
      "ed25519 isTorsionFree",
      "ed25519 clearCofactor",
    ].sort(),
  );
});

test("a curve that looks like a patched one stays with noble", async () => {
  const noble = patchedNoble("@noble/curves", ONE, await arithmeticFor(ONE));
  const { Point } = noble.load("secp256k1.js").secp256k1;
  // y^2 = x^3 + 7 u^6 is the same group in other coordinates.
  const { p, Gx, Gy } = Point.CURVE();
  const scaled = (x, y) => ({ x: (4n * x) % p, y: (8n * y) % p });
  const G = scaled(Gx, Gy);
  const Other = noble.load("abstract/weierstrass.js").weierstrass({ ...Point.CURVE(), b: 7n * 64n, Gx: G.x, Gy: G.y });
  const counts = counting();
  const product = Other.BASE.double().multiplyUnsafe(77n).toAffine();
  expect(counts).toEqual({});
  const { x, y } = Point.BASE.multiplyUnsafe(154n);
  expect([product, counts]).toEqual([scaled(x, y), { "secp256k1 multiplyUnsafe": 1 }]);
});

describe("a copy that is not as expected", () => {
  async function verdictAfter(file, change) {
    const folder = scratch();
    const [copy] = installUsers(folder, ["2.5.1"]);
    writeFileSync(`${copy}/${file}`, change(readFileSync(`${copy}/${file}`, "utf8")));
    const [found] = findInstalled(folder.root).copies;
    return verdictOn(found, readWanted(ONE, fileHost(".")), await arithmeticFor(ONE));
  }
  const inClass = (old, changed) => verdictAfter("abstract/weierstrass.js", (text) => text.replace(old, changed));

  test.each([
    ["a wrong multiple", "if (sc === _1n)", "if (sc === _2n || sc === _1n)", /behaves differently.*G by 2/],
    ["a new refusal", "if (sc === _1n)", "if (sc > 99n) throw new Error('no'); if (sc === _1n)", /behaves differently/],
    ["other names", /(?<![.\w])CURVE\b(?!\()/g, "PARAMETERS", /CURVE is not defined/],
    [
      "a secret on the public way",
      "const { p, f } = wnaf.mulSecret(",
      "this.multiplyUnsafe(scalar); $&",
      /its multiply would hand a secret/,
    ],
    ["no line breaks", /.*/s, (text) => transformSync(text, { minify: true }).code, /it is minified/],
  ])("with %s is refused", async (_, old, changed, cause) => {
    expect((await inClass(old, changed)).refusal).toMatch(cause);
  });

  test.each([
    [["mulAddUnsafe"], /mulAddUnsafe(?=\((?:a|u1),)/g, "jointMultiple"],
    [["point decoding"], /pointFromBytes/g, "readPoint"],
    [["multiplyUnsafe", "mulAddUnsafe"], "constructor(X, Y, Z) {", "constructor(...all) { const [X, Y, Z] = all;"],
  ])("has %s named as not found", async (places, old, changed) => {
    const { missing, patched } = await inClass(old, changed);
    expect(missing).toEqual(places.map((place) => [place, "secp256k1"]));
    expect(patched).toContainEqual(["lift_x", "secp256k1"]);
  });
});

test("the command says what it patched, checks equal copies once, and writes a file that can be reviewed", async () => {
  const folder = scratch();
  const [copy] = installUsers(folder, ["2.5.1"]);
  installUsers({ ...folder, path: (name) => folder.path(`node_modules/app/${name}`) }, ["2.5.1"]);
  const command = ["patch-noble", "--curves", "secp256k1", "--wat", "-o", "fast.mjs"];
  const { status, stderr } = await folder.cli(...command);
  expect([status, stderr.match(/^checked .*/gm)]).toEqual([0, ["checked 2.5.1 (1 of 1)"]]);
  expect(
    stderr.match(/^ {2}places: multiplyUnsafe, mulAddUnsafe, point decoding, lift_x, verifying's inverse$/gm),
  ).toHaveLength(2);
  expect(await folder.cli(...command, "--check")).toMatchObject({
    status: 0,
    stderr: expect.not.stringMatching(/check|generating/),
  });
  expect(readdirSync(folder.root)).toContain("fast.mjs.field.wat");

  const text = folder.read("fast.mjs");
  const [, arithmetic] = text.split("// The rest is the arithmetic.");
  expect(arithmetic).not.toMatch(/Edwards|Fp2|\bc1\b| --[a-z]/);
  expect(arithmetic).toMatch(/^ \* `double`: /m);
  const lines = readFileSync(`${copy}/abstract/weierstrass.js`, "utf8").split("\n");
  const [, line] = /place: "mulAddUnsafe",\s+line: (\d+),\s+before: "mulAddUnsafe\(a, other, b\) \{"/.exec(text);
  expect(lines[line - 1].trim()).toBe("mulAddUnsafe(a, other, b) {");

  writeFileSync(`${copy}/abstract/weierstrass.js`, lines.join("\n").replaceAll("pointFromBytes", "readPoint"));
  expect(await folder.cli("patch-noble", "--curves", "secp256k1", "--check")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("expected and not found: point decoding"),
  });
});

test("a future layout is left as it is; no copy, no copy with the curve, or a ladder without secrets is an error", async () => {
  const command = ["patch-noble", "--curves", "secp256k1,sm2", "-o", "fast.mjs"];
  expect(await scratch().cli(...command)).toMatchObject({ status: 2, stderr: expect.stringContaining("no copy of") });
  const folder = scratch();
  installUsers(folder, ["2.5.1"]);
  expect(await folder.cli(...command.with(2, "x25519"))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^[^\n]*needs --secrets/),
  });
  expect(await folder.cli(...command)).toMatchObject({ status: 2, stderr: expect.stringContaining("has sm2") });
  const future = { folder: scratch().root, version: "9.0.0" };
  expect(verdictOn(future, readWanted(ONE, fileHost(".")), {}).refusal).toContain("not laid out");
});

test("the manual lists the table's places", () => {
  const rows = PLACES.map(({ name, moves, secrets }) =>
    `| ${name} | ${moves} | ${secrets ? "yes" : ""} |`.replace("|  |", "| |"),
  );
  expect(readFileSync(inCheckout("docs/patch.md"), "utf8")).toContain(`\n${rows.join("\n")}\n\n`);
});
