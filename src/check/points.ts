// Points in the shapes that generated functions take and give.

import { AffineGroup, type AffinePoint } from "../math/affine.js";
import type { Curve, FieldElement } from "../math/curve.js";
import type { Random } from "../math/random.js";

type Plain = bigint | { c0: bigint; c1: bigint };

export function plain([c0, c1]: FieldElement): Plain {
  return c1 === undefined ? c0 : { c0, c1 };
}

export function toPlain(point: AffinePoint): object | null {
  return point && { x: plain(point.x), y: plain(point.y) };
}

/** As much of a noble point as generated code relies on. */
export class StandInPoint {
  readonly X: Plain;
  readonly Y: Plain;
  readonly Z: Plain;

  constructor(X: Plain, Y: Plain, Z: Plain) {
    [this.X, this.Y, this.Z] = [X, Y, Z];
  }

  /** With Z = 2, so that a function that took Z for 1 would fail. */
  static from(point: AffinePoint, { field }: AffineGroup): StandInPoint {
    const coordinates = point ? [point.x, point.y, [1n]] : [[0n], [1n], [0n]];
    const [X, Y, Z] = coordinates.map((coordinate) => plain(field.mul(coordinate, [2n])));
    return new StandInPoint(X, Y, Z);
  }

  toAffine({ field }: AffineGroup): AffinePoint {
    const [X, Y, Z] = [this.X, this.Y, this.Z].map((value) =>
      typeof value === "bigint" ? [value] : [value.c0, value.c1],
    );
    return field.isZero(Z) ? null : { x: field.div(X, Z), y: field.div(Y, Z) };
  }
}

/** Any point of the curve, or with `inSubgroup` any of its prime-order subgroup. */
export function trialPoint(curve: Curve, inSubgroup: boolean | undefined, random: Random): AffinePoint {
  const group = new AffineGroup(curve);
  return group.multiply(group.randomPoint(random), inSubgroup ? (curve.order?.h ?? 1n) : 1n);
}
