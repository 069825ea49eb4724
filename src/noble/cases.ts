// The calls on which a patched copy must do just what its unpatched self does: those on single points and numbers.

import { toPlain } from "../check/points.js";
import { offCurve } from "../check/refusals.js";
import { requireOrder } from "../input/curve-source.js";
import { AffineGroup, type AffinePoint, type Point } from "../math/affine.js";
import { bitLength, powerOfTwo } from "../math/bits.js";
import type { Curve } from "../math/curve.js";
import { Random } from "../math/random.js";
import { memoised } from "../memo.js";
import { outsideSubgroup } from "../routines/encodings/refusals.js";
import { memberAt, membersOf, type Noble, type NobleCurve, type Path } from "./subject.js";

export interface Case {
  readonly what: string;
  run(noble: NobleCurve): unknown;
  /** Set for a few calls that are plainly valid. Where the place stays with noble, those must not reach our code. */
  readonly isTypical?: boolean;
  /** Where some released versions of noble are wrong: the kind of input, for the report, and the true result. */
  readonly knownFault?: { readonly kind: string; truth(): unknown };
}

/** On these, and on no others, a copy may be wrong where the patch is right. */
export const KNOWN_FAULTS = {
  lastScalar: "the scalar n - 1",
  outsideSubgroup: "a point outside the subgroup, on which patched and unpatched verifiers may disagree",
  base: "BASE.multiplyUnsafe",
  precomputed: "multiplyUnsafe of another point after its precompute",
} as const;

interface TrialPoint {
  readonly name: string;
  readonly point?: AffinePoint;
  readonly fault?: string;
  make(Class: Noble): Noble;
}

export const trialPoints: (curve: Curve) => TrialPoint[] = memoised((curve) => {
  const group = new AffineGroup(curve);
  const G = curve.generator as Point;
  const outside = outsideSubgroup(curve, new Random(0));
  const from = (point: AffinePoint) => (Class: Noble) => (point ? Class.fromAffine(toPlain(point)) : Class.ZERO);
  const beyond = outside && {
    "a point outside the subgroup": outside,
    "a point of small order": group.multiply(outside, requireOrder(curve).n),
  };
  const wrongT = { name: "a point with a wrong T", make: (Class: Noble) => new Class(G.x[0], G.y[0], 1n, 1n) };
  return [
    { name: "G", point: G, make: (Class) => Class.BASE },
    { name: "2 G", point: group.add(G, G), make: (Class) => Class.BASE.double() },
    { name: "the identity", point: group.identity, make: (Class) => Class.ZERO },
    ...Object.entries(beyond ?? {}).map(([name, point]) => ({
      name,
      point,
      fault: KNOWN_FAULTS.outsideSubgroup,
      make: from(point),
    })),
    { name: "a point off the curve", make: from(offCurve(curve)) },
    ...(curve.form === "edwards" ? [wrongT] : []),
  ];
});

export function someScalar(curve: Curve): bigint {
  return new Random(0).bigintBelow(requireOrder(curve).n);
}

function precomputed(point: Noble): Noble {
  if (point.precompute) point.precompute(2);
  else point._setWindowSize?.(2);
  return point;
}

export function multipleCases({ curve }: NobleCurve, method: string): Case[] {
  const group = new AffineGroup(curve);
  const { n } = requireOrder(curve);
  const k = someScalar(curve);
  const points = trialPoints(curve);
  const isPublic = method !== "multiply";
  const multiple = ({ name, point, fault, make }: TrialPoint, scalar: unknown): Case => {
    const ofBase = name === "G" && isPublic && scalar === k && KNOWN_FAULTS.base;
    const kind = point !== undefined && (fault ?? (scalar === n - 1n ? KNOWN_FAULTS.lastScalar : ofBase));
    return {
      what: `${method} of ${name} by ${scalar}`,
      isTypical: scalar === k && name.endsWith("G"),
      run({ Class }) {
        const given = make(Class);
        const product = given[method](scalar);
        // noble may blind a secret at random, which changes a multiple that is off the curve.
        if (!isPublic && point === undefined) return typeof product;
        return product === Class.ZERO ? "ZERO itself" : product === given ? "the very same point" : product;
      },
      knownFault: kind ? { kind, truth: () => toPlain(group.multiply(point, scalar as bigint)) } : undefined,
    };
  };
  const scalars = [0n, 1n, 2n, 3n, k, n - 1n, n, -1n, powerOfTwo(bitLength(n)), 2, undefined];
  const withTable = {
    ...points[1],
    name: "2 G with a table",
    fault: isPublic ? KNOWN_FAULTS.precomputed : undefined,
    make: (Class: Noble) => precomputed(Class.BASE.double()),
  };
  // noble's own multiples take most of the check's time, so only one point gets a second long scalar.
  const scalarsFor = ({ name }: TrialPoint): unknown[] =>
    scalars.filter((scalar) => scalar !== n - 1n || name === "2 G");
  return [
    ...points.flatMap((point) => scalarsFor(point).map((scalar) => multiple(point, scalar))),
    multiple(withTable, k),
  ];
}

