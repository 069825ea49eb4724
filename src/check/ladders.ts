// What a ladder must give, by the textbook group law.

import { AffineGroup, type AffinePoint } from "../math/affine.js";
import { byteLength, toBigEndian } from "../math/bits.js";
import type { Curve } from "../math/curve.js";
import { curveThrough } from "../math/curve-forms.js";
import { type Outcome, refused } from "./trial.js";

export function encodeU(u: bigint, { p }: Curve): Uint8Array {
  return toBigEndian(u, byteLength(p)).reverse();
}

export function multiplyU(montgomery: Curve, u: bigint, factor: bigint): AffinePoint {
  const { curve, point } = curveThrough(montgomery, u);
  return new AffineGroup(curve).multiply(point, factor);
}

export function ladderOutcome(curve: Curve, u: bigint, factor: bigint): Outcome {
  const product = multiplyU(curve, u, factor);
  return product && product.x[0] !== 0n ? { expected: encodeU(product.x[0], curve) } : refused("all zero");
}
