import fc from "fast-check";
import { expect, test } from "vitest";
import { bothWays, numbered } from "../support/modules";
import { ofBits, power, residue, sample } from "../support/oracles";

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
