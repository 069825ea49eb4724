import { StandInPoint, toPlain } from "../../check/points.js";
import { REFUSED, type Trial } from "../../check/run.js";
import { AffineGroup, type AffinePoint } from "../../math/affine.js";
import { byteLength, toBigEndian } from "../../math/bits.js";
import type { Curve } from "../../math/curve.js";
import type { Random } from "../../math/random.js";
import type { CurveMultiple } from "./planner.js";

export function multipleTrials(target: CurveMultiple, name: string, random: Random): Trial[] {
  const { curve, scalar, isCheck } = target;
  if (target.backend === "generic") return countingTrials(target, name);
  if (curve.form === "montgomery") return ladderTrials(target, name, random);

  const group = new AffineGroup(curve);
  const point = group.multiply(group.randomPoint(random), target.assumesSubgroup ? (curve.order?.h ?? 1n) : 1n);
  const points = [group.identity, point, ...(isCheck ? [group.multiply(point, curve.order?.h ?? 1n)] : [])];
  return points.flatMap((input): Trial[] => {
    const product = group.multiply(input, scalar);
    const projective = [StandInPoint.from(input, group)];
    const affine = [toPlain(input)];
    if (isCheck) {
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

export function encodeU(u: bigint, { p }: Curve): Uint8Array {
  return toBigEndian(u, byteLength(p)).reverse();
}

/** Any u is on the curve or on its twist, and either can be scaled so that the point is (u, 1). */
function multiplyU(curve: Curve, u: bigint, factor: bigint): AffinePoint {
  const b = new AffineGroup({ ...curve, b: [1n] }).ySquared([u]);
  const scaled: Curve = b[0] === 0n ? curve : { ...curve, b };
  return new AffineGroup(scaled).multiply({ x: [u], y: [b[0] === 0n ? 0n : 1n] }, factor);
}

export function ladderOutcome(curve: Curve, u: bigint, factor: bigint): { expected: Uint8Array } | typeof REFUSED {
  const product = multiplyU(curve, u, factor);
  return product && product.x[0] !== 0n ? { expected: encodeU(product.x[0], curve) } : REFUSED;
}

function ladderTrials(
  { curve, scalar, isCheck, assumesSubgroup }: CurveMultiple,
  name: string,
  random: Random,
): Trial[] {
  const onCurve = new AffineGroup(curve).randomPoint(random)?.x[0] ?? 0n;
  const inputs = [0n, random.bigintBelow(curve.p), multiplyU(curve, onCurve, curve.order?.h ?? 1n)?.x[0] ?? 0n];
  return inputs.slice(assumesSubgroup ? 2 : 0).map((u): Trial => {
    const call = { name, inputs: [encodeU(u, curve)] };
    if (isCheck) return { ...call, expected: u !== 0n && multiplyU(curve, u, scalar) === null };
    return { ...call, ...ladderOutcome(curve, u, scalar) };
  });
}

function countingTrials({ isCheck, scalar, congruentModulo }: CurveMultiple, name: string): Trial[] {
  const accepts = (result: CountingPoint): boolean => result.equals(new CountingPoint(scalar, 0n));
  if (congruentModulo) return [{ name, inputs: [new CountingPoint(1n, congruentModulo)], accepts }];
  if (!isCheck) return [{ name, inputs: [new CountingPoint(1n, 0n)], expected: new CountingPoint(scalar, 0n) }];
  return [scalar, scalar + 1n].map((order) => ({
    name,
    inputs: [new CountingPoint(1n, order)],
    expected: order === scalar,
  }));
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
