import { abs } from "./bits.js";
import { type Curve, type FieldElement, fieldOf } from "./curve.js";
import type { FiniteField } from "./finite-field.js";
import type { Random } from "./random.js";

export type Point = { readonly x: FieldElement; readonly y: FieldElement };

/** null is the point at infinity. */
export type AffinePoint = Point | null;

const MOST_DRAWS: number = 400;

/** The textbook group law. It shares nothing with the projective formulas, so it can judge them. */
export class AffineGroup {
  readonly field: FiniteField;
  readonly identity: AffinePoint;
  private readonly curve: Curve;

  constructor(curve: Curve) {
    this.curve = curve;
    this.field = fieldOf(curve);
    this.identity = curve.form === "edwards" ? { x: [0n], y: [1n] } : null;
  }

  /** Any point of the curve, in its subgroup or not. A toy curve may have only the identity. */
  randomPoint(random: Random): AffinePoint {
    const { field } = this;
    for (let draw = 0; draw < MOST_DRAWS; draw++) {
      const x = field.of(random.bigintBelow(field.p), random.bigintBelow(field.p));
      const square = this.ySquared(x);
      if (field.isSquare(square)) return { x, y: field.sqrt(square) };
    }
    return this.identity;
  }

  ySquared(x: FieldElement): FieldElement {
    const f = this.field;
    const { form, a, b } = this.curve;
    if (form === "edwards") return f.div(f.sub([1n], f.mul(a, x, x)), f.sub([1n], f.mul(b, x, x)));
    if (form === "montgomery") return f.div(f.add(f.mul(x, x, x), f.mul(a, x, x), x), b);
    return f.add(f.mul(x, x, x), f.mul(a, x), b);
  }

  /** The points with this x, or on an Edwards curve with this y: none, or two that are each other's negatives. */
  pointsAt(given: FieldElement): Point[] {
    const f = this.field;
    const { form, a, b } = this.curve;
    const isEdwards = form === "edwards";
    const square = isEdwards
      ? f.div(f.sub(f.mul(given, given), [1n]), f.sub(f.mul(b, given, given), a))
      : this.ySquared(given);
    if (!f.isSquare(square)) return [];
    const root = f.sqrt(square);
    return [root, f.sub([0n], root)].map((other) => (isEdwards ? { x: other, y: given } : { x: given, y: other }));
  }

  contains({ x, y }: Point): boolean {
    return this.field.equals(this.field.mul(y, y), this.ySquared(x));
  }

  equals(left: AffinePoint, right: AffinePoint): boolean {
    return left && right ? this.field.equals(left.x, right.x) && this.field.equals(left.y, right.y) : left === right;
  }

  multiply(point: AffinePoint, scalar: bigint): AffinePoint {
    let result = this.identity;
    for (const bit of abs(scalar).toString(2)) {
      result = this.add(result, result);
      if (bit === "1") result = this.add(result, point);
    }
    if (scalar >= 0n || !result) return result;
    const flipped = this.curve.form === "edwards" ? "x" : "y";
    return { ...result, [flipped]: this.field.sub([0n], result[flipped]) };
  }

  add(left: AffinePoint, right: AffinePoint): AffinePoint {
    if (!left || !right) return left ?? right;
    const f = this.field;
    const { form, a, b } = this.curve;
    const { x: x1, y: y1 } = left;
    const { x: x2, y: y2 } = right;
    if (form === "edwards") {
      const t = f.mul(b, x1, x2, y1, y2);
      const x = f.div(f.add(f.mul(x1, y2), f.mul(y1, x2)), f.add([1n], t));
      return { x, y: f.div(f.sub(f.mul(y1, y2), f.mul(a, x1, x2)), f.sub([1n], t)) };
    }
    // Both other forms are B y^2 = x^3 + A x^2 + C x + D.
    const [B, A, C] = form === "montgomery" ? [b, a, [1n]] : [[1n], [0n], a];
    const sameX = f.equals(x1, x2);
    if (sameX && f.isZero(f.add(y1, y2))) return null;
    const slope = sameX
      ? f.div(f.add(f.mul([3n], x1, x1), f.mul([2n], A, x1), C), f.mul([2n], B, y1))
      : f.div(f.sub(y2, y1), f.sub(x2, x1));
    const x = f.sub(f.mul(B, slope, slope), f.add(A, x1, x2));
    return { x, y: f.sub(f.mul(slope, f.sub(x1, x)), y1) };
  }
}
