// Bytes that no decoder may take for a point.

import { type BadInput, OFF_CURVE, OUT_OF_RANGE, offCurve } from "../../check/refusals.js";
import { type Refusal, refused } from "../../check/trial.js";
import { requireOrder } from "../../input/curve-source.js";
import { AffineGroup, type Point } from "../../math/affine.js";
import { range } from "../../math/bits.js";
import type { Curve } from "../../math/curve.js";
import type { Random } from "../../math/random.js";
import type { Encoding } from "./standards.js";

/** A toy curve may have no coordinate that lacks a point, and few points outside its subgroup. */
const MOST_TRIES: number = 40;

export function badEncodings(curve: Curve, encoding: Encoding, checksSubgroup: boolean, random: Random): BadInput[] {
  const group = new AffineGroup(curve);
  const point = group.randomPoint(random);
  if (!point) return [];
  const all = (badPoint: Point | undefined, refusal: Refusal): BadInput[] =>
    badPoint ? encoding.encode(badPoint, curve).map((bytes) => [bytes, refusal]) : [];
  const isEdwards = curve.form === "edwards";
  const tooLarge = (coordinate: "x" | "y"): Point => ({ ...point, [coordinate]: point[coordinate].with(0, curve.p) });
  const wrongLengths = encoding
    .encode(point, curve)
    .flatMap((bytes) => [bytes.slice(0, -1), Uint8Array.of(...bytes, 0)]);
  const lengths = encoding.encode(point, curve).map(({ length }) => length);
  return [
    ...encoding.malformed(point, curve),
    ...wrongLengths.filter(({ length }) => !lengths.includes(length)).map((bytes): BadInput => [bytes, refused("")]),
    ...all(tooLarge(isEdwards ? "y" : "x"), OUT_OF_RANGE),
    ...all(withNoPoint(curve), OFF_CURVE),
    ...(isEdwards ? [] : [...all(tooLarge("y"), OUT_OF_RANGE).slice(-1), ...all(offCurve(curve), OFF_CURVE).slice(-1)]),
    ...all(checksSubgroup ? outsideSubgroup(curve, random) : undefined, refused("not in the subgroup")),
  ];
}

/** Its x, or on an Edwards curve its y, belongs to no point. */
function withNoPoint(curve: Curve): Point | undefined {
  const group = new AffineGroup(curve);
  const candidates = range(1, MOST_TRIES).map((value) => group.field.of(BigInt(value)));
  const given = candidates.find((candidate) => group.pointsAt(candidate).length === 0);
  const other = group.field.of(0n);
  return given && (curve.form === "edwards" ? { x: other, y: given } : { x: given, y: group.field.of(1n) });
}

export function outsideSubgroup(curve: Curve, random: Random): Point | undefined {
  const group = new AffineGroup(curve);
  const { n, h } = requireOrder(curve);
  for (let tries = 0; h !== 1n && tries < MOST_TRIES; tries++) {
    const point = group.randomPoint(random);
    if (point && !group.equals(group.multiply(point, n), group.identity)) return point;
  }
  return undefined;
}
