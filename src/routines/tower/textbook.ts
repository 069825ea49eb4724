// The textbook pairing, on polynomials in w over Fp2 and on affine points. It shares no formula with the generated one.

import { plain } from "../../check/points.js";
import { requireOrder } from "../../input/curve-source.js";
import { AffineGroup, type Point } from "../../math/affine.js";
import { range } from "../../math/bits.js";
import type { FieldElement } from "../../math/curve.js";
import { mod } from "../../math/modular.js";
import type { Family } from "./families.js";
import { POWERS_OF_W } from "./fp12.js";

/** The coefficients of 1, w, ... w^5, where w^6 = xi. */
type Polynomial = readonly FieldElement[];

export function sparse(terms: Readonly<Record<number, FieldElement>>): Polynomial {
  return range(0, 5).map((power) => terms[power] ?? [0n, 0n]);
}

export const ONE_IN_FP12: Polynomial = sparse({ 0: [1n, 0n] });

export function toTower(x: Polynomial): object {
  const [a, b, c, d, e, f] = POWERS_OF_W.map((power) => plain(x[power]));
  return { c0: { c0: a, c1: b, c2: c }, c1: { c0: d, c1: e, c2: f } };
}

export function multiplyInFp12({ g1: { p }, xi: [xi0, xi1] }: Family, a: Polynomial, b: Polynomial): Polynomial {
  const [real, imaginary]: bigint[][] = [Array(12).fill(0n), Array(12).fill(0n)];
  for (const [i, [a0, a1]] of a.entries()) {
    for (const [j, [b0, b1]] of b.entries()) {
      real[i + j] += a0 * b0 - a1 * b1;
      imaginary[i + j] += a0 * b1 + a1 * b0;
    }
  }
  return a.map((_, i) => [
    mod(real[i] + xi0 * real[i + 6] - xi1 * imaginary[i + 6], p),
    mod(imaginary[i] + xi0 * imaginary[i + 6] + xi1 * real[i + 6], p),
  ]);
}

export function finalPower(family: Family, x: Polynomial): Polynomial {
  const exponent = (family.factor * (family.g1.p ** 12n - 1n)) / requireOrder(family.g1).n;
  let result = ONE_IN_FP12;
  for (const bit of exponent.toString(2)) {
    result = multiplyInFp12(family, result, result);
    if (bit === "1") result = multiplyInFp12(family, result, x);
  }
  return result;
}

export function millerLoop(family: Family, P: Point, Q: Point): Polynomial {
  const group = new AffineGroup(family.g2);
  const { field } = group;
  const { isBn, loop, g1 } = family;
  let f = ONE_IN_FP12;
  let T = Q;
  const add = (other: Point): void => {
    // The line meets the curve again at minus the sum.
    const sum = group.add(T, other) as Point;
    const slope = field.div(field.add(T.y, sum.y), field.sub(T.x, sum.x));
    const constant = field.sub(field.mul(slope, T.x), T.y);
    const x = field.mul([-1n], slope, P.x);
    const y = field.of(P.y[0]);
    [f, T] = [multiplyInFp12(family, f, sparse(isBn ? { 0: y, 1: x, 3: constant } : { 0: constant, 2: x, 3: y })), sum];
  };
  for (const bit of loop.toString(2).slice(1)) {
    f = multiplyInFp12(family, f, f);
    add(T);
    if (bit === "1") add(Q);
  }
  if (!isBn) return f.map((coefficient, power) => field.mul(coefficient, [(-1n) ** BigInt(power)]));
  const once = group.multiply(Q, g1.p % requireOrder(g1).n) as Point;
  add(once);
  add(group.multiply(once, -(g1.p % requireOrder(g1).n)) as Point);
  return f;
}
