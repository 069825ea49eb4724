// Exponents and scalars that are known only at run time. All of ours but double-mul take the same steps for every one.
import { pow } from "@noble/curves/abstract/modular.js";
import { ed25519, x25519 } from "@noble/curves/ed25519.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { pointFromScalar, pointMultiply } from "tiny-secp256k1";
import { evaluate } from "../../dist/index.js";
import { toBigEndian } from "../../src/math/bits.js";
import { loadGmp, loadSodium, ox } from "../peers.js";
import { CURVES, type Point, samePoint, scalarFor } from "../points.js";
import { draw, load, prepared, type Race, race, random, type Section } from "../race.js";

type Affine = { x: bigint; y: bigint };
type OfBase = { f(k: bigint): Affine };

const fromSec1 = (bytes: Uint8Array | null): Affine => secp256k1.Point.fromBytes(bytes as Uint8Array).toAffine();
const sameAffine = (ours: Affine, theirs: Affine): boolean => ours.x === theirs.x && ours.y === theirs.y;

async function onSecp256k1(): Promise<Race[]> {
  const curve = "secp256k1";
  const { BASE } = secp256k1.Point;
  const inputs = draw(() => {
    const point = BASE.multiply(scalarFor(curve)).toAffine();
    return { point, k: scalarFor(curve) };
  }, 256);
  type Input = (typeof inputs)[number];
  const inBytes = ({ point, k }: Input) => [secp256k1.Point.fromAffine(point).toBytes(false), toBigEndian(k, 32)];
  const races: Race[] = [];
  for (const variableTime of [false, true]) {
    const flag = variableTime ? " --variable-time" : "";
    const { fAffine } = await load<{ fAffine(point: Affine, k: bigint): Affine }>({ job: "mul", curve, variableTime });
    const { f } = await load<OfBase>({ job: "mul", curve, base: "G", variableTime });
    const method = variableTime ? "multiplyUnsafe" : "multiply";
    const ofPoint = {
      noble: ({ point, k }: Input) => secp256k1.Point.fromAffine(point)[method](k).toAffine(),
      "tiny-secp256k1": prepared(inBytes, ([point, k]) => pointMultiply(point, k, false), fromSec1),
      ox: prepared(inBytes, ([point, k]) => ox.getSharedSecret(k, point), fromSec1),
    };
    const ofBase = {
      noble: ({ k }: Input) => BASE[method](k).toAffine(),
      "tiny-secp256k1": prepared(inBytes, ([, k]) => pointFromScalar(k, false), fromSec1),
      ox: prepared(inBytes, ([, k]) => ox.getPublicKey(k), fromSec1),
    };
    races.push(
      race(`secp256k1${flag}`, inputs, ({ point, k }) => fAffine(point, k), ofPoint, sameAffine),
      race(`secp256k1 --base G${flag}`, inputs, ({ k }) => f(k), ofBase, sameAffine),
    );
  }
  const { fBytes } = await load<{ fBytes(secret: Uint8Array, peer: Uint8Array): Uint8Array }>({ job: "dh", curve });
  const pairs = inputs.map(
    ({ point, k }) => [Uint8Array.from(toBigEndian(k, 32)), secp256k1.Point.fromAffine(point).toBytes()] as const,
  );
  const exchanges = {
    noble: (pair: (typeof pairs)[number]) => secp256k1.getSharedSecret(...pair).subarray(1),
    ox: (pair: (typeof pairs)[number]) => ox.getSharedSecret(...pair).subarray(1),
  };
  return [...races, race("dh, shared secret, secp256k1", pairs, (pair) => fBytes(...pair), exchanges)];
}

async function on25519(): Promise<Race[]> {
  const sodium = await loadSodium();
  const { f } = await load<OfBase>({ job: "mul", curve: "ed25519", base: "G" });
  const ofBase = {
    noble: (k: bigint) => ed25519.Point.BASE.multiply(k).toAffine(),
    libsodium: prepared(
      (k: bigint) => toBigEndian(k, 32).reverse(),
      (k) => sodium.crypto_scalarmult_ed25519_base_noclamp(k),
      (bytes) => ed25519.Point.fromBytes(bytes).toAffine(),
    ),
  };
  const dh = await load<Record<"fPublicKey" | "fBytes", (...bytes: Uint8Array[]) => Uint8Array>>({
    job: "dh",
    curve: "x25519",
  });
  const secrets = draw(() => toBigEndian(random.bigintBelow(1n << 256n), 32)).map((own) => Uint8Array.from(own));
  const peer = x25519.getPublicKey(secrets[0]);
  return [
    race(
      "ed25519 --base G",
      draw(() => scalarFor("ed25519")),
      f,
      ofBase,
      sameAffine,
    ),
    race("X25519, public key", secrets, (secret) => dh.fPublicKey(secret), {
      noble: (secret) => x25519.getPublicKey(secret),
      libsodium: (secret) => sodium.crypto_scalarmult_base(secret),
    }),
    race("X25519, shared secret", secrets, (secret) => dh.fBytes(secret, peer), {
      noble: (secret) => x25519.getSharedSecret(secret, peer),
      libsodium: (secret) => sodium.crypto_scalarmult(secret, peer),
    }),
  ];
}

async function doubleMul(curve: string): Promise<Race> {
  const { BASE } = CURVES[curve];
  const { f } = await load<{ f(a: bigint, point: Point, b: bigint): Point }>({ job: "double-mul", curve });
  const inputs = draw(() => [scalarFor(curve), BASE.multiply(scalarFor(curve)), scalarFor(curve)] as const, 256);
  const noble = ([a, point, b]: (typeof inputs)[number]): Point => BASE.multiplyUnsafe(a).add(point.multiplyUnsafe(b));
  return race(`double-mul, ${curve}`, inputs, (input) => f(...input), { noble }, samePoint);
}

async function powers(): Promise<Race[]> {
  const modulus = evaluate("modp3072.p");
  const gmp = await loadGmp();
  const x = random.bigintBelow(modulus);
  const out = gmp.number(0n);
  const m = gmp.number(modulus);
  const peers = (base: bigint) => ({
    noble: (e: bigint) => pow(base, e, modulus),
    gmp: prepared(
      (e: bigint) => [gmp.number(base), gmp.number(e)],
      ([own, e]) => gmp.binding.mpz_powm(out, own, e, m),
      () => gmp.read(out),
    ),
  });
  const any = await load<{ f(x: bigint, e: bigint): bigint }>({ job: "pow", modulus, bits: 256 });
  const fixed = await load<{ f(e: bigint): bigint }>({ job: "pow", modulus, bits: 256, base: 5 });
  const exponents = draw(() => random.bigintBelow(1n << 256n));
  return [
    race("3072 bits, 256-bit exponent", exponents, (e) => any.f(x, e), peers(x)),
    race("the same, --base 5", exponents, fixed.f, peers(5n)),
  ];
}

export async function windows(): Promise<Section[]> {
  const races = [...(await onSecp256k1()), ...(await on25519())];
  for (const curve of ["secp256k1", "p256", "ed25519"]) races.push(await doubleMul(curve));
  return [{ title: "Run-time scalars and exponents", races: [...races, ...(await powers())] }];
}
