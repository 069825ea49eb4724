// Node 20 has no wide arithmetic, so these run each wide kernel lowered. test/runtimes.mjs runs the real thing.
import { pow } from "@noble/curves/abstract/modular.js";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { x25519 } from "@noble/curves/ed25519.js";
import { expect, test } from "vitest";
import { runTrials } from "../../src/check/run.js";
import { assembleWide } from "../../src/kernel/assembler.js";
import { lowerWide } from "../../src/kernel/wide/lower.js";
import { trialsOf, writeSource } from "../../src/project/build.js";
import { toCommonJs } from "../support/commonjs";
import { POINT_CLASSES } from "../support/curves";
import { draft, prepare, run } from "../support/modules";
import { ofBits, sample, toBytes } from "../support/oracles";

/** The module with its wide kernels lowered, and its plain ones spoilt, so that only the former can answer. */
async function onWideKernels(job) {
  const { text, wideKernels } = await writeSource(
    ...(await prepare({ f: { effort: null, ...job, wide: true, fallback: false } })),
  );
  const lowered = new Map(
    wideKernels.map((own) => [own.bytes, own.lowered].map((bytes) => Buffer.from(bytes).toString("base64"))),
  );
  return run(text.replace(/AGFzbQ[^"]+/g, (kernel) => lowered.get(kernel) ?? ""));
}

test("the stand-ins compute what the wide instructions are specified to", async () => {
  const exportOf = (name, count) =>
    `(func (export "${name}") (param ${"i64 ".repeat(count)}) (result i64 i64)
      (i64.${name} ${Array.from({ length: count }, (_, i) => `(local.get ${i})`).join(" ")}))`;
  const fields = [exportOf("mul_wide_s", 2), exportOf("mul_wide_u", 2), exportOf("add128", 4), exportOf("sub128", 4)];
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(await assembleWide(lowerWide(fields))));
  const halves = (x) => [x, x >> 64n].map((half) => BigInt.asIntN(64, half));
  const words = [
    0n,
    1n,
    2n ** 32n - 1n,
    2n ** 32n,
    2n ** 63n - 1n,
    2n ** 63n,
    2n ** 64n - 1n,
    ...sample(ofBits(64), 6),
  ];
  for (const [a, b] of words.flatMap((own) => words.map((other) => [own, other]))) {
    const [x, y] = [a + (b << 64n), b + (a << 64n)];
    expect(exports.mul_wide_u(a, b)).toEqual(halves(a * b));
    expect(exports.mul_wide_s(a, b)).toEqual(halves(BigInt.asIntN(64, a) * BigInt.asIntN(64, b)));
    expect(exports.add128(...halves(x), ...halves(y))).toEqual(halves(x + y));
    expect(exports.sub128(...halves(x), ...halves(y))).toEqual(halves(x - y));
  }
});

const extremes = (m) => [0n, 1n, m - 1n, m - 2n, m >> 1n, m / 3n];
const moduliOf = (bits) => [2n ** BigInt(bits) - 1n, 2n ** BigInt(bits - 1) + 1n, sample(ofBits(bits), 1)[0] | 1n];

test.each([129, 224, 255, 448, 449, 576, 769, 1024, 2049])("powers modulo %i bits", async (bits) => {
  for (const modulus of moduliOf(bits).filter((m) => m >> 128n > 0n)) {
    const { f } = await onWideKernels({ job: "pow", exponent: 1023, modulus });
    expect(extremes(modulus).map(f)).toEqual(extremes(modulus).map((x) => pow(x, 1023n, modulus)));
  }
});

test("a modulus that comes at run time, on each side of each size", async () => {
  const { f } = await onWideKernels({ job: "pow", modulusBits: 2100 });
  const sizes = [129, 256, 257, 384, 385, 2048, 512, 513, 1930, 1931, 2049, 2100, 768];
  for (const m of sizes.flatMap(moduliOf).filter((own) => own >> 128n > 0n)) {
    for (const x of [m - 1n, m / 3n]) expect(f(x, 0xfedcban, m)).toBe(pow(x, 0xfedcban, m));
  }
});

test.each(["secp256k1", "p256", "p521", "ed25519", "bn254-g2"])("multiples on %s", async (curve) => {
  const { f } = await onWideKernels({ job: "mul", curve });
  const { BASE, Fn } = POINT_CLASSES[curve];
  for (const k of [1n, Fn.ORDER - 1n, Fn.ORDER / 3n]) expect(f(BASE, k).equals(BASE.multiply(k))).toBe(true);
});

test("a ladder, whose constant overflows a limb, and a pairing", async () => {
  const secret = toBytes(3n ** 160n, 32);
  const peer = x25519.getPublicKey(toBytes(5n, 32));
  const { fBytes } = await onWideKernels({ job: "dh", curve: "x25519" });
  expect([...fBytes(secret, peer)]).toEqual([...x25519.getSharedSecret(secret, peer)]);
  const pair = [bls12_381.G1.Point.BASE.double(), bls12_381.G2.Point.BASE];
  const { f } = await onWideKernels({ job: "pairing", curve: "bls12-381" });
  expect(f([{ g1: pair[0].toAffine(), g2: pair[1].toAffine() }])).toEqual(bls12_381.pairing(...pair));
});

test("an engine that refuses the wide kernel is asked once, and takes the plain one", async () => {
  let attempts = 0;
  const Module = new Proxy(WebAssembly.Module, { construct: (own, [bytes]) => ++attempts && new own(bytes) });
  const job = { job: "pow", exponent: 1023, modulus: "3^200", wide: true, fallback: false, effort: null };
  const { f } = run((await draft({ f: job })).code, { Module, Instance: WebAssembly.Instance });
  expect([f(2n), f(5n)]).toEqual([2n, 5n].map((x) => pow(x, 1023n, 3n ** 200n)));
  expect(attempts).toBe(
    WebAssembly.validate(await assembleWide(["(func (result i64 i64) (i64.mul_wide_u (i64.const 0) (i64.const 0)))"]))
      ? 1
      : 2,
  );
});

test("the check notices a wrong wide kernel", async () => {
  const job = { job: "pow", exponent: 1023, wide: true, effort: null };
  const [module, chains] = await prepare({ f: { ...job, modulus: "3^200" } });
  const { text, wideKernels, ...source } = await writeSource(module, chains);
  const other = await writeSource(...(await prepare({ f: { ...job, modulus: "3^200 + 2" } })));
  const subject = { ...source, ...trialsOf(module), commonJs: toCommonJs(text) };
  const wrong = [{ ...wideKernels[0], lowered: other.wideKernels[0].lowered }];
  runTrials({ ...subject, wideKernels });
  expect(() => runTrials({ ...subject, wideKernels: wrong })).toThrow("on its wide kernel");
});

test.each([
  [{ job: "pow", exponent: 1023, modulus: "2^127 - 1" }, "only 127 bits"],
  [{ job: "invert", modulus: "p256.n" }, "multiplies no residues"],
])("where it would gain nothing, it is left out: %o", async (job, cause) => {
  const [module, chains] = await prepare({ f: { ...job, wide: true, effort: null } });
  const warnings = [];
  const { wideKernels } = await writeSource({ ...module, warn: (text) => warnings.push(text) }, chains);
  expect([wideKernels, warnings]).toEqual([[], [expect.stringContaining(cause)]]);
});
