// Points for the curve suites, in each library's own form.
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { bn254 } from "@noble/curves/bn254.js";
import { ed25519 } from "@noble/curves/ed25519.js";
import { jubjub } from "@noble/curves/misc.js";
import { p256, p384 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { draw, random } from "./race.js";

export type Coordinate = bigint | { c0: bigint; c1: bigint };
export type Affine = { x: Coordinate; y: Coordinate };

export interface Point {
  multiply(scalar: bigint): Point;
  multiplyUnsafe(scalar: bigint): Point;
  add(other: Point): Point;
  double(): Point;
  precompute(): Point;
  clearCofactor(): Point;
  isTorsionFree(): boolean;
  equals(other: Point): boolean;
  toAffine(): Affine;
  toBytes(compressed?: boolean): Uint8Array;
}

export const CURVES = {
  secp256k1: secp256k1.Point,
  p256: p256.Point,
  p384: p384.Point,
  ed25519: ed25519.Point,
  jubjub: jubjub.Point,
  "bls12-381-g1": bls12_381.G1.Point,
  "bls12-381-g2": bls12_381.G2.Point,
  "bn254-g1": bn254.G1.Point,
  "bn254-g2": bn254.G2.Point,
} as unknown as Record<
  string,
  { BASE: Point; Fn: { ORDER: bigint }; fromAffine(point: Affine): Point; fromBytes(bytes: Uint8Array): Point }
>;

export function samePoint(ours: Point, theirs: Point): boolean {
  return ours.equals(theirs);
}

export function scalarFor(curve: string): bigint {
  return random.bigintBelow(CURVES[curve].Fn.ORDER);
}

export function pointsOn(curve: string): Point[] {
  return draw(() => CURVES[curve].BASE.multiplyUnsafe(scalarFor(curve)));
}

export function partsOf({ x, y }: Affine): bigint[] {
  return [x, y].flatMap((value) => (typeof value === "bigint" ? value : [value.c0, value.c1]));
}

export function pointFrom(curve: string, parts: readonly bigint[]): Point {
  const [x, y] = parts.length === 2 ? parts : [0, 2].map((i) => ({ c0: parts[i], c1: parts[i + 1] }));
  return CURVES[curve].fromAffine({ x, y });
}

/** mcl prints a point as 1 and then its affine coordinates. */
export function pointFromMcl(curve: string, point: { getStr(base: number): string }): Point {
  return pointFrom(curve, point.getStr(10).split(" ").slice(1).map(BigInt));
}
