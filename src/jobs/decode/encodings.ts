// The standard encodings of points. Each has a template that reads it, and here the plain code that writes it, for trials.
import type { AffinePoint, Point } from "../../math/affine.js";
import { bitLength, byteLength, powerOfTwo, toBigEndian } from "../../math/bits.js";
import type { Curve, FieldElement } from "../../math/curve.js";

export interface Encoding {
  /** In templates/decode/. */
  readonly template: string;
  readonly description: string;
  readonly compresses: boolean;
  /** Every encoding of the point, the shortest first. */
  encode(point: AffinePoint, curve: Curve): Uint8Array[];
}

/** Big-endian, and over Fp2 with c1 first. */
function bytesOf(curve: Curve, ...coordinates: FieldElement[]): Uint8Array {
  const parts = coordinates.flatMap((coordinate) => curve.a.map((_, i) => coordinate[i] ?? 0n).reverse());
  return Uint8Array.from(parts.flatMap((part) => [...toBigEndian(part, byteLength(curve.p))]));
}

export const SEC1: Encoding = {
  template: "sec1",
  description: "SEC 1 form, compressed or not, or a single zero byte for the identity",
  compresses: true,
  encode: (point, curve) =>
    point
      ? [
          Uint8Array.of(2 + Number(point.y[0] & 1n), ...bytesOf(curve, point.x)),
          Uint8Array.of(4, ...bytesOf(curve, point.x, point.y)),
        ]
      : [Uint8Array.of(0)],
};

const RFC_8032: Encoding = {
  template: "rfc8032",
  description: "the form of RFC 8032: y in little-endian, with the lowest bit of x on top",
  compresses: true,
  encode(point, { p }) {
    const { x, y } = point as Point;
    const length = (bitLength(p) >> 3) + 1;
    return [toBigEndian(y[0] + (x[0] & 1n) * powerOfTwo(8 * length - 1), length).reverse()];
  },
};

const ZCASH: Encoding = {
  template: "zcash",
  description: "Zcash's form, compressed or not",
  compresses: true,
  encode(point, curve) {
    const { x = [], y = [] } = point ?? {};
    const isLarger = 2n * (y.findLast((part) => part !== 0n) ?? 0n) > curve.p;
    const short = bytesOf(curve, x);
    const long = bytesOf(curve, x, y);
    short[0] |= 0x80 | (point ? 0x20 * Number(isLarger) : 0x40);
    long[0] |= point ? 0 : 0x40;
    return [short, long];
  },
};

const EIP_197: Encoding = {
  template: "eip197",
  description: "the form of EIP-197: x and then y in big-endian, or zeros for the identity",
  compresses: false,
  encode: (point, curve) => [bytesOf(curve, point?.x ?? [], point?.y ?? [])],
};

export function encodingOf({ name, form }: Curve): Encoding {
  if (form === "edwards") return RFC_8032;
  return name.startsWith("bls12-381") ? ZCASH : name.startsWith("bn254") ? EIP_197 : SEC1;
}
