import { createECDH, createPrivateKey, createPublicKey, diffieHellman } from "node:crypto";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { bn254 } from "@noble/curves/bn254.js";
import { ed25519, x25519 } from "@noble/curves/ed25519.js";
import { p256, p384 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { pointMultiply } from "tiny-secp256k1";
import type { Job } from "../../dist/index.js";
import { fromBigEndian, toBigEndian } from "../../src/math/bits.js";
import { draw, load, type Race, race, random, type Section } from "../race.js";

interface Point {
  multiplyUnsafe(scalar: bigint): Point;
  clearCofactor(): Point;
  isTorsionFree(): boolean;
  equals(other: Point): boolean;
}

type Affine = { x: bigint; y: bigint };
type Backend = NonNullable<Job["backend"]>;

const CURVES = {
  secp256k1: secp256k1.Point,
  p256: p256.Point,
  p384: p384.Point,
  ed25519: ed25519.Point,
  "bls12-381-g1": bls12_381.G1.Point,
  "bls12-381-g2": bls12_381.G2.Point,
  "bn254-g2": bn254.G2.Point,
} as unknown as Record<string, { BASE: Point; Fn: { ORDER: bigint } }>;

function samePoint(ours: Point, theirs: Point): boolean {
  return ours.equals(theirs);
}

function pointsOn(curve: string): Point[] {
  return draw(() => CURVES[curve].BASE.multiplyUnsafe(random.bigintBelow(CURVES[curve].Fn.ORDER)));
}

async function againstNoble(backend: Backend): Promise<Race[]> {
  const races: Race[] = [];
  for (const [curve, { Fn }] of Object.entries(CURVES)) {
    const scalar = random.bigintBelow(Fn.ORDER);
    const { f } = await load<{ f(point: Point): Point }>({ job: "mul", curve, scalar, backend });
    races.push(
      race(`mul, ${curve}`, pointsOn(curve), f, { noble: (point) => point.multiplyUnsafe(scalar) }, samePoint),
    );
  }
  const { scalar, secret } = clampedScalar();
  const ladder = await load<{ f(u: Uint8Array): Uint8Array }>({ job: "mul", curve: "x25519", scalar, backend });
  races.push(
    race(
      "mul, x25519",
      draw(() => x25519.getPublicKey(clampedScalar().secret)),
      ladder.f,
      { noble: (u) => x25519.scalarMult(secret, u) },
    ),
  );

  for (const curve of ["ed25519", "bls12-381-g1", "bls12-381-g2", "bn254-g2"]) {
    const check = await load<{ f(point: Point): boolean }>({ job: "subgroup-check", curve, backend });
    races.push(race(`subgroup-check, ${curve}`, pointsOn(curve), check.f, { noble: (point) => point.isTorsionFree() }));
    const clear = await load<{ f(point: Point): Point }>({ job: "clear-cofactor", curve, backend });
    races.push(
      race(
        `clear-cofactor, ${curve}`,
        pointsOn(curve),
        clear.f,
        { noble: (point) => point.clearCofactor() },
        samePoint,
      ),
    );
  }
  return races;
}

function clampedScalar(): { scalar: bigint; secret: Uint8Array } {
  const scalar = (1n << 254n) + 8n * random.bigintBelow(1n << 251n);
  return { scalar, secret: toBigEndian(scalar, 32).reverse() };
}

/** Equal work: an uncompressed point's bytes in, checked to be on the curve, and bytes out. */
async function onBytes(curve: "secp256k1" | "p256"): Promise<Race> {
  const { BASE, Fn } = { secp256k1, p256 }[curve].Point;
  const scalar = random.bigintBelow(Fn.ORDER);
  const secret = toBigEndian(scalar, 32);
  const { fAffine } = await load<{ fAffine(point: Affine): Affine }>({ job: "mul", curve, scalar });
  const ours = (bytes: Uint8Array): Uint8Array => {
    const { x, y } = fAffine({ x: fromBigEndian(bytes.subarray(1, 33)), y: fromBigEndian(bytes.subarray(33)) });
    return Buffer.concat([Uint8Array.of(4), toBigEndian(x, 32), toBigEndian(y, 32)]);
  };
  const ecdh = createECDH(curve === "p256" ? "prime256v1" : curve);
  ecdh.setPrivateKey(secret);
  const peers = {
    ...(curve === "secp256k1" ? { "tiny-secp256k1": (bytes: Uint8Array) => pointMultiply(bytes, secret, false) } : {}),
    "node:crypto": (bytes: Uint8Array) => ecdh.computeSecret(bytes),
  };
  const inputs = draw(() => BASE.multiply(random.bigintBelow(Fn.ORDER)).toBytes(false));
  return race(curve, inputs, ours, peers, (mine: Buffer, theirs: Uint8Array) =>
    mine.subarray(theirs.length === 32 ? 1 : 0, theirs.length === 32 ? 33 : 65).equals(theirs),
  );
}

async function ladderAgainstOpenSsl(): Promise<Race> {
  const { scalar, secret } = clampedScalar();
  const jwk = (u: Uint8Array) => ({ kty: "OKP", crv: "X25519", x: Buffer.from(u).toString("base64url") });
  const privateKey = createPrivateKey({
    format: "jwk",
    key: { ...jwk(x25519.getPublicKey(secret)), d: Buffer.from(secret).toString("base64url") },
  });
  const peers = draw(() => x25519.getPublicKey(clampedScalar().secret)).map((u) => ({
    u,
    publicKey: createPublicKey({ format: "jwk", key: jwk(u) }),
  }));
  const { f } = await load<{ f(u: Uint8Array): Uint8Array }>({ job: "mul", curve: "x25519", scalar });
  return race(
    "x25519",
    peers,
    ({ u }) => f(u),
    { "node:crypto": ({ publicKey }) => diffieHellman({ privateKey, publicKey }) },
    (mine: Uint8Array, theirs: Buffer) => theirs.equals(mine),
  );
}

export async function curves(): Promise<Section[]> {
  return [
    { title: "Curves", races: await againstNoble("auto") },
    {
      title: "Curves, bytes to bytes",
      races: [await onBytes("secp256k1"), await onBytes("p256"), await ladderAgainstOpenSsl()],
    },
  ];
}

export async function curvesOnBigint(): Promise<Section[]> {
  return [{ title: "Curves on the bigint backend", races: await againstNoble("bigint") }];
}
