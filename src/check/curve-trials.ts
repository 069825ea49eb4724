import type { CurveRoutine } from "../job/routine.js";
import { AffineGroup, type AffinePoint } from "../math/affine.js";
import { byteLength, toBigEndian } from "../math/bits.js";
import type { Curve, FieldElement } from "../math/curve.js";
import type { Random } from "../math/random.js";
import { REFUSED, type Trial } from "./run.js";

export function curveTrials(routine: CurveRoutine, name: string, random: Random): Trial[] {
  const { curve, scalar, job } = routine;
  if (routine.backend === "generic") return countingTrials(routine, name);
  if (curve.form === "montgomery") return ladderTrials(routine, name, random);

  const group = new AffineGroup(curve);
  const point = group.randomPoint(random);
  const points = [
    group.identity,
    point,
    ...(job === "subgroup-check" ? [group.multiply(point, curve.order?.h ?? 1n)] : []),
  ];
  return points.flatMap((input): Trial[] => {
    const product = group.multiply(input, scalar);
    const [projective, affine] = [[StandInPoint.from(input, group)], [toPlain(input)]];
    if (job === "subgroup-check") {
      const expected = group.equals(product, group.identity);
      return [
        { name, inputs: projective, expected },
        { name: `${name}Affine`, inputs: affine, expected },
      ];
    }
    return [
      { name, inputs: projective, accepts: (result: StandInPoint) => group.equals(result.toAffine(group), product) },
      { name: `${name}Affine`, inputs: affine, expected: toPlain(product) },
    ];
  });
}

/** Any u is on the curve or on its twist, and either can be scaled so that the point is (u, 1). */
function ladderTrials({ curve, scalar, job }: CurveRoutine, name: string, random: Random): Trial[] {
  const encode = (u: bigint): Uint8Array => toBigEndian(u, byteLength(curve.p)).reverse();
  const multiply = (u: bigint, factor: bigint): AffinePoint => {
    const b = new AffineGroup({ ...curve, b: [1n] }).ySquared([u]);
    const scaled: Curve = b[0] === 0n ? curve : { ...curve, b };
    return new AffineGroup(scaled).multiply({ x: [u], y: [b[0] === 0n ? 0n : 1n] }, factor);
  };
  const onCurve = new AffineGroup(curve).randomPoint(random)?.x[0] ?? 0n;
  const inputs = [0n, random.bigintBelow(curve.p), multiply(onCurve, curve.order?.h ?? 1n)?.x[0] ?? 0n];
  return inputs.map((u): Trial => {
    const [product, call] = [multiply(u, scalar), { name, inputs: [encode(u)] }];
    if (job === "subgroup-check") return { ...call, expected: u !== 0n && product === null };
    return product && product.x[0] !== 0n ? { ...call, expected: encode(product.x[0]) } : { ...call, ...REFUSED };
  });
}

function countingTrials({ job, scalar }: CurveRoutine, name: string): Trial[] {
  if (job !== "subgroup-check")
    return [{ name, inputs: [new CountingPoint(1n, 0n)], expected: new CountingPoint(scalar, 0n) }];
  return [scalar, scalar + 1n].map((order) => ({
    name,
    inputs: [new CountingPoint(1n, order)],
    expected: order === scalar,
  }));
}

type Plain = bigint | { c0: bigint; c1: bigint };

function plain([c0, c1]: FieldElement): Plain {
  return c1 === undefined ? c0 : { c0, c1 };
}

function toPlain(point: AffinePoint): object | null {
  return point && { x: plain(point.x), y: plain(point.y) };
}

/** As much of a noble point as generated code relies on. */
class StandInPoint {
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

/** The integers as a group, in which a multiple of 1 shows its scalar. Only `equals` heeds the order. */
class CountingPoint {
  readonly count: bigint;
  readonly order: bigint;

  constructor(count: bigint, order: bigint) {
    this.count = count;
    this.order = order;
  }

  add(other: CountingPoint): CountingPoint {
    return new CountingPoint(this.count + other.count, this.order);
  }

  double(): CountingPoint {
    return this.add(this);
  }

  negate(): CountingPoint {
    return new CountingPoint(-this.count, this.order);
  }

  equals(other: CountingPoint): boolean {
    return (this.count - other.count) % this.order === 0n;
  }
}
