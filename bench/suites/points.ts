// noble's protocols on a generated point class, against the same protocols on noble's own.
import { ed25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import * as ours from "../../examples/signer/signer.js";
import { toBigEndian } from "../../src/math/bits.js";
import { loadSodium, ox } from "../peers.js";
import { CURVES, type Point } from "../points.js";
import { draw, load, type Peers, prepared, type Race, race, random, type Section } from "../race.js";

const NOBLE = { secp256k1, p256, ed25519 } as const;

const OURS = { ...ours } as const;

interface Input extends Readonly<Record<"secret" | "message" | "key" | "signature", Uint8Array>> {}

/** The fastest WebAssembly library for each curve that has one. libsodium signs from a key that it has expanded. */
async function rivalsOn(name: keyof typeof NOBLE): Promise<Record<"sign" | "verify", Peers<Input>>> {
  const sodium = await loadSodium();
  const options = { prehash: true, extraEntropy: false };
  const expand = ({ secret, message }: Input) => [message, sodium.crypto_sign_seed_keypair(secret).privateKey] as const;
  if (name === "p256") return { sign: {}, verify: {} };
  if (name === "secp256k1")
    return {
      sign: { ox: ({ message, secret }) => ox.sign(message, secret, options).subarray(1) },
      verify: { ox: ({ signature, message, key }) => ox.verify(signature, message, key, options) },
    };
  return {
    sign: { libsodium: prepared(expand, (own) => sodium.crypto_sign_detached(...own)) },
    verify: { libsodium: ({ signature, message, key }) => sodium.crypto_sign_verify_detached(signature, message, key) },
  };
}

async function protocolRaces(name: keyof typeof NOBLE): Promise<Race[]> {
  const noble = NOBLE[name];
  const own = OURS[name];
  const rivals = await rivalsOn(name);
  const inputs = draw((): Input => {
    const [secret, message] = draw(() => Uint8Array.from(toBigEndian(random.bigintBelow(1n << 255n), 32)), 2);
    return { secret, message, key: noble.getPublicKey(secret), signature: noble.sign(message, secret) };
  }, 256);
  const signWith = (curve: typeof own) => (input: Input) => curve.sign(input.message, input.secret);
  const verifyWith = (curve: typeof own) => (input: Input) => curve.verify(input.signature, input.message, input.key);
  const exchangeWith = (curve: Pick<typeof ox, "getSharedSecret">) => (input: Input) =>
    curve.getSharedSecret(input.secret, input.key);
  const exchanges = { noble: exchangeWith(secp256k1), ox: exchangeWith(ox) };
  return [
    race(`sign, ${name}`, inputs, signWith(own), { noble: signWith(noble), ...rivals.sign }),
    race(`verify, ${name}`, inputs, verifyWith(own), { noble: verifyWith(noble), ...rivals.verify }),
    ...(name === "secp256k1" ? [race(`ECDH, ${name}`, inputs, exchangeWith(OURS[name]), exchanges)] : []),
  ];
}

async function additions(curve: string, backend: "wasm" | "bigint"): Promise<Race> {
  const { f } = await load<{ f: { BASE: Point } }>({ job: "point", curve, backend, effort: "fast" });
  const runOf = (base: Point) => () => {
    let before = base;
    let sum = base.double();
    for (let i = 0; i < 100; i++) [before, sum] = [sum, sum.add(before)];
    return sum;
  };
  const isSame = (own: Point, theirs: Point): boolean => own.toHex() === theirs.toHex();
  return race(`100 additions, ${curve}, ${backend}`, [0], runOf(f.BASE), { noble: runOf(CURVES[curve].BASE) }, isSame);
}

export async function points(): Promise<Section[]> {
  const races: Race[] = [];
  for (const name of ["secp256k1", "p256", "ed25519"] as const) races.push(...(await protocolRaces(name)));
  for (const curve of ["secp256k1", "ed25519"])
    for (const backend of ["wasm", "bigint"] as const) races.push(await additions(curve, backend));
  return [{ title: "noble's protocols on a point class", races }];
}
