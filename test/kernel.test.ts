import fc from "fast-check";
import { expect, test } from "vitest";
import { FORMS, groupLaw } from "../src/formula/curve-formulas.js";
import { evaluate } from "../src/index.js";
import { NAMED_CURVES } from "../src/input/named-curves.js";
import { layoutOf, reductionsFor } from "../src/kernel/unrolled/layout.js";
import { fieldOf } from "../src/math/curve.js";
import { expectFormulasAtBounds } from "./support/formulas";
import { extremeLimbs, holdsInvariant, instantiate, sumLimbs } from "./support/limbs";
import { ofBits, residue, sample } from "./support/oracles";

function* safeLayouts(modulus) {
  for (const reduction of reductionsFor(modulus)) yield* [layoutOf(reduction) ?? []].flat();
}

async function checkAtBounds(layout) {
  const { modulus, radix, scale } = layout;
  const { kernel, slot, buffer } = await instantiate({ layout, formulas: [] }, 3);
  const extremes = extremeLimbs(layout);
  const value = (limbs) => sumLimbs(limbs, radix.width);
  const holdsProduct = (a, b) =>
    residue(value(slot(2)) * scale - value(a) * value(b), modulus) === 0n && holdsInvariant(slot(2), layout);

  for (const a of extremes) {
    slot(0).set(a);
    kernel.sqr(2, 0, 1);
    expect(holdsProduct(a, a), `square modulo ${modulus}`).toBe(true);
    kernel.leave(0);
    const left = sumLimbs(buffer, 64);
    expect(left < modulus && residue(left * scale - value(a), modulus) === 0n, `leave ${modulus}`).toBe(true);
    for (const b of extremes) {
      slot(1).set(b);
      kernel.mul(2, 0, 1);
      expect(holdsProduct(a, b), `product modulo ${modulus}`).toBe(true);
    }
  }
}

test.each([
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
])("the five cheapest layouts for %s", async (modulus) => {
  let count = 0;
  for (const layout of safeLayouts(evaluate(modulus))) {
    await checkAtBounds(layout);
    if (++count === 5) break;
  }
  expect(count).toBe(5);
});

test("moduli of every shape, on both sides of limb boundaries", async () => {
  const sizes = [
    2,
    3,
    7,
    ...[1, 2, 3, 5, 8, 9, 13, 17].flatMap((limbs) => [
      29 * limbs - 2,
      29 * limbs - 1,
      29 * limbs,
      29 * limbs + 1,
      30 * limbs + 1,
    ]),
  ];
  for (const bits of [...sizes, ...sample(fc.integer({ min: 8, max: 521 }), 8)]) {
    const top = 1n << BigInt(bits);
    for (const modulus of [top - 1n, top / 2n + 1n, sample(ofBits(bits), 1)[0] | 1n]) {
      const [layout] = safeLayouts(modulus);
      await checkAtBounds(layout);
    }
  }
});

test.each(NAMED_CURVES)("the formulas of $name, on limbs at their bounds", async (curve) => {
  const { doubling, addition } = groupLaw(curve);
  await expectFormulasAtBounds(fieldOf(curve), FORMS[curve.form].define(curve), [
    { formula: doubling, weight: 5 },
    { formula: addition, weight: 1 },
  ]);
});
