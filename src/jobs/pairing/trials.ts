// The textbook pairing, on polynomials in w over Fp2 and on affine points. It shares no formula with the generated one.
import { plain, toPlain } from "../../check/points.js";
import { REFUSED, type Trial } from "../../check/run.js";
import { AffineGroup, type Point } from "../../math/affine.js";
import { range } from "../../math/bits.js";
import type { FieldElement } from "../../math/curve.js";
import { mod } from "../../math/modular.js";
import type { Random } from "../../math/random.js";
import { requireOrder } from "../curves/source.js";
import type { Family } from "./families.js";
import { POWERS_OF_W } from "./tower.js";

/** The coefficients of 1, w, ... w^5, where w^6 = xi. */
type Polynomial = readonly FieldElement[];

function sparse(terms: Readonly<Record<number, FieldElement>>): Polynomial {
  return range(0, 5).map((power) => terms[power] ?? [0n, 0n]);
}

const ONE: Polynomial = sparse({ 0: [1n, 0n] });

export function finalExponentiationTrials(family: Family, name: string, random: Random): Trial[] {
  const x = ONE.map((coefficient) => coefficient.map(() => random.bigintBelow(family.g1.p)));
  return [
    { name, inputs: [toTower(x)], expected: toTower(finalPower(family, x)) },
    { name, inputs: [toTower(sparse({}))], ...REFUSED },
  ];
}

export function pairingTrials(family: Family, name: string, random: Random): Trial[] {
  const some = (curve: Family["g1"]): Point =>
    new AffineGroup(curve).multiply(curve.generator as Point, 1n + random.bigintBelow(1000n)) as Point;
  const pairs = [0, 1].map(() => [some(family.g1), some(family.g2)]);
  const [f, g] = pairs.map(([P, Q]) => millerLoop(family, P, Q));
  const inputs = [...pairs, [null, pairs[0][1]]].map(([P, Q]) => ({ g1: toPlain(P), g2: toPlain(Q) }));
  return [
    { name, inputs: [inputs], expected: toTower(finalPower(family, multiply(family, f, g))) },
    { name, inputs: [[]], expected: toTower(ONE) },
    { name, inputs: [[{ ...inputs[0], g1: { x: 1n, y: 1n } }]], ...REFUSED },
  ];
}

function toTower(x: Polynomial): object {
  const [a, b, c, d, e, f] = POWERS_OF_W.map((power) => plain(x[power]));
  return { c0: { c0: a, c1: b, c2: c }, c1: { c0: d, c1: e, c2: f } };
}

function multiply({ g1: { p }, xi: [xi0, xi1] }: Family, a: Polynomial, b: Polynomial): Polynomial {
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

function finalPower(family: Family, x: Polynomial): Polynomial {
  const exponent = (family.factor * (family.g1.p ** 12n - 1n)) / requireOrder(family.g1).n;
  let result = ONE;
  for (const bit of exponent.toString(2)) {
    result = multiply(family, result, result);
    if (bit === "1") result = multiply(family, result, x);
  }
  return result;
}

function millerLoop(family: Family, P: Point, Q: Point): Polynomial {
  const group = new AffineGroup(family.g2);
  const { field } = group;
  const { isBn, loop, g1 } = family;
  let f = ONE;
  let T = Q;
  const add = (other: Point): void => {
    // The line meets the curve again at minus the sum.
    const sum = group.add(T, other) as Point;
    const slope = field.div(field.add(T.y, sum.y), field.sub(T.x, sum.x));
    const constant = field.sub(field.mul(slope, T.x), T.y);
    const x = field.mul([-1n], slope, P.x);
    const y = field.of(P.y[0]);
    [f, T] = [multiply(family, f, sparse(isBn ? { 0: y, 1: x, 3: constant } : { 0: constant, 2: x, 3: y })), sum];
  };
  for (const bit of loop.toString(2).slice(1)) {
    f = multiply(family, f, f);
    add(T);
    if (bit === "1") add(Q);
  }
  if (!isBn) return f.map((coefficient, power) => field.mul(coefficient, [(-1n) ** BigInt(power)]));
  const once = group.multiply(Q, g1.p % requireOrder(g1).n) as Point;
  add(once);
  add(group.multiply(once, -(g1.p % requireOrder(g1).n)) as Point);
  return f;
}
