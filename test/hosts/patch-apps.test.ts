// One patch with every kind of place, on other people's packages and on the copies of noble that they bring.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { findInstalled } from "../../src/noble/copies.js";
import { APPS, NODE_22, runNode } from "../support/apps";
import { inCheckout } from "../support/cli";

const CURVES = "secp256k1,ed25519,stark,bls12-381,bn254,x25519,x448";

const folder = mkdtempSync(join(tmpdir(), "powsmith-"));
const FAST = ["--import", join(folder, "fast.mjs")];
let report = "";

beforeAll(async () => {
  const words = ["patch-noble", "--curves", CURVES, "--secrets", "-o", FAST[1]];
  report = (await runNode(APPS, process.execPath, inCheckout("dist/cli/bin.js"), ...words)).stderr;
}, 300_000);
afterAll(() => rmSync(folder, { recursive: true }));

/** Runs a module in .ci/apps that prints JSON. In it, `loaderOf(version)` loads the files of that copy. */
async function printedBy(script, flags) {
  const folders = Object.fromEntries(findInstalled(APPS).copies.map(({ version, folder }) => [version, folder]));
  const opening = `
    import { createRequire } from "node:module";
    const loaderOf = (version) => (file) => createRequire(import.meta.url)(${JSON.stringify(folders)}[version] + "/" + file + ".js");`;
  const words = ["--no-deprecation", ...flags, "--input-type=module", "-e", opening + script];
  const { stdout, stderr } = await runNode(APPS, NODE_22, ...words);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}
const plainAndPatched = (script) => Promise.all([[], FAST].map((flags) => printedBy(script, flags)));

test("the report has each place of each copy, an old version's wrong results, and what is out of reach", () => {
  expect(report).not.toMatch(/not found|left as it is/i);
  expect(report).toMatch(/1\.2\.0 in .*\n.*\n.*is wrong.*verifiers may disagree \(ed25519\)/);
  expect(report).toMatch(/1\.9\.1 in .*\n.*\n.*is wrong.*BASE.multiplyUnsafe.*after its precompute/);
  expect(report.match(/^out of reach.*/gm)).toEqual([expect.stringMatching(/: elliptic$/)]);
});

test.each(["1.2.0", "1.9.7", "2.0.1", "2.5.1"])("%s has the same protocols, results and errors", async (version) => {
  const [plain, patched] = await plainAndPatched(`
    import { probeProtocols } from ${JSON.stringify(inCheckout("test/support/noble-protocols.mjs"))};
    console.log(JSON.stringify(probeProtocols(loaderOf("${version}"))));`);
  expect(patched.outcomes).toEqual(plain.outcomes);
  expect(plain.outcomes.filter((outcome) => !/Error/.test(outcome)).length).toBeGreaterThan(35);
  expect(patched.inLoop.join()).not.toContain("pairing");
  const inGroups = (kinds) => kinds.flatMap((kind) => [`bls12-381-g1 ${kind}`, `bls12-381-g2 ${kind}`]);
  const always = [
    "bls12-381 pairing",
    "x25519 ladder",
    "x448 ladder",
    ...inGroups(["hashToCurve", "isTorsionFree", "clearCofactor"]),
  ];
  const later = version < "1.6" ? [] : ["bn254 pairing", ...inGroups(["pippenger"])];
  expect(patched.counted).toEqual(expect.arrayContaining([...always, ...later]));
});

test("where an old version gives a wrong multiple, the patch gives the right one", async () => {
  const script = `
    const [old, latest] = ["1.9.1", "2.5.1"].map((version) => loaderOf(version)("secp256k1").secp256k1), k = 3n ** 160n;
    const ofOrderFour = loaderOf("1.2.0")("ed25519").ed25519.ExtendedPoint.fromHex("00".repeat(32));
    const isRight = old.ProjectivePoint.BASE.multiplyUnsafe(k).x === latest.Point.BASE.multiply(k).x;
    console.log(JSON.stringify([isRight, !ofOrderFour.isTorsionFree()]));`;
  expect(await plainAndPatched(script)).toEqual([
    [false, false],
    [true, true],
  ]);
});

test("each application's task gives the same result on a kernel, with no edit", async () => {
  const [plain, patched] = await plainAndPatched(`
    const outcomes = [];
    for (const file of ["./tasks.mjs", "./more-tasks.mjs"])
      for (const { name, inputOf, run } of (await import(file)).TASKS) {
        const input = await inputOf(1);
        const counts = (globalThis.powsmithCounts = {});
        outcomes.push({ name, result: await run(input), work: Object.keys(counts).join() });
      }
    console.log(JSON.stringify(outcomes, (_, value) => (typeof value === "bigint" ? String(value) : value)));`);
  expect(patched).toEqual(plain.map((outcome) => ({ ...outcome, work: expect.stringMatching(/./) })));
  expect(patched.filter(({ result }) => result === true)).toHaveLength(10);
  const workOf = (part) => patched.find(({ name }) => name.includes(part)).work;
  expect([workOf("BN254"), workOf("ecrecover"), workOf("starknet"), workOf("Noise")]).toEqual(
    ["bn254 pairing", "secp256k1 public invert", "stark mulAddUnsafe", "x25519 ladder"].map((work) =>
      expect.stringContaining(work),
    ),
  );
});
