import { hash_to_field } from "@noble/curves/abstract/hash-to-curve.js";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { p256_hasher, p384_hasher, p521_hasher } from "@noble/curves/nist.js";
import { secp256k1_hasher } from "@noble/curves/secp256k1.js";
import { expect, test } from "vitest";
import { bothWays, checked } from "../support/modules";

const elementsOf = (hasher, message, count, DST) =>
  hash_to_field(Buffer.from(message), count, { ...hasher.defaults, DST }).map(([c0, c1]) =>
    c1 === undefined ? c0 : { c0, c1 },
  );

test.each([
  ["p256", p256_hasher, -10n],
  ["p384", p384_hasher, -12n],
  ["p521", p521_hasher, -4n],
  ["secp256k1", secp256k1_hasher, -11n],
  ["bls12-381-g1", bls12_381.G1, 11n],
  ["bls12-381-g2", bls12_381.G2],
])("%s agrees with noble, on exceptional inputs too", async (curve, hasher, Z) => {
  const [{ Fp }, DST] = [hasher.Point, "powsmith"];
  // Z^2 u^4 + Z u^2 is 0 for u = 0, and where u^2 = -1 / Z. Over Fp2, sgn0 has a rule of its own for c0 = 0.
  const special = Z ? [Fp.sqrt(Fp.inv(Fp.create(-Z)))] : [1n, 2n].map((c1) => ({ c0: 0n, c1 }));
  for (const { f } of await bothWays({ f: { job: "map-to-curve", curve } })) {
    for (const message of ["", "a", "b", "c"]) {
      expect(f(elementsOf(hasher, message, 2, DST))).toEqual(
        hasher.hashToCurve(Buffer.from(message), { DST }).toAffine(),
      );
      expect(f(elementsOf(hasher, message, 1, DST))).toEqual(
        hasher.encodeToCurve(Buffer.from(message), { DST }).toAffine(),
      );
    }
    for (const u of [Fp.ZERO, Fp.ONE, ...special, Fp.neg(special[0])]) {
      const point = hasher.mapToCurve(Z ? u : [u.c0, u.c1]);
      expect([f([u]), f([u, u])]).toEqual([point.toAffine(), point.double().toAffine()]);
    }
    expect(f([Fp.ONE, Fp.neg(Fp.ONE)])).toBe(null);
    expect(() => f([])).toThrow(RangeError);
    expect(() => f([Z ? -1n : { c0: 0n, c1: -1n }])).toThrow(RangeError);
    for (const bad of [Fp.ONE, [1], [null]]) expect(() => f(bad)).toThrow(TypeError);
  }
});

// RFC 9380, appendices J.1.1, J.8.1 and J.9.1, for the empty message.
test.each([
  ["p256", p256_hasher, "P256", 0x2c15230b26dbc6fc9a37051158c95b79656e17a1a920b11394ca91c44247d3e4n],
  ["secp256k1", secp256k1_hasher, "secp256k1", 0xc1cae290e291aee617ebaef1be6d73861479c48b841eaba9b7b5852ddfeb1346n],
  [
    "bls12-381-g1",
    bls12_381.G1,
    "BLS12381G1",
    0x052926add2207b76ca4fa57a8734416c8dc95e24501772c814278700eed6d1e4e8cf62d9c09db0fac349612b759e79a1n,
  ],
])("%s gives the RFC's x", async (curve, hasher, suite, x) => {
  const [{ f }] = await bothWays({ f: { job: "map-to-curve", curve } });
  expect(f(elementsOf(hasher, "", 2, `QUUX-V01-CS02-with-${suite}_XMD:SHA-256_SSWU_RO_`)).x).toBe(x);
});

test("a curve with no suite is refused", async () => {
  await expect(checked({ f: { job: "map-to-curve", curve: "ed25519" } })).rejects.toThrow(/choose from p256/);
});