export function sumCases({ curve }: NobleCurve, sum: (P: Noble, a: unknown, Q: Noble, b: unknown) => unknown): Case[] {
  const { n } = requireOrder(curve);
  const k = someScalar(curve);
  const pairs = [
    [n - 2n, 1n],
    [0n, 0n],
    [n, 1n],
    [1n, -1n],
    [1, 1n],
  ];
  const notAPoint = { name: "no point", make: () => toPlain(curve.generator as Point) };
  return [...trialPoints(curve), notAPoint].flatMap(({ name, make }) =>
    (name === "2 G" ? [[k, k / 3n], ...pairs] : [[77n, 5n]]).flatMap(([a, b]): Case[] => [
      { what: `[${a}]G + [${b}] ${name}`, run: ({ Class }) => sum(Class.BASE, a, make(Class), b) },
      { what: `[${a}] ${name} + [2]G`, run: ({ Class }) => sum(make(Class), a, Class.BASE, 2n) },
    ]),
  );
}

/** None, for a class that has no encoding. */
function encodingsOf(Class: Noble): string[] {
  try {
    return [Class.BASE.toHex(true), Class.BASE.add(Class.BASE).negate().toHex(true)];
  } catch {
    return [];
  }
}

/** About half of the altered encodings belong to no point. */
function hexCases(encodings: readonly string[], decoderIn: (noble: NobleCurve) => Noble): Case[] {
  const altered = encodings.flatMap((hex) =>
    [..."0123"].map((digit) => hex.slice(0, hex.length >> 1) + digit + hex.slice((hex.length >> 1) + 1)),
  );
  const extremes = encodings.flatMap(({ length }) => ["".padEnd(length, "f"), "01".padEnd(length, "0")]);
  return [...encodings, ...altered, ...extremes].map((hex) => ({
    what: `fromHex of ${hex}`,
    run: (noble) => decoderIn(noble).fromHex(hex),
  }));
}

export function decodingCases({ Class }: NobleCurve): Case[] {
  return hexCases(encodingsOf(Class), (noble) => noble.Class);
}

/** The cases for each member of the curve's file that is of a kind. */
export function casesForMembers(
  { exports }: NobleCurve,
  isOfKind: (member: Noble) => unknown,
  casesOf: (member: Noble, memberIn: (noble: NobleCurve) => Noble, path: Path) => Case[],
): Case[] {
  return membersOf(exports)
    .filter(([, member]) => isOfKind(member))
    .flatMap(([path, member]) => casesOf(member, (noble) => memberAt(noble.exports, path), path));
}

export function signatureDecodingCases(noble: NobleCurve): Case[] {
  const encodings = encodingsOf(noble.Class);
  const decodes = (member: Noble): boolean => {
    try {
      return typeof member === "object" && member.fromHex(encodings[0]) instanceof noble.Class;
    } catch {
      return false;
    }
  };
  return casesForMembers(noble, decodes, (_, memberIn) => hexCases(encodings, memberIn));
}

export function ristrettoCases(noble: NobleCurve): Case[] {
  return casesForMembers(
    noble,
    (member) => member.BASE?.ep,
    (member, memberIn) => hexCases(encodingsOf(member), memberIn),
  );
}

export function schnorrKeyCases({ curve }: NobleCurve): Case[] {
  return [0n, 1n, 2n, 5n, someScalar(curve), curve.p, -1n, 1].map((x) => ({
    what: `lift_x of ${x}`,
    run: ({ exports }) => exports.schnorr.utils.lift_x(x),
  }));
}

export function inverseCases({ curve }: NobleCurve): Case[] {
  return [curve.p, requireOrder(curve).n, 15n].flatMap((m) =>
    [0n, 1n, m / 3n, -2n, m, 5n * m + 2n, 2].flatMap((x) =>
      ["invert", "invertCt"].map((name) => ({
        what: `${name}(${x}, ${m})`,
        isTypical: x === m / 3n,
        run: ({ load }: NobleCurve) => load("abstract/modular.js")[name]?.(x, m),
      })),
    ),
  );
}
