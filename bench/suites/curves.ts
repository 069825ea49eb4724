import { createECDH, createPrivateKey, createPublicKey, diffieHellman } from "node:crypto";
import { x25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { pointMultiply } from "tiny-secp256k1";
import { fromBigEndian, toBigEndian } from "../../src/math/bits.js";
import { loadFfjavascript, loadMcl, loadSodium, toMcl } from "../peers.js";
import { CURVES, type Point, partsOf, pointFrom, pointFromMcl, pointsOn, samePoint, scalarFor } from "../points.js";
import { draw, load, type Peers, prepared, type Race, race, random, type Section } from "../race.js";

type Affine = { x: bigint; y: bigint };
type Backend = "auto" | "bigint";
type OnPoints = { f(point: Point): Point };

/** The peers that have this group, each for a multiple and for the subgroup check. */
async function pairingPeers(curve: string, scalar: bigint): Promise<Record<"mul" | "check", Peers<Point>>> {
  const [, family, number] = /^(.*)-g(\d)$/.exec(curve) ?? [];
  if (!family) return { mul: {}, check: {} };
  const mcl = await loadMcl(family as "bn254");
  const k = toMcl(new mcl.Fr(), scalar);
  const toPoint = (point: Point) => toMcl(new mcl[`G${number}` as "G1"](), 1n, ...partsOf(point.toAffine()));
  const mul: Peers<Point> = {
    mcl: prepared(
      toPoint,
      (point) => mcl.mul(point, k),
      (point) => pointFromMcl(curve, point),
    ),
  };
  const check: Peers<Point> = { mcl: prepared(toPoint, (point) => point.isValidOrder()) };
  if (family === "bn254") return { mul, check };

  const group = (await loadFfjavascript())[`G${number}` as "G1"];
  const toFf = (point: Point): Uint8Array => {
    const parts = partsOf(point.toAffine());
    return group.fromObject(parts.length === 2 ? parts : [parts.slice(0, 2), parts.slice(2)]);
  };
  const fromFf = (point: Uint8Array): Point =>
    pointFrom(curve, group.toObject(group.toAffine(point)).slice(0, 2).flat() as bigint[]);
  mul.ffjavascript = prepared(toFf, (point) => group.timesScalar(point, scalar), fromFf);
  check.ffjavascript = prepared(toFf, (point) => {
    group.tm.setBuff(group.pOp1, point);
    return group.tm.instance.exports[`${group.prefix}_inGroupAffine`](group.pOp1) === 1;
  });
  return { mul, check };
}

async function onPoints(backend: Backend): Promise<Section[]> {
  const [multiples, assuming, checks, maps]: Race[][] = [[], [], [], []];
  for (const curve of Object.keys(CURVES)) {
    const scalar = scalarFor(curve);
    const points = pointsOn(curve);
    const others = await pairingPeers(backend === "auto" ? curve : "", scalar);
    const peers: Peers<Point> = { noble: (point) => point.multiplyUnsafe(scalar), ...others.mul };
    multiples.push(
      race(curve, points, (await load<OnPoints>({ job: "mul", curve, scalar, backend })).f, peers, samePoint),
    );
    if (/^(secp|p\d|bn254-g1)/.test(curve)) continue;
    if (others.mul.mcl) {
      const { f } = await load<OnPoints>({ job: "mul", curve, scalar, assumeSubgroup: true });
      assuming.push(race(curve, points, f, peers, samePoint));
    }

    const job = { job: "subgroup-check", curve, backend } as const;
    const checkers: Peers<Point> = { noble: (point) => point.isTorsionFree(), ...others.check };
    checks.push(race(curve, points, (await load<OnPoints>(job)).f, checkers));
    const clear = await load<OnPoints>({ job: "clear-cofactor", curve, backend });
    maps.push(race(curve, points, clear.f, { noble: (point) => point.clearCofactor() }, samePoint));
  }
  return [
    { title: "mul", races: multiples },
    { title: "mul --assume-subgroup", races: assuming },
    { title: "subgroup-check", races: checks },
    { title: "clear-cofactor", races: maps },
  ];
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

async function ladder(): Promise<Race> {
  const sodium = await loadSodium();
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
    {
      noble: ({ u }) => x25519.scalarMult(secret, u),
      libsodium: ({ u }) => sodium.crypto_scalarmult(secret, u),
      "node:crypto": ({ publicKey }) => diffieHellman({ privateKey, publicKey }),
    },
    (mine: Uint8Array, theirs: Uint8Array) => Buffer.compare(theirs, mine) === 0,
  );
}

export async function curves(): Promise<Section[]> {
  const races = [await onBytes("secp256k1"), await onBytes("p256"), await ladder()];
  return [...(await onPoints("auto")), { title: "mul, from bytes to bytes", races }];
}

export async function curvesOnBigint(): Promise<Section[]> {
  const races = (await onPoints("bigint")).flatMap(({ title, races }) =>
    races.map((row) => ({ ...row, name: `${title}, ${row.name}` })),
  );
  return [{ title: "Curves on the bigint backend", races }];
}
