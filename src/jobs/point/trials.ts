// Tries each method of a point class against the textbook group law.

import { plain, StandInPoint, toPlain } from "../../check/points.js";
import { OFF_CURVE, OUT_OF_RANGE, offCurve } from "../../check/refusals.js";
import { mistyped, type Outcome, refused, type Trial } from "../../check/trial.js";
import { requireOrder } from "../../input/curve-source.js";
import { AffineGroup, type AffinePoint, type Point } from "../../math/affine.js";
import { type Curve, fieldOf } from "../../math/curve.js";
import { FiniteField } from "../../math/finite-field.js";
import { modInverse } from "../../math/modular.js";
import type { Random } from "../../math/random.js";
import { badEncodings, outsideSubgroup } from "../../routines/encodings/refusals.js";
import type { Encoding } from "../../routines/encodings/standards.js";
import { reducesBytes } from "./fields.js";

export interface Conventions {
  readonly encoding: Encoding;
  /** Whether the identity counts as a valid point. */
  readonly allowsIdentity: boolean;
}

// biome-ignore lint/suspicious/noExplicitAny: the class has no types here, and must also be given wrong ones.
type Class = any;
type Case = readonly [use: (Point: Class) => unknown, outcome: Outcome];

export function classTrials(
  curve: Curve,
  conventions: Conventions,
  cofactor: bigint,
  name: string,
  random: Random,
): Trial[] {
  const { p } = curve;
  const { n } = requireOrder(curve);
  const cases = [
    ...groupCases(curve, cofactor, random),
    ...encodingCases(curve, conventions, random),
    ...refusedArguments(curve),
    ...fieldCases((Point) => Point.Fn, n, curve),
    ...(curve.a.length === 1 ? fieldCases((Point) => Point.Fp, p, curve) : fp2Cases(curve)),
  ];
  return cases.map(([through, outcome]) => ({ name, inputs: [], through, ...outcome }));
}

function is(expected: unknown): Outcome {
  return { expected };
}

function make(Point: Class, point: AffinePoint): Class {
  // (0, 0) may be a point of order 2, which `fromAffine` would take for the identity.
  const isOrigin = point && [...point.x, ...point.y].every((component) => component === 0n);
  return isOrigin ? new Point(0n, 0n, 1n) : Point.fromAffine(toPlain(point));
}

function isPoint(curve: Curve, expected: AffinePoint): Outcome {
  const group = new AffineGroup(curve);
  return { accepts: ({ X, Y, Z }: StandInPoint) => group.equals(new StandInPoint(X, Y, Z).toAffine(group), expected) };
}

function groupCases(curve: Curve, cofactor: bigint, random: Random): Case[] {
  const group = new AffineGroup(curve);
  const G = curve.generator as Point;
  const { n } = requireOrder(curve);
  const k = 1n + random.bigintBelow(n - 1n);
  const P = group.multiply(G, k);
  const twice = group.add(P, P);
  const kP = group.multiply(P, k);
  const gives = (point: AffinePoint): Outcome => isPoint(curve, point);
  const outside = outsideSubgroup(curve, random);
  const ofWeierstrass: Case[] = [
    [(Point) => Point.BASE.mulAddUnsafe(n - 1n, make(Point, P), k), gives(group.add(group.multiply(G, -1n), kP))],
    [(Point) => make(Point, P).mulAddUnsafe(k, Point.BASE, 0n), gives(kP)],
  ];
  const ofOutside: Case[] = [
    ...[outside ?? null, offCurve(curve)].map((Q): Case => [(Point) => make(Point, Q).isTorsionFree(), is(false)]),
    [(Point) => make(Point, offCurve(curve)).isSmallOrder(), is(false)],
    [(Point) => Point.BASE.isSmallOrder(), is(cofactor % n === 0n)],
    [
      (Point) => make(Point, outside ?? null).clearCofactor(),
      gives(outside ? group.multiply(outside, cofactor) : null),
    ],
  ];
  return [
    [(Point) => Point.BASE.multiply(k), gives(P)],
    [(Point) => Point.BASE.multiplyUnsafe(k), gives(P)],
    [(Point) => make(Point, P).multiply(k), gives(kP)],
    [(Point) => make(Point, P).multiplyUnsafe(k), gives(kP)],
    [(Point) => make(Point, P).precompute(2).multiply(k), gives(kP)],
    [(Point) => make(Point, P).multiplyUnsafe(0n).is0(), is(true)],
    [(Point) => make(Point, P).add(Point.BASE), gives(group.add(P, G))],
    [(Point) => make(Point, P).double().toAffine(), is(toPlain(twice))],
    [(Point) => make(Point, P).subtract(make(Point, P)), gives(group.identity)],
    [(Point) => make(Point, P).double().equals(make(Point, twice)), is(true)],
    [(Point) => Point.BASE.equals(Point.BASE.negate()), is(false)],
    [(Point) => Point.BASE.equals(make(Point, { x: G.x, y: group.field.add(G.y, G.y) })), is(false)],
    [(Point) => Point.BASE.equals(make(Point, { x: group.field.add(G.x, [1n]), y: G.y })), is(false)],
    [(Point) => [Point.BASE.isTorsionFree(), Point.ZERO.isSmallOrder(), Point.BASE.is0()], is([true, true, false])],
    ...(curve.form === "edwards" ? [] : ofWeierstrass),
    ...(outside ? ofOutside : []),
  ];
}

