import fc from "fast-check";
import { expect, test } from "vitest";
import { buildKernel } from "../src/kernel/kernel.js";
import { DIGIT_BITS, LARGEST_DIGIT, proveBounds } from "../src/kernel/looped/bounds.js";
import { planLooped } from "../src/kernel/looped/plan.js";
import { sumLimbs } from "./support/limbs";
import { bothWays, numbered } from "./support/modules";
import { ofBits, power, residue, sample } from "./support/oracles";

// Each count of digits modulo a tile, for both widths of tile, with the most and the least room above the modulus.
const SIZES = [
  ...Array.from({ length: 8 }, (_, i) => 782 + 28 * i),
  ...Array.from({ length: 12 }, (_, i) => 2043 + 28 * i),
  769,
  4096,
  16_384,
];

test.each(SIZES)("digits at their bounds, at %i bits", async (bits) => {
  const top = 1n << BigInt(bits);
  // Its digits are all as large as they can be, as the operands' will be.
  const pattern = sumLimbs(Array(Math.ceil(bits / 14)).fill(8191n), 14) % top;
  for (const modulus of [top - 1n, pattern | (top >> 1n) | 1n]) {
    const { digits, addresses, stride } = planLooped(modulus);
    const kernel = new WebAssembly.Instance(
      new WebAssembly.Module((await buildKernel({ modulus, registers: 3, formulas: [], features: new Set() })).bytes),
    ).exports;
    const register = (index) => new Int16Array(kernel.memory.buffer, addresses.registers + index * stride, digits);
    const value = (index) => sumLimbs(Array.from(register(index), BigInt), DIGIT_BITS);
    const fill = (index, sign) =>
      register(index).set(
        Array.from({ length: digits }, (_, i) => (14 * (i + 1) < bits ? sign(i) * LARGEST_DIGIT : 0)),
      );
    const holdsProduct = (a, b) =>
      ((value(2) << BigInt(DIGIT_BITS * digits)) - value(a) * value(b)) % modulus === 0n &&
      value(2) * value(2) < modulus * modulus &&
      register(2).every((digit) => Math.abs(digit) <= LARGEST_DIGIT);

    const signs = [() => 1, () => -1, (i) => (i % 2 === 0 ? 1 : -1)];
    for (const [index, sign] of signs.entries()) {
      fill(0, sign);
      fill(1, signs[index === 1 ? 0 : index]);
      kernel.sqr(2, 0, 1);
      expect(holdsProduct(0, 0)).toBe(true);
      kernel.mul(2, 0, 1);
      expect(holdsProduct(0, 1)).toBe(true);
    }
  }
});

test("the bounds are computed, and refuse a layout that would overflow", () => {
  expect(proveBounds(2n ** 2070n - 1n, 148).join()).toMatch(/a product = [^[]* in \[-0.76 m, 0.76 m\]/);
  expect(() => proveBounds(2n ** 2071n - 1n, 148)).toThrow("a product may overflow");
  expect(() => proveBounds(3n, 40_000)).toThrow("a digit's parts may overflow");
});

test("powers modulo large numbers", async () => {
  const sizes = [
    522,
    761,
    768,
    769,
    1023,
    1024,
    1025,
    2048,
    3072,
    8191,
    16_384,
    ...sample(fc.integer({ min: 769, max: 3000 }), 12),
  ];
  const moduli = sizes.flatMap((bits) => [
    sample(ofBits(bits), 1)[0] | 1n,
    ...(bits > 768 && bits < 1100 ? [2n ** BigInt(bits) - 1n, 2n ** BigInt(bits - 1) + 1n] : []),
  ]);
  const exponent = 0xd2b79f5n;
  const [module] = await bothWays(
    numbered(moduli.map((modulus) => ({ job: "pow", exponent, modulus, backend: "wasm", method: "window" }))),
  );
  for (const [index, m] of moduli.entries()) {
    for (const x of [m - 1n, 0n, 1n, m + 1n, -m / 3n, residue(7n ** 9000n, m)])
      expect(module[`f${index}`](x)).toBe(power(x, exponent, m));
  }
});
