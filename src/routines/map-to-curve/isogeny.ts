// An isogeny's rational maps, from its kernel, by Kohel's formula.
import { range } from "../../math/bits.js";
import { type Curve, type FieldElement, fieldOf } from "../../math/curve.js";
import type { Suite } from "./suites.js";

/** From the constant term up. */
export type Polynomial = readonly FieldElement[];

/** A suite with all worked out. (x, y) on the curve of A and B goes to (X(x) / K(x)^2, y Y(x) / K(x)^3). */
export interface SwuMap extends Record<"A" | "B" | "Z", FieldElement>, Record<"X" | "Y" | "K", Polynomial> {}

export function swuMapOf(curve: Curve, { Z, isogeny }: Suite): SwuMap {
  if (!isogeny) return { Z, A: curve.a, B: curve.b, X: [[0n], [1n]], Y: [[1n]], K: [[1n]] };
  const f = fieldOf(curve);
  const { A, B, kernel, sign } = isogeny;
  const sum = (...terms: Polynomial[]): Polynomial =>
    range(0, Math.max(...terms.map(({ length }) => length)) - 1).map((i) => f.add(...terms.map((a) => a[i] ?? [0n])));
  const product = (...factors: Polynomial[]): Polynomial =>
    factors.reduce((a, b) =>
      sum(...a.map((coefficient, i) => [...Array(i).fill([0n]), ...b.map((c) => f.mul(coefficient, c))])),
    );
  const derivative = (a: Polynomial): Polynomial => a.map((coefficient, i) => f.mul(coefficient, [BigInt(i)])).slice(1);

  const K = [...kernel, [1n]];
  const cubic = [B, A, [0n], [1n]];
  const degree = BigInt(2 * kernel.length + 1);
  const slope = derivative(K);
  const X = sum(
    product([f.mul([2n], kernel[kernel.length - 1]), [degree]], K, K),
    product([[-2n]], derivative(cubic), slope, K),
    product([[4n]], cubic, slope, slope),
    product([[-4n]], cubic, K, derivative(slope)),
  ).slice(0, Number(degree) + 1);
  const Y = sum(product(derivative(X), K), product([[-2n]], X, slope));
  const over = (a: Polynomial, divisor: bigint): Polynomial => a.map((coefficient) => f.div(coefficient, [divisor]));
  return { Z, A, B, K, X: over(X, degree ** 2n), Y: over(Y, sign * degree ** 3n) };
}
