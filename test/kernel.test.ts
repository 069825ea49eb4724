// Random inputs do not find overflows, so these tests write limbs at their bounds straight into a kernel's memory.
import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate } from "../dist/index.js";
import { assembleUnrolled } from "../dist/kernel/field-kernel.js";
import { safeLayouts } from "../dist/kernel/unrolled/layout.js";
import { Memory } from "../dist/kernel/unrolled/memory.js";
import { ofBits, residue, sample } from "./support/oracles";

async function checkAtBounds(layout) {
  const { modulus, radix, invariant, scale } = layout;
  const memory = new Memory(layout, 3);
  const kernel = new WebAssembly.Instance(new WebAssembly.Module((await assembleUnrolled(memory, [])).bytes)).exports;
  const slot = (index) => new BigInt64Array(kernel.memory.buffer, memory.origin + index * memory.stride, radix.limbs);
  const sum = (limbs, width) => [...limbs].reduce((total, limb, i) => total + (limb << BigInt(width * i)), 0n);
  const inside = (value, { min, max }) => min <= value && value <= max;
  const patterns = [
    () => true,
    () => false,
    (i) => i % 2 === 0,
    (i) => i % 2 === 1,
    (i) => i < radix.limbs - 1,
    (i) => i === radix.limbs - 1,
  ];
  const extremes = patterns.map((isHigh) => {
    const limbs = invariant.limbs.map(({ min, max }, i) => (isHigh(i) ? max : min));
    // The value has bounds of its own, which the top limb must respect.
    const [top, value] = [radix.limbs - 1, sum(limbs, radix.width)];
    const shift = BigInt(radix.width * top);
    if (value > invariant.value.max) limbs[top] += (invariant.value.max - value) >> shift;
    if (value < invariant.value.min) limbs[top] -= (value - invariant.value.min) >> shift;
    return limbs;
  });
  const holdsProduct = (a, b) =>
    residue(sum(slot(2), radix.width) * scale - sum(a, radix.width) * sum(b, radix.width), modulus) === 0n &&
    inside(sum(slot(2), radix.width), invariant.value) &&
    invariant.limbs.every((bounds, i) => inside(slot(2)[i], bounds));

  for (const a of extremes) {
    slot(0).set(a);
    kernel.sqr(2, 0, 1);
    expect(holdsProduct(a, a), `square modulo ${modulus}`).toBe(true);
    kernel.leave(0);
    const left = sum(new BigUint64Array(kernel.memory.buffer, 0, memory.origin / 8), 64);
    expect(left < modulus && residue(left * scale - sum(a, radix.width), modulus) === 0n, `leave ${modulus}`).toBe(
      true,
    );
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
