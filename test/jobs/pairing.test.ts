import { bls12_381 } from "@noble/curves/bls12-381.js";
import { bn254 } from "@noble/curves/bn254.js";
import { expect, test } from "vitest";
import { failureOf, kernelsOf } from "../support/kernels";
import { bothWays, checked } from "../support/modules";
import { ofBits, sample } from "../support/oracles";

const CURVES = [
  ["bls12-381", bls12_381],
  ["bn254", bn254],
];

test.each(CURVES)("pairings and final exponentiations on %s equal noble's", async (curve, noble) => {
  const [{ Fp, Fp12 }, P, Q] = [noble.fields, noble.G1.Point.BASE, noble.G2.Point.BASE];
  const pairOf = (a, b) => ({ g1: P.multiply(a), g2: Q.multiply(b) });
  const affine = ({ g1, g2 }) => ({ g1: g1.toAffine(), g2: g2.toAffine() });
  const [a, b, ...parts] = sample(ofBits(120), 14);
  const [pairs, x] = [[pairOf(a, b), pairOf(b + 1n, 1n)], Fp12.fromBigTwelve(parts.map((part) => Fp.neg(part)))];
  const [product, power, unit] = [noble.pairingBatch(pairs), Fp12.finalExponentiate(x), affine(pairOf(1n, 1n))];
  const modules = await bothWays({
    pairing: { job: "pairing", curve },
    finish: { job: "final-exponentiation", curve },
  });
  for (const { pairing, finish } of modules) {
    expect([pairing(pairs.map(affine)), finish(x), finish(Fp12.ONE)]).toEqual([product, power, Fp12.ONE]);
    expect(Fp12.pow(pairing([unit]), a * b + b + 1n)).toEqual(product);
    const identities = [
      { ...unit, g1: null },
      { ...unit, g2: null },
      { g1: null, g2: null },
    ];
    expect([pairing([]), pairing(identities)]).toEqual([Fp12.ONE, Fp12.ONE]);
    expect(pairing([identities[0], ...pairs.map(affine), identities[1]])).toEqual(product);

    expect(() => finish(Fp12.ZERO)).toThrow(RangeError);
    expect(() => finish(Fp12.fromBigTwelve(parts).c0)).toThrow(TypeError);
    const off = [
      { g1: { ...unit.g1, y: 5n }, g2: null },
      { g1: null, g2: { ...unit.g2, y: unit.g2.x } },
    ];
    for (const bad of [...off, { ...unit, g1: { ...unit.g1, x: unit.g1.x + Fp.ORDER } }])
      expect(() => pairing([unit, bad])).toThrow(RangeError);
    for (const bad of [unit, [{ g1: unit.g1 }], [{ g1: unit.g2, g2: unit.g1 }]])
      expect(() => pairing(bad)).toThrow(TypeError);
  }
  // More pairs than share one loop.
  const [{ pairing }] = modules;
  for (const count of [16, 17, 33])
    expect(pairing(Array(count).fill(unit))).toEqual(Fp12.pow(pairing([unit]), BigInt(count)));
});

test.each(CURVES)("the kernel of %s is proven", async (curve) => {
  expect((await kernelsOf({ job: "pairing", curve, effort: "fast" })).map(failureOf)).toEqual([undefined]);
});

test("a curve with no pairing is refused", async () => {
  await expect(checked({ f: { job: "pairing", curve: "p256" } })).rejects.toThrow(/bls12-381 or bn254/);
});

test("a point of order 13, which takes the binary loop through the identity, is refused", async () => {
  const { G1, G2, fields } = bls12_381;
  const { Fp2 } = fields;
  const { b, h, n } = G2.Point.CURVE();
  const x = Fp2.fromBigTuple([2n, 0n]);
  const outside = G2.Point.fromAffine({ x, y: Fp2.sqrt(Fp2.add(Fp2.pow(x, 3n), b)) });
  let Q = G2.Point.ZERO;
  for (const bit of ((h * n) / 169n).toString(2)) Q = bit === "1" ? Q.double().add(outside) : Q.double();
  for (const { pairing } of await bothWays({
    pairing: { job: "pairing", curve: "bls12-381", method: "binary", effort: null },
  }))
    expect(() => pairing([{ g1: G1.Point.BASE.toAffine(), g2: Q.toAffine() }])).toThrow(/^pairing: .*product is 0/);
});