function encodingCases(curve: Curve, { encoding, allowsIdentity }: Conventions, random: Random): Case[] {
  const G = curve.generator as Point;
  const isEdwards = curve.form === "edwards";
  const forms = encoding.encode(G, curve);
  const [zero] = encoding.encode(new AffineGroup(curve).identity, curve);
  const outside = isEdwards ? undefined : outsideSubgroup(curve, random);
  const notValid = refused("identity");
  const ofEdwards: Case[] = [
    [(Point) => Point.fromBytes(encoding.encode({ x: [curve.p], y: [1n] }, curve)[0], true).is0(), is(true)],
    [(Point) => Point.fromBytes(encoding.encode({ x: [0n], y: [curve.p] }, curve)[0], true).Y, is(0n)],
    [(Point) => Point.fromBytes(forms[0], 1), mistyped()],
    [(Point) => Point.fromBytes(Uint8Array.of(...zero, 0), true), refused("bytes")],
    [
      (Point) => new Point(Point.BASE.X, Point.BASE.Y, 1n, Point.Fp.add(Point.BASE.T, 1n)).assertValidity(),
      refused("T is not"),
    ],
    [(Point) => [new Point(0n, 1n, 2n, 0n).is0(), new Point(1n, 1n, 1n, 0n).is0()], is([false, false])],
  ];
  const ofWeierstrass: Case[] = [[(Point) => Point.BASE.toBytes(1), mistyped()]];
  return [
    ...forms.flatMap((bytes, form): Case[] => [
      [(Point) => Point.BASE.toBytes(form === 0), is(bytes)],
      [(Point) => Point.fromHex(Point.BASE.toHex(form === 0)), isPoint(curve, G)],
    ]),
    [(Point) => Point.fromBytes(zero).is0(), allowsIdentity || isEdwards ? is(true) : notValid],
    [(Point) => Point.ZERO.assertValidity(), allowsIdentity ? is(undefined) : notValid],
    [(Point) => make(Point, offCurve(curve)).assertValidity(), OFF_CURVE],
    ...(outside
      ? [[(Point) => Point.fromBytes(encoding.encode(outside, curve)[0]), refused("subgroup")] satisfies Case]
      : []),
    ...badEncodings(curve, encoding, false, random).map(
      ([bytes, refusal]): Case => [(Point) => Point.fromBytes(bytes), refusal],
    ),
    ...["0", "0g"].map((hex): Case => [(Point) => Point.fromHex(hex), refused("hex")]),
    [(Point) => Point.fromHex(forms[0]), mistyped()],
    ...(isEdwards ? ofEdwards : ofWeierstrass),
  ];
}

