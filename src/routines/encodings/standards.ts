// The standard encodings of points. Each has a template that reads it, and here plain code that writes it, for trials.

import type { BadInput } from "../../check/refusals.js";
import { refused } from "../../check/trial.js";
import { AffineGroup, type AffinePoint, type Point } from "../../math/affine.js";
import { bitLength, byteLength, fromBigEndian, oddPart, powerOfTwo, toBigEndian } from "../../math/bits.js";
import { type Curve, type FieldElement, fieldOf } from "../../math/curve.js";
import { Random } from "../../math/random.js";

export interface Encoding {
  /** Its templates in templates/routines/encodings/ end in this. */
  readonly template: string;
  readonly description: string;
  readonly compresses: boolean;
  /** Whether a point has a compressed form and a long one. */
  readonly hasTwoForms: boolean;
  /** Every encoding of the point, the shortest first. */
  encode(point: AffinePoint, curve: Curve): Uint8Array[];
  /** What the bytes would say of x, or on an Edwards curve of y. It checks nothing. */
  coordinateIn(bytes: Uint8Array, curve: Curve): FieldElement;
  /** Bytes that break the standard's own rules, made from those of a point that is not the identity. */
  malformed(point: Point, curve: Curve): BadInput[];
}

/** Big-endian, and over Fp2 with c1 first. */
function bytesOf(curve: Curve, ...coordinates: FieldElement[]): Uint8Array {
  const components = coordinates.flatMap((coordinate) => curve.a.map((_, i) => coordinate[i] ?? 0n).reverse());
  return Uint8Array.from(components.flatMap((component) => [...toBigEndian(component, byteLength(curve.p))]));
}

function firstCoordinate(bytes: Uint8Array, { a, p }: Curve): FieldElement {
  const length = byteLength(p);
  return a.map((_, i) => fromBigEndian(bytes.subarray(length * i, length * (i + 1)))).reverse();
}

/** Over Fp2 it is as noble-curves extends it: c0 comes first, and y is odd if the first of its parts that is not 0 is. */
export const SEC1: Encoding = {
  template: "sec1",
  hasTwoForms: true,
  description: "SEC 1 form, compressed or not, or a single zero byte for the identity",
  compresses: true,
  encode: (point, curve) =>
    point
      ? [
          Uint8Array.of(
            2 + Number((point.y.find((component) => component !== 0n) ?? 0n) & 1n),
            ...bytesOf(curve, point.x.toReversed()),
          ),
          Uint8Array.of(4, ...bytesOf(curve, point.x.toReversed(), point.y.toReversed())),
        ]
      : [Uint8Array.of(0)],
  coordinateIn: (bytes, curve) => firstCoordinate(bytes.subarray(1), curve),
  malformed(point, curve) {
    const [, long] = SEC1.encode(point, curve);
    const hybrid = long.with(0, 6 + Number(point.y[0] & 1n));
    const bad = [hybrid, Uint8Array.of(1), Uint8Array.of(0, 0)].map((bytes): BadInput => [bytes, refused("SEC 1")]);
    const onAxis = pointOfOrderTwo(curve);
    return onAxis ? [...bad, [SEC1.encode(onAxis, curve)[0].with(0, 3), refused("not odd")]] : bad;
  },
};

const RFC_8032: Encoding = {
  template: "rfc8032",
  hasTwoForms: false,
  description: "the form of RFC 8032: y in little-endian, with the lowest bit of x on top",
  compresses: true,
  encode(point, curve) {
    const { x, y } = point as Point;
    const length = lengthsOf(curve).signedLength;
    return [toBigEndian(y[0] + (x[0] & 1n) * powerOfTwo(8 * length - 1), length).reverse()];
  },
  coordinateIn: (bytes) => [BigInt.asUintN(8 * bytes.length - 1, fromBigEndian(bytes.toReversed()))],
  malformed: (_, curve) => [[RFC_8032.encode({ x: [curve.p], y: [1n] }, curve)[0], refused("not odd")]],
};

const ZCASH: Encoding = {
  template: "zcash",
  hasTwoForms: true,
  description: "Zcash's form, compressed or not",
  compresses: true,
  encode(point, curve) {
    const { x = [], y = [] } = point ?? {};
    const isLarger = 2n * (y.findLast((component) => component !== 0n) ?? 0n) > curve.p;
    const short = bytesOf(curve, x);
    const long = bytesOf(curve, x, y);
    short[0] |= 0x80 | (point ? 0x20 * Number(isLarger) : 0x40);
    long[0] |= point ? 0 : 0x40;
    return [short, long];
  },
  coordinateIn: (bytes, curve) => firstCoordinate(bytes.with(0, bytes[0] & 0x1f), curve),
  malformed(point, curve) {
    const [short, long] = ZCASH.encode(point, curve);
    const [zero] = ZCASH.encode(null, curve);
    const flipped = (bytes: Uint8Array, flag: number): Uint8Array => bytes.with(0, bytes[0] ^ flag);
    const wrong = [
      short.with(0, short[0] & 0x1f),
      flipped(long, 0x80),
      flipped(long, 0x20),
      flipped(zero, 0x20),
      zero.with(9, 1),
    ];
    return wrong.map((bytes) => [bytes, refused("flags")]);
  },
};

const EIP_197: Encoding = {
  template: "eip197",
  hasTwoForms: false,
  description: "the form of EIP-197: x and then y in big-endian, or zeros for the identity",
  compresses: false,
  encode: (point, curve) => [bytesOf(curve, point?.x ?? [], point?.y ?? [])],
  coordinateIn: firstCoordinate,
  malformed: () => [],
};

export function encodingOf({ name, form }: Curve): Encoding {
  if (form === "edwards") return RFC_8032;
  return name.startsWith("bls12-381") ? ZCASH : name.startsWith("bn254") ? EIP_197 : SEC1;
}

/** The point that has these bytes among its encodings. The identity of a Weierstrass curve is not looked for. */
export function pointEncodedAs(bytes: Uint8Array, curve: Curve): Point | undefined {
  const encoding = encodingOf(curve);
  const [c0, c1] = encoding.coordinateIn(bytes, curve);
  const candidates = new AffineGroup(curve).pointsAt(fieldOf(curve).of(c0, c1));
  return candidates.find((point) =>
    encoding.encode(point, curve).some((encoded) => Buffer.compare(encoded, bytes) === 0),
  );
}

function pointOfOrderTwo(curve: Curve): AffinePoint {
  const count = curve.order ? curve.order.h * curve.order.n : 1n;
  if (count % 2n === 1n) return null;
  const group = new AffineGroup(curve);
  let point = group.multiply(group.randomPoint(new Random(0)), oddPart(count));
  while (point && !group.field.isZero(point.y)) point = group.add(point, point);
  return point;
}

/** The registers and the bytes of one coordinate, and the bytes of RFC 8032's form. */
export type Lengths = Readonly<Record<"degree" | "coordinateLength" | "signedLength", number>>;

export function lengthsOf({ a, p }: Curve): Lengths {
  return { degree: a.length, coordinateLength: a.length * byteLength(p), signedLength: (bitLength(p) >> 3) + 1 };
}
