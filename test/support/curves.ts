// noble's curves, and plain affine arithmetic for what noble refuses: large scalars, order 2, and toy curves.
import { invert } from "@noble/curves/abstract/modular.js";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { bn254 } from "@noble/curves/bn254.js";
import { ed448 } from "@noble/curves/ed448.js";
import { ed25519 } from "@noble/curves/ed25519.js";
import { babyjubjub, brainpoolP256r1, brainpoolP384r1, brainpoolP512r1, jubjub } from "@noble/curves/misc.js";
import { p256, p384, p521 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { residue } from "./oracles";
import { IS_SLOW } from "./projects";

const named = {
  secp256k1,
  p256,
  p384,
  p521,
  brainpoolP256r1,
  brainpoolP384r1,
  brainpoolP512r1,
  ed25519,
  ed448,
  jubjub,
  babyjubjub,
};
const paired = {
  "bls12-381-g1": bls12_381.G1,
  "bls12-381-g2": bls12_381.G2,
  "bn254-g1": bn254.G1,
  "bn254-g2": bn254.G2,
};

export const POINT_CLASSES = Object.fromEntries(
  Object.entries({ ...named, ...paired }).map(([name, { Point }]) => [name, Point]),
);

/** Double-and-add on noble's complete formulas, for any integer and any point. */
export function times(point, scalar) {
  let result = point.constructor.ZERO;
  for (const bit of (scalar < 0n ? -scalar : scalar).toString(2))
    result = bit === "1" ? result.double().add(point) : result.double();
  return scalar < 0n ? result.negate() : result;
}

/** The points of the whole curve with x = 2, 3, 4 and so on. */
export function* anyPoints(Point) {
  const [{ Fp }, { a, b, d }] = [Point, Point.CURVE()];
  for (let x = Fp.add(Fp.ONE, Fp.ONE); ; x = Fp.add(x, Fp.ONE)) {
    const xx = Fp.sqr(x);
    const square = d
      ? Fp.div(Fp.sub(1n, Fp.mul(a, xx)), Fp.sub(1n, Fp.mul(d, xx)))
      : Fp.add(Fp.mul(Fp.add(xx, a), x), b);
    try {
      yield Point.fromAffine({ x, y: Fp.sqrt(square) });
    } catch {
      // Half of all x belong to no point.
    }
  }
}

/** A point whose order is the given prime, or for 2, one of each order that divides the cofactor. */
export function smallOrderPoints(Point, prime) {
  const { n, h } = Point.CURVE();
  let rest = h;
  while (rest % prime === 0n) rest /= prime;
  for (const point of anyPoints(Point)) {
    const tower = [];
    for (let part = times(point, n * rest); !part.is0(); part = times(part, prime)) tower.push(part);
    if (prime === 2n ? 2n ** BigInt(tower.length) === h : tower.length > 0) return tower;
  }
}

/** The textbook law on B y^2 = x^3 + A x^2 + a x + b, or on an Edwards curve. */
export function affineAdd({ p, form, a, d, A = 0n, B = 1n }, P, Q) {
  const over = (top, bottom) => residue(top * invert(residue(bottom, p), p), p);
  if (form === "edwards") {
    const t = d * P.x * Q.x * P.y * Q.y;
    return { x: over(P.x * Q.y + P.y * Q.x, 1n + t), y: over(P.y * Q.y - a * P.x * Q.x, 1n - t) };
  }
  if (!P || !Q) return P ?? Q;
  if (P.x === Q.x && (P.y + Q.y) % p === 0n) return null;
  const slope = P.x === Q.x ? over(3n * P.x * P.x + 2n * A * P.x + a, 2n * B * P.y) : over(Q.y - P.y, Q.x - P.x);
  const x = residue(B * slope * slope - A - P.x - Q.x, p);
  return { x, y: residue(slope * (P.x - x) - P.y, p) };
}

export function affineTimes(curve, point, scalar) {
  const isEdwards = curve.form === "edwards";
  let result = isEdwards ? { x: 0n, y: 1n } : null;
  for (const bit of (scalar < 0n ? -scalar : scalar).toString(2)) {
    result = affineAdd(curve, result, result);
    if (bit === "1") result = affineAdd(curve, result, point);
  }
  if (scalar >= 0n || !result) return result;
  return isEdwards ? { x: residue(-result.x, curve.p), y: result.y } : { x: result.x, y: residue(-result.y, curve.p) };
}

const ONE_OF_EACH_KIND = ["secp256k1", "p256", "ed25519", "bls12-381-g1", "bls12-381-g2", "bn254-g2"];

/** The slow tests run the same files again, on the other curves. */
export const CURVES_TO_TEST = Object.keys(POINT_CLASSES).filter((name) => ONE_OF_EACH_KIND.includes(name) !== IS_SLOW);
