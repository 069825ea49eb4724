// As much of noble as the generated functions rely on, for trials that need no copy of it.

import { plain } from "../check/points.js";
import type { Outcome, Trial } from "../check/trial.js";
import { requireOrder } from "../input/curve-source.js";
import { AffineGroup, type AffinePoint } from "../math/affine.js";
import { type Curve, type FieldElement, fieldOf } from "../math/curve.js";
import { effectiveCofactorOf } from "../routines/subgroup/pairing-shortcuts.js";
import type { Noble } from "./subject.js";

export interface StandIn {
  readonly Point: Noble;
  /** A point of the class, with this Z. */
  from(point: AffinePoint, Z?: bigint): Noble;
  register(exports: Noble): void;
  /** Registers the class, and calls the export with what `inputs` gives. */
  trial(name: string, what: string, inputs: () => unknown[], outcome: Outcome): Trial;
}

/** An entry gives nothing for what must stay with noble. */
export const DECLINED: Outcome = { expected: undefined };

export function standInField(curve: Curve): Noble {
  const field = fieldOf(curve);
  return {
    ORDER: curve.p ** BigInt(field.degree),
    ONE: plain(field.of(1n)),
    sqr: ({ c0, c1 }: Noble) => plain(field.mul([c0, c1], [c0, c1])),
  };
}

/** Fields that differ from the curve's in one way each. */
export function otherFields(curve: Curve): Noble[] {
  const Fp = standInField(curve);
  const others = [{ ORDER: Fp.ORDER + 2n }, { ONE: plain(fieldOf(curve).of(2n)) }];
  const otherSquare = { sqr: () => ({ c0: curve.p - 2n, c1: 0n }) };
  return [...others, ...(curve.a.length === 2 ? [otherSquare] : [])].map((change) => ({ ...Fp, ...change }));
}

/** How a class differs that only looks like the curve's. */
interface Change {
  readonly CURVE?: object;
  readonly Fp?: object;
  readonly keys?: readonly string[];
  /** It has hooks by which every point is in the subgroup. */
  readonly skipsSubgroup?: boolean;
}

export function standInFor(curve: Curve, change: Change = {}): StandIn {
  const group = new AffineGroup(curve);
  const { field } = group;
  const { n, h } = requireOrder(curve);
  const keys = curve.form === "edwards" ? ["x", "y", "z", "t"] : ["x", "y", "z"];
  const affineOf = ({ x, y, z }: Noble): AffinePoint => {
    const [X, Y, Z] = [x, y, z].map((value) => (typeof value === "bigint" ? [value] : [value.c0, value.c1]));
    return field.isZero(Z) ? null : { x: field.div(X, Z), y: field.div(Y, Z) };
  };
  class Point {
    static get ZERO(): Point {
      return zero;
    }
    static get BASE(): Point {
      return from(curve.generator as AffinePoint);
    }
    static fromAffine({ x, y }: Noble): Point {
      return from(affineOf({ x, y, z: 1n }));
    }
    constructor(...coordinates: unknown[]) {
      Object.assign(this, Object.fromEntries(keys.map((key, i) => [key, coordinates[i]])));
    }
    add(other: Point): Point {
      return from(group.add(affineOf(this), affineOf(other)));
    }
    isTorsionFree(): boolean {
      return change.skipsSubgroup || group.equals(group.multiply(affineOf(this), n), group.identity);
    }
    clearCofactor(): Point {
      const cofactor = effectiveCofactorOf(curve.name, h);
      return from(group.multiply(affineOf(this), change.skipsSubgroup ? 1n : cofactor));
    }
    assertValidity(): void {
      if (!this.isTorsionFree()) throw new Error("bad point");
    }
    equals(other: Point): boolean {
      return group.equals(affineOf(this), affineOf(other));
    }
  }
  const from = (point: AffinePoint, Z: bigint = 1n): Point => {
    const coordinates: FieldElement[] = point
      ? [point.x, point.y, [1n], field.mul(point.x, point.y)]
      : [[0n], [1n], [0n]];
    return new Point(...coordinates.map((coordinate) => plain(field.mul(coordinate, [Z]))));
  };
  const zero = from(group.identity);
  const CURVE = { n, a: plain(curve.a), b: plain(curve.b), d: plain(curve.b), ...change.CURVE };
  const parts = { Fp: standInField(curve), keys, ...change, CURVE };
  const registered = new WeakSet<object>();
  const register = (exports: Noble): void => {
    // Once for each module, or it would forget what it has learnt of the class.
    if (!registered.has(exports)) exports.fastRegister(Point, () => parts);
    registered.add(exports);
  };
  return {
    Point,
    from,
    register,
    trial: (name, what, inputs, outcome) => ({
      name,
      what,
      inputs: [],
      through(entry: Noble, exports: Noble) {
        register(exports);
        return entry(...inputs());
      },
      ...outcome,
    }),
  };
}

/** Classes that differ from the curve's in one way each. */
export function lookAlikes(curve: Curve): StandIn[] {
  const field = fieldOf(curve);
  const moved = (key: string, value: FieldElement): object[] =>
    value.map((_, i) => ({ [key]: plain(field.add(value, [BigInt(1 - i), BigInt(i)].slice(0, field.degree))) }));
  const parameters = [
    { n: requireOrder(curve).n + 2n },
    ...moved("a", curve.a),
    ...moved(curve.form === "edwards" ? "d" : "b", curve.b),
  ];
  const changes = [
    ...parameters.map((CURVE) => ({ CURVE })),
    ...otherFields(curve).map((Fp) => ({ Fp })),
    { keys: ["x", "y", "z", "t", "u"] },
  ];
  return changes.map((change) => standInFor(curve, change));
}
