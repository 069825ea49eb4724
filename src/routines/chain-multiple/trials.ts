import { encodeU, ladderOutcome, multiplyU } from "../../check/ladders.js";
import { StandInPoint, toPlain } from "../../check/points.js";
import { type BadInput, badLengths, OFF_CURVE, refusing, refusingPoints } from "../../check/refusals.js";
import { mistyped, type Trial } from "../../check/trial.js";
import { AffineGroup } from "../../math/affine.js";
import { byteLength } from "../../math/bits.js";
import type { Curve } from "../../math/curve.js";
import type { Random } from "../../math/random.js";
import type { CurveMultiple } from "./method.js";

export function multipleTrials(target: CurveMultiple, name: string, random: Random): Trial[] {
  const { curve, scalar, isCheck } = target;
  if (target.backend === "generic")
    return [...countingTrials(target, name), ...refusing(name, [undefined], 0, badClasses(curve))];
  if (curve.form === "montgomery") return ladderTrials(target, name, random);

  const group = new AffineGroup(curve);
  const point = group.multiply(group.randomPoint(random), target.assumesSubgroup ? (curve.order?.h ?? 1n) : 1n);
  const points = [group.identity, point, ...(isCheck ? [group.multiply(point, curve.order?.h ?? 1n)] : [])];
  const results = points.flatMap((input): Trial[] => {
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
  return [...results, ...refusingPoints(name, [point], 0, curve, point)];
}

function ladderTrials(
  { curve, scalar, isCheck, assumesSubgroup }: CurveMultiple,
  name: string,
  random: Random,
): Trial[] {
  const onCurve = new AffineGroup(curve).randomPoint(random)?.x[0] ?? 0n;
  const inputs = [0n, random.bigintBelow(curve.p), multiplyU(curve, onCurve, curve.order?.h ?? 1n)?.x[0] ?? 0n];
  const results = inputs.slice(assumesSubgroup ? 2 : 0).map((u): Trial => {
    const call = { name, inputs: [encodeU(u, curve)] };
    if (isCheck) return { ...call, expected: u !== 0n && multiplyU(curve, u, scalar) === null };
    return { ...call, ...ladderOutcome(curve, u, scalar) };
  });
  return [...results, ...refusing(name, [undefined], 0, badLengths(byteLength(curve.p)))];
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

/** Points that lack a method, or whose class names another curve. */
function badClasses({ p, a, b }: Curve): BadInput[] {
  const ofClass = (statics: object): object => Object.assign(new CountingPoint(1n, 0n), { constructor: statics });
  const coefficients = a.length === 1 ? [{ a: a[0] + 1n }, { b: b[0] + 1n }, { d: b[0] + 1n }] : [];
  return [
    ...[{ add() {} }, { double() {} }].map((point): BadInput => [point, mistyped("expected a point")]),
    [ofClass({ Fp: { ORDER: p + 2n } }), OFF_CURVE],
    ...coefficients.map((parameters): BadInput => [ofClass({ CURVE: () => parameters }), OFF_CURVE]),
  ];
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