function refusedArguments(curve: Curve): Case[] {
  const { n } = requireOrder(curve);
  const [zero, one, p] = [0n, 1n, curve.p].map((value) =>
    plain(curve.a.map((_, component) => (component === 0 ? value : 0n))),
  );
  const isEdwards = curve.form === "edwards";
  const alike = (Point: Class): object => Object.assign(Object.create({}), Point.BASE);
  const ofWeierstrass = (on: (Point: Class) => Class): Case[] => [
    [(Point) => on(Point).mulAddUnsafe(n, Point.BASE, 1n), refused("[0, n)")],
    [(Point) => on(Point).mulAddUnsafe(1n, Point.BASE, n), refused("[0, n)")],
    [(Point) => on(Point).mulAddUnsafe(1n, alike(Point), 1n), mistyped("same class")],
  ];
  return [
    ...[0n, n, -1n].map((k): Case => [(Point) => Point.BASE.multiply(k), refused("")]),
    [(Point) => Point.BASE.multiplyUnsafe(n), refused("[0, n)")],
    [(Point) => make(Point, offCurve(curve)).multiply(1n), OFF_CURVE],
    ...["add", "subtract", "equals"].map(
      (method): Case => [(Point) => Point.BASE[method](alike(Point)), mistyped("same class")],
    ),
    [(Point) => new Point(p, one, one, zero), OUT_OF_RANGE],
    [(Point) => new Point(one, zero, zero, zero), refused("cannot be 0")],
    ...[
      { x: p, y: one },
      { x: one, y: p },
    ].map((pair): Case => [(Point) => Point.fromAffine(pair), refused("plain")]),
    [(Point) => Point.fromAffine(Point.BASE), refused("plain")],
    [(Point) => Point.BASE.toAffine(p), OUT_OF_RANGE],
    [(Point) => new Point(one, one, Point.Fp.add(one, one), one).toAffine(one), refused("not the inverse")],
    ...[0, 1.5, 99_999].map((size): Case => [(Point) => Point.BASE.precompute(size), refused("window")]),
    [(Point) => Point.BASE.precompute(1, 1), mistyped()],
    ...(isEdwards ? [] : [(Point: Class) => Point.BASE, (Point: Class) => Point.BASE.negate()].flatMap(ofWeierstrass)),
  ];
}

function fieldCases(of: (Point: Class) => Class, m: bigint, curve: Curve): Case[] {
  const x = m / 2n;
  const inverse = modInverse(x, m);
  const [nonSquare] = new FiniteField(m, 1).nonSquare();
  const bytesOfOrder = (field: Class): Uint8Array => field.toBytes(m);
  return [
    [(Point) => of(Point).invertBatch([x, 0n, 1n]), is([inverse, 0n, 1n])],
    [
      (Point) => [of(Point).pow(x, m - 2n), of(Point).div(1n, x), of(Point).sub(0n, 1n)],
      is([inverse, inverse, m - 1n]),
    ],
    [(Point) => of(Point).sqrt((x * x) % m), { accepts: (root: bigint) => root === x || root === m - x }],
    [(Point) => of(Point).fromBytes(of(Point).toBytes(x)), is(x)],
    [(Point) => [0n, 1n, m, -1n].map(of(Point).isValidNot0), is([false, true, false, false])],
    [(Point) => of(Point).inv(0n), refused("no inverse")],
    [(Point) => of(Point).sqrt(nonSquare), refused("not a square")],
    [(Point) => of(Point).pow(x, -1n), refused("negative")],
    [(Point) => of(Point).toBytes(-1n), refused("does not fit")],
    [(Point) => of(Point).fromBytes(Uint8Array.of(...of(Point).toBytes(0n), 0)), refused("bytes")],
    [
      (Point) => of(Point).fromBytes(bytesOfOrder(of(Point))),
      reducesBytes(curve, m) ? is(0n) : refused("not in the field"),
    ],
    [(Point) => of(Point).fromBytes(of(Point).toBytes(x), 1), mistyped()],
    [(Point) => of(Point).cmov(x, x, 1), mistyped()],
    [(Point) => of(Point).pow(x, 1), mistyped()],
    ...["inv", "sqrt", "isValid"].map((method): Case => [(Point) => of(Point)[method](1), mistyped()]),
  ];
}

function fp2Cases(curve: Curve): Case[] {
  const field = fieldOf(curve);
  const x = field.of(3n, -5n);
  return [
    [({ Fp }) => ({ ...Fp.sqrt(plain(field.mul(x, x))) }), is(plain(x))],
    ...[[1n], [1n, curve.p]].map((tuple): Case => [({ Fp }) => Fp.fromBigTuple(tuple), refused("two numbers")]),
    [({ Fp }) => ({ ...Fp.inv(plain(x)) }), is(plain(field.div([1n], x)))],
    [({ Fp }) => ({ ...Fp.fromBytes(Fp.toBytes(plain(x))) }), is(plain(x))],
  ];
}
