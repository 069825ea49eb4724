import type { FieldElement } from "../math/curve.js";

/** The operations that formulas are written in. */
export interface Field<T> {
  constant(value: FieldElement): T;
  add(a: T, b: T): T;
  sub(a: T, b: T): T;
  scale(factor: bigint, a: T): T;
  mul(a: T, b: T): T;
  sqr(a: T): T;
  /** The Frobenius map, which in a prime field changes nothing. */
  conjugate(a: T): T;
}

/** Fp[i] / (i^2 + 1) on top of Fp: three multiplications for a product (Karatsuba), two for a square. */
export function quadraticExtension<T>(f: Field<T>, isConstant: (a: T) => boolean): Field<readonly T[]> {
  return {
    constant: ([c0, c1 = 0n]) => [f.constant([c0]), f.constant([c1])],
    add: ([a0, a1], [b0, b1]) => [f.add(a0, b0), f.add(a1, b1)],
    sub: ([a0, a1], [b0, b1]) => [f.sub(a0, b0), f.sub(a1, b1)],
    scale: (factor, [a0, a1]) => [f.scale(factor, a0), f.scale(factor, a1)],
    mul([a0, a1], [b0, b1]) {
      const [low, high] = [f.mul(a0, b0), f.mul(a1, b1)];
      // The parts of a constant are often zero or small, and then most of the four products fall away.
      const cross =
        isConstant(a0) || isConstant(b0)
          ? f.add(f.mul(a0, b1), f.mul(a1, b0))
          : f.sub(f.mul(f.add(a0, a1), f.add(b0, b1)), f.add(low, high));
      return [f.sub(low, high), cross];
    },
    sqr: ([a0, a1]) => [f.mul(f.add(a0, a1), f.sub(a0, a1)), f.scale(2n, f.mul(a0, a1))],
    conjugate: ([a0, a1]) => [a0, f.scale(-1n, a1)],
  };
}
