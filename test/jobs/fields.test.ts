import { Field } from "@noble/curves/abstract/modular.js";
import { weierstrass } from "@noble/curves/abstract/weierstrass.js";
import { p256 } from "@noble/curves/nist.js";
import { expect, test } from "vitest";
import { evaluate, generate } from "../../src/index.js";
import { bothWays, checked, run } from "../support/modules";
import { ofBits, power, residue, sample } from "../support/oracles";

const jobsFor = (modulus, options) =>
  Object.fromEntries(["invert", "sqrt", "legendre"].map((job) => [job, { job, modulus, ...options }]));

function expectField({ invert, sqrt, legendre }, p, x) {
  const symbol = power(x, p >> 1n, p);
  expect(legendre(x)).toBe(symbol > 1n ? -1 : Number(symbol));
  if (symbol === 0n) expect(() => invert(x)).toThrow(RangeError);
  else expect(invert(x)).toBe(Field(p).inv(residue(x, p)));
  if (symbol > 1n) return expect(() => sqrt(x)).toThrow(RangeError);
  const root = sqrt(x);
  expect([root, (root * root) % p]).toEqual([residue(root, p), residue(x, p)]);
}

// Every 2-adicity from 1 to 8.
test.each([3n, 5n, 7n, 13n, 17n, 41n, 97n, 103n, 193n, 257n, 641n])("every value modulo %i", async (p) => {
  for (const backend of ["wasm", "bigint"]) {
    for (const module of await bothWays(jobsFor(p, { backend }))) {
      for (let x = -2n; x <= p + 1n; x++) expectField(module, p, x);
    }
  }
});

test.each([
  "2^31 - 2^27 + 1",
  "2^64 - 2^32 + 1",
  "p224.p",
  "ed25519.p",
  "secp256k1.p",
  "bls12_381.r",
  "bn254.r",
  "2^251 + 17 * 2^192 + 1",
  "bls12_381.p",
])("random values modulo %s", async (modulus) => {
  const p = evaluate(modulus);
  const values = [0n, 1n, -1n, p, ...sample(ofBits(400), 8).flatMap((x) => [x, x * x])];
  for (const module of await bothWays(jobsFor(p, { method: "window" })))
    for (const x of values) expectField(module, p, x);
});

test("each kind of job passes the generator's own checks, modulo 2 too", async () => {
  const moduli = [2n, 5n, 17n, evaluate("p224.p"), evaluate("ed25519.p")];
  const jobs = moduli.flatMap((modulus) => [
    ...["invert", "sqrt", ...(modulus > 2n ? ["legendre"] : [])].map((job) => ({ job, modulus })),
    { job: "root", degree: 7, modulus },
  ]);
  const module = await checked(
    Object.fromEntries(jobs.map((job, index) => [`${job.job}${index}`, { ...job, method: "window" }])),
  );
  const { invert0, sqrt1, root2 } = run(module.code);
  expect([invert0(3n), sqrt1(3n), sqrt1(2n), root2(2n)]).toEqual([1n, 1n, 0n, 0n]);
});

test("roots undo powers", async () => {
  for (const [degree, p] of [
    [5n, evaluate("bn254.r")],
    [7n, evaluate("2^64 - 2^32 + 1")],
    [3n, 101n],
    [1n, 7n],
  ]) {
    for (const { f } of await bothWays({ f: { job: "root", degree, modulus: p } })) {
      for (const x of [0n, -1n, ...sample(ofBits(300), 5)]) expect(power(f(x), degree, p)).toBe(residue(x, p));
    }
  }
});

test("sqrt fits noble's hook", async () => {
  const [{ sqrt }] = await bothWays({ sqrt: { job: "sqrt", modulus: "p256.p" } });
  const Point = weierstrass(p256.Point.CURVE(), { Fp: Field(p256.Point.Fp.ORDER, { sqrt }) });
  const point = p256.Point.BASE.multiply(12_345n);
  expect(Point.fromBytes(point.toBytes(true)).toAffine()).toEqual(point.toAffine());
});

test.each([
  ...["sqrt", "invert", "legendre"].flatMap((job) =>
    [1, 9, 561].map((modulus) => [{ job, modulus, effort: "fast" }, /not prime/]),
  ),
  [{ job: "invert", modulus: "p256.p ^ 2" }, /a prime's square/],
  [{ job: "invert", modulus: 1 }, /nothing has an inverse modulo 1/],
  [{ job: "root", degree: 3, modulus: 7 }, /shares the factor 3 with p - 1/],
  [{ job: "root", degree: 2, modulus: 7 }, /use "sqrt"/],
  [{ job: "root", degree: 0, modulus: 7 }, /1 or more/],
  [{ job: "legendre", modulus: 2 }, /odd primes only/],
  [{ job: "sqrt" }, /modulus: this is required/],
  [{ job: "invert" }, /just one of `modulus` and `modulusBits`/],
  [{ job: "subgroup-check" }, /either "curve" or "group"/],
  [{ job: "subgroup-check", group: "ffdhe2047" }, /did you mean "ffdhe2048"/],
  [{ job: "subgroup-check", group: 13 }, /not a safe prime/],
])("refuses %j", async (job, message) => {
  await expect(generate(job)).rejects.toThrow(message);
});

test("a group's subgroup check", async () => {
  const module = await checked({
    toy: { job: "subgroup-check", group: 23 },
    real: { job: "subgroup-check", group: "modp5", method: "window" },
  });
  const [{ toy, real }, p] = [run(module.code), evaluate("modp1536.p")];
  expect(Array.from({ length: 30 }, (_, y) => BigInt(y - 2)).filter(toy)).toEqual([
    2n,
    3n,
    4n,
    6n,
    8n,
    9n,
    12n,
    13n,
    16n,
    18n,
  ]);
  expect([2n, power(2n, 12_345n, p), 0n, 1n, p - 1n, p - 2n, p + 2n].map(real)).toEqual([
    true,
    true,
    false,
    false,
    false,
    false,
    false,
  ]);
});

// Callers may rely on which of the two roots they get.
test.each([5n, 13n, 29n, 101n, 2n ** 255n - 19n])("the root modulo %i is Atkin's, as in every release", async (p) => {
  for (const { sqrt } of await bothWays({ sqrt: { job: "sqrt", modulus: p } })) {
    for (let y = 0n; y < 40n; y++) {
      const x = y ** 42n % p;
      const v = power(2n * x, (p - 5n) / 8n, p);
      expect(sqrt(x)).toBe(residue(x * v * (2n * x * v * v - 1n), p));
    }
  }
});
