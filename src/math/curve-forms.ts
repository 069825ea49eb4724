// Maps between the forms of one curve.

import { AffineGroup, type Point } from "./affine.js";
import type { Curve, FieldElement } from "./curve.js";
import type { FiniteField } from "./finite-field.js";

/** On b v^2 = u^3 + a u^2 + u, the point (u, v) is ((u + a / 3) / b, v / b) of the curve with these coefficients. */
export function weierstrassOfMontgomery(f: FiniteField, a: FieldElement, b: FieldElement): Pick<Curve, "a" | "b"> {
  const third = f.div(a, [3n]);
  return {
    a: f.div(f.sub([1n], f.mul(a, third)), f.mul(b, b)),
    b: f.div(f.sub(f.mul([2n], third, third, third), third), f.mul(b, b, b)),
  };
}

/** Any u is on a Montgomery curve or on its twist. Either can be scaled so that v is 1, unless it is 0. */
export function curveThrough(curve: Curve, u: bigint): { curve: Curve; point: Point } {
  const cubic = new AffineGroup({ ...curve, b: [1n] }).ySquared([u]);
  const isOrderTwo = cubic[0] === 0n;
  return { curve: { ...curve, b: isOrderTwo ? [1n] : cubic }, point: { x: [u], y: [isOrderTwo ? 0n : 1n] } };
}
