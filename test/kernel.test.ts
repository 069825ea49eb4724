import { invert } from "@noble/curves/abstract/modular.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formulasFor } from "../dist/formula/curve-formulas.js";
import { evaluate } from "../dist/index.js";
import { NAMED_CURVES } from "../dist/input/named-curves.js";
import { assembleCurve, layOutCurve } from "../dist/kernel/curve-kernel.js";
import { assembleUnrolled } from "../dist/kernel/field-kernel.js";
import { safeLayouts } from "../dist/kernel/unrolled/layout.js";
import { Memory } from "../dist/kernel/unrolled/memory.js";
import { extremeLimbs, holdsInvariant, instantiate, sumLimbs } from "./support/limbs";
import { ofBits, residue, sample } from "./support/oracles";

async function checkAtBounds(layout) {
  const { modulus, radix, scale } = layout;
  const memory = new Memory(layout, 3);
  const { kernel, slot } = instantiate(await assembleUnrolled(memory, []), memory);
  const extremes = extremeLimbs(layout);
  const value = (limbs) => sumLimbs(limbs, radix.width);
  const holdsProduct = (a, b) =>
    residue(value(slot(2)) * scale - value(a) * value(b), modulus) === 0n && holdsInvariant(slot(2), layout);

  for (const a of extremes) {
    slot(0).set(a);
    kernel.sqr(2, 0, 1);
    expect(holdsProduct(a, a), `square modulo ${modulus}`).toBe(true);
    kernel.leave(0);
    const left = sumLimbs(new BigUint64Array(kernel.memory.buffer, 0, memory.origin / 8), 64);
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
  const { formulas, slotNames } = formulasFor(curve);
  const [{ p }, size] = [curve, slotNames.length];
  const choice = layOutCurve(p, formulas, 4 * size);
  const { layout, memory } = choice;
  const { kernel, slot } = instantiate(await assembleCurve(choice, formulas), memory);
  const [extremes, unscale] = [extremeLimbs(layout), invert(layout.scale % p, p)];
  const read = (index) => residue(sumLimbs(slot(index), layout.radix.width) * unscale, p);

  for (const picks of sample(fc.array(fc.nat(extremes.length - 1), { minLength: 3 * size, maxLength: 3 * size }), 25)) {
    for (const [index, pick] of picks.entries()) slot(size + index).set(extremes[pick]);
    for (const { name, kind, points, operations, results, tests } of formulas) {
      const values = new Map();
      const get = (value) =>
        value.op === "input" ? read(size * (value.point + 1) + value.slot) : (values.get(value) ?? value.value);
      for (const step of operations) {
        const exact =
          step.op === "mul"
            ? get(step.a) * get(step.b)
            : step.terms.reduce((sum, term) => sum + term.factor * get(term.value), 0n);
        values.set(step, residue(exact, p));
      }
      const inputs = [size, 2 * size, 3 * size].slice(0, points);
      const flag = kind === "test" ? kernel[name](...inputs) : kernel[name](0, ...inputs, 1);
      const allZero = tests.length > 0 && tests.every((value) => get(value) === 0n);
      if (tests.length > 0) expect(flag, name).toBe(Number(allZero === (kind === "test")));
      if (!allZero)
        expect(
          results.map((_, index) => holdsInvariant(slot(index), layout) && read(index)),
          name,
        ).toEqual(results.map(get));
    }
  }
});
