// A kernel's limbs are chosen for the formulas that take the time. Every other formula must fit as well.
import { checkPrimeSync } from "node:crypto";
import { Field } from "@noble/curves/abstract/modular.js";
import { weierstrass } from "@noble/curves/abstract/weierstrass.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { affineTimes, anyPoints } from "../support/curves";
import { draft, run, tried } from "../support/modules";
import { sample } from "../support/oracles";

test("numsp512d1 and numsp384d1 get kernels", async () => {
  const large = { form: "weierstrass", p: 2n ** 512n - 569n, a: -3n, b: 121_243n };
  const p = 2n ** 384n - 317n;
  const n = 0xffffffffffffffffffffffffffffffffffffffffffffffffd61eaf1eeb5d6881beda9d3d4c37e27a604d81f67b0e61b9n;
  const Gy = 0x3c9f82cb4b87b4dc71e763e0663e5dbd8034ed422f04f82673330dc58d15ffa2b4a3d0bad5d30f865bcbbf503ea66f43n;
  const curve = { p, a: p - 3n, b: p - 34_568n, n, h: 1n, Gx: 2n, Gy };
  const jobs = {
    f: { job: "mul", curve: large, effort: null, fallback: false },
    Point: { job: "point", curve, fallback: false },
  };
  const { fAffine, Point } = run((await draft(jobs)).code);
  const Noble = weierstrass(curve);
  expect(Point.BASE.multiply(n / 3n).toAffine()).toEqual(Noble.BASE.multiply(n / 3n).toAffine());
  const [G] = anyPoints({ Fp: Field(large.p), CURVE: () => large, fromAffine: (point) => point });
  expect(fAffine(G, 3n ** 100n)).toEqual(affineTimes(large, G, 3n ** 100n));
});

const coefficient = fc.integer({ min: 10, max: 30 }).chain((bits) => fc.integer({ min: -(2 ** bits), max: 2 ** bits }));

test.each([61, 127, 255, 256, 384, 512])("primes 2^%i - c take coefficients of 10 to 30 bits", async (bits) => {
  let p = 2n ** BigInt(bits) - 1n;
  while (!checkPrimeSync(p)) p -= 2n;
  for (const [a, b] of [[-3, 2 ** 18 - 1], ...sample(fc.tuple(coefficient, coefficient), 1)]) {
    const curve = { form: "weierstrass", p, a, b };
    const { functions } = await tried({ f: { job: "mul", curve, bits: 8, effort: null } });
    expect(functions[0].backend).toBe("wasm");
  }
});
