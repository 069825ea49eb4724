// The generator chooses among layouts by its own bounds. The prover is the judge of each, chosen or not.
import fc from "fast-check";
import { expect, test } from "vitest";
import { FORMS } from "../../src/formula/curve-formulas.js";
import { recordFormula } from "../../src/formula/formula.js";
import { evaluate } from "../../src/index.js";
import { NAMED_CURVES } from "../../src/input/named-curves.js";
import { layoutOf, reductionsFor } from "../../src/kernel/unrolled/layout.js";
import { fieldOf } from "../../src/math/curve.js";
import { failureOf, kernelFor, start } from "../support/kernels";
import { ofBits, residue, sample } from "../support/oracles";

const MODULI = [
  "3",
  "2^31 - 1",
  "2^64 - 2^32 + 1",
  "2^130 - 5",
  "ed25519.p",
  "secp256k1.p",
  "p256.p",
  "p384.p",
  "ed448.p",
  "p521.p",
  "bls12_381.p",
];

test.each(MODULI)("the five cheapest layouts for %s, and the wide one, are proven", async (text) => {
  const modulus = evaluate(text);
  const reductions = [];
  for (const reduction of reductionsFor(modulus)) if (layoutOf(reduction) && reductions.push(reduction) === 5) break;
  const specifications = [
    ...reductions.map((reduction) => ({ reduction })),
    ...(modulus >> 128n ? [{ isWide: true }] : []),
  ];
  for (const more of specifications) expect(failureOf(await kernelFor({ modulus, ...more }))).toBeUndefined();
  expect(reductions).toHaveLength(5);
});

test("moduli of every shape, on both sides of limb boundaries, are proven", async () => {
  const around = (limbs) => [29 * limbs - 2, 29 * limbs - 1, 29 * limbs, 29 * limbs + 1, 30 * limbs + 1];
  const sizes = [2, 3, 7, ...[1, 2, 3, 5, 9, 13].flatMap(around), ...sample(fc.integer({ min: 8, max: 521 }), 4)];
  for (const bits of sizes) {
    const top = 1n << BigInt(bits);
    for (const modulus of [top - 1n, top / 2n + 1n, sample(ofBits(bits), 1)[0] | 1n])
      expect(failureOf(await kernelFor({ modulus })), String(modulus)).toBeUndefined();
  }
});

test.each([
  // test/slow/compose.test.ts proves the kernels of every named curve.
  ...NAMED_CURVES.filter(({ name }) => /^(secp256k1|p256|ed25519|ed448|x25519)$/.test(name)).flatMap((curve) =>
    [false, true].map((isWide) => [curve.name, isWide, curve]),
  ),
])("every formula of %s is proven (wide: %s)", async (_, isWide, curve) => {
  const formulas = Object.entries(FORMS[curve.form].define(curve)).map(([name, definition]) => ({
    formula: recordFormula(`curve.${name}`, definition, fieldOf(curve)),
    weight: Number(/^(double|addEntry|ladderStep)$/.test(name)),
  }));
  expect(failureOf(await kernelFor({ modulus: curve.p, formulas, isWide }))).toBeUndefined();
});

// Each count of digits modulo a tile, for both widths of tile, with the most and the least room above the modulus.
const LOOPED = [
  ...Array.from({ length: 8 }, (_, i) => 782 + 28 * i),
  ...Array.from({ length: 12 }, (_, i) => 2043 + 28 * i),
  769,
];

test.each([
  ...[false, true].flatMap((isWide) => [
    ...[[64], [128], [256], [384], [1930, 385, 512, 1024], [4096, 1931, 2048]].map((sizes) => ({
      sizes,
      takesModulus: true,
      isWide,
    })),
    ...[4097, 16_384].map((bits) => ({ sizes: [bits], isWide })),
  ]),
  ...LOOPED.map((bits) => ({ sizes: [bits] })),
])("on operands at each bound, the engine gives the right values: %j", async ({ sizes, ...kind }) => {
  const top = (bits) => 1n << BigInt(bits);
  // Its digits are all as large as they can be, as the operands' will be.
  const pattern = (bits) =>
    ((((top(bits + 14 - (bits % 14)) - 1n) / 16_383n) * 8191n) % top(bits)) | top(bits - 1) | 1n;
  const open = kind.takesModulus && (await kernelFor({ modulus: top(sizes[0]) - 1n, ...kind }));
  for (const m of [
    ...sizes.flatMap((bits) => [top(bits) - 1n, pattern(bits)]),
    ...(open ? [top(sizes.at(-1) - 1) + 1n, 3n] : []),
  ]) {
    const kernel = open || (await kernelFor({ modulus: m, ...kind }));
    const { exports, set, valueAt, limbsAt, read, radix, operands } = await start(kernel, m);
    const isRight = (product) =>
      residue(valueAt(2) * radix - product, m) === 0n &&
      limbsAt(2).every(
        (limb, i) => limb >= kernel.contract.registers.limbs[i].min && limb <= kernel.contract.registers.limbs[i].max,
      );
    const all = operands(0);
    for (const [i, limbs] of all.entries()) {
      [set(0, limbs), set(1, all[(2 * i) % all.length])];
      exports.sqr(2, 0, 1);
      const isSquare = isRight(valueAt(0) ** 2n);
      exports.mul(2, 0, 1);
      const isProduct = isRight(valueAt(0) * valueAt(1));
      exports.leave(0);
      expect([isSquare, isProduct, read() < m, residue(read() * radix - valueAt(0), m)], `${m}`).toEqual([
        true,
        true,
        true,
        0n,
      ]);
    }
  }
});
