// Inputs that many jobs must refuse.

import { AffineGroup, type AffinePoint, type Point } from "../math/affine.js";
import { powerOfTwo, toBigEndian } from "../math/bits.js";
import type { Curve, FieldElement } from "../math/curve.js";
import { plain, StandInPoint, toPlain } from "./points.js";
import { mistyped, type Refusal, refused, type Trial } from "./trial.js";

/** An argument, and how it must be refused. */
export type BadInput = readonly [value: unknown, refusal: Refusal];

/** The calls of `name` with each bad value at `place` among the other inputs. */
export function refusing(name: string, inputs: readonly unknown[], place: number, bad: readonly BadInput[]): Trial[] {
  return bad.map(([value, refusal]) => ({ name, inputs: inputs.with(place, value), ...refusal }));
}

export function badScalars(bits: number): BadInput[] {
  return [-1n, powerOfTwo(bits), powerOfTwo(bits + 64)].map((k) => [k, refused("expected a value in")]);
}

/** For a function that also takes its scalar as bytes. */
export function badScalarsOrBytes(bits: number): BadInput[] {
  const tooLarge = [bits, bits + 64].map((power) => toBigEndian(powerOfTwo(power), (power >> 3) + 1));
  return [
    ...badScalars(bits),
    ...tooLarge.map((bytes): BadInput => [bytes, refused("expected a value in")]),
    [1, mistyped("a bigint or")],
    [new Uint16Array(1), mistyped("Uint8Array")],
  ];
}

export function badLengths(length: number): BadInput[] {
  return [length - 1, length + 1].map((wrongLength) => [new Uint8Array(wrongLength).fill(1), refused("bytes")]);
}

export const OFF_CURVE: Refusal = refused("not on");
export const OUT_OF_RANGE: Refusal = refused("not in [0, p)");

/** Coordinates in range that do not satisfy the curve's equation. */
export function offCurve(curve: Curve): Point {
  const group = new AffineGroup(curve);
  for (let y = 1n; ; y++) {
    const point = { x: group.field.of(1n), y: group.field.of(y) };
    if (!group.contains(point)) return point;
  }
}

export function badAffinePoints(curve: Curve, point: AffinePoint): BadInput[] {
  const { x, y } = point ?? offCurve(curve);
  const moved = ([c0, ...rest]: FieldElement, by: bigint): FieldElement => [c0 + by, ...rest];
  return [
    [toPlain(offCurve(curve)), OFF_CURVE],
    [toPlain({ x: moved(x, curve.p), y }), OUT_OF_RANGE],
    [toPlain({ x, y: moved(y, -curve.p) }), OUT_OF_RANGE],
    [{ x: 1, y: 1 }, mistyped("coordinates")],
  ];
}

function badProjectivePoints(curve: Curve): BadInput[] {
  const group = new AffineGroup(curve);
  const [zero, one] = [0n, 1n].map((value) => plain(group.field.of(value)));
  class OfOtherField extends StandInPoint {
    static readonly Fp = { ORDER: 3n };
  }
  const { X, Y, Z } = StandInPoint.from(group.identity, group);
  return [
    [StandInPoint.from(offCurve(curve), group), OFF_CURVE],
    [new StandInPoint(zero, zero, zero), OFF_CURVE],
    [new StandInPoint(one, one, zero), OFF_CURVE],
    [new OfOtherField(X, Y, Z), OFF_CURVE],
    [new StandInPoint(plain(curve.a.map(() => curve.p)), Y, Z), OUT_OF_RANGE],
    ...[null, 1n, { X, Y, Z }].map((value): BadInput => [value, mistyped("expected a point of")]),
  ];
}

/** For `name` and `nameAffine`, whose inputs have a point at `place`. */
export function refusingPoints(
  name: string,
  inputs: readonly unknown[],
  place: number,
  curve: Curve,
  point: AffinePoint,
): Trial[] {
  return [
    ...refusing(name, inputs, place, badProjectivePoints(curve)),
    ...refusing(`${name}Affine`, inputs, place, badAffinePoints(curve, point)),
  ];
}

/** For big-endian secrets in [1, limit), of up to `length` bytes. */
export function badSecrets(limit: bigint, length: number): BadInput[] {
  const secrets = [toBigEndian(0n, length), toBigEndian(limit, length), toBigEndian(1n, length + 1)];
  return secrets.map((secret) => [secret, refused("secret")]);
}
