// The programs in examples/, from bytes to their answer, hashing included.
import { constants, createECDH, createPublicKey, type KeyObject, verify as nodeVerify } from "node:crypto";
import { readFileSync } from "node:fs";
import { pow } from "@noble/curves/abstract/modular.js";
import { ed25519, x25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { concatBytes } from "@noble/hashes/utils.js";
import * as tiny from "tiny-secp256k1";
import { evaluate } from "../../dist/index.js";
import { answer } from "../../examples/ecdh/ecdh.js";
import * as ecdsa from "../../examples/ecdsa/ecdsa.js";
import * as eddsa from "../../examples/ed25519/ed25519.js";
import { checkerFor } from "../../examples/jwt/jwt.js";
import { client } from "../../examples/srp/srp.js";
import { fromBigEndian, toBigEndian } from "../../src/math/bits.js";
import { loadSodium, ox } from "../peers.js";
import { draw, type Peers, prepared, type Race, race, random, type Section } from "../race.js";

interface Signed {
  readonly message: Uint8Array;
  readonly key: Uint8Array;
  readonly signature: Uint8Array;
  readonly recovery: number;
}

/** What SPKI puts before a compressed P-256 key, and before an Ed25519 key. */
const P256_HEADER: string = "3039301306072a8648ce3d020106082a8648ce3d030107032200";
const ED25519_HEADER: string = "302a300506032b6570032100";

function nodeKey(header: string, key: Uint8Array): KeyObject {
  return createPublicKey({ key: Buffer.concat([Buffer.from(header, "hex"), key]), format: "der", type: "spki" });
}

/** The time of a verification depends on its input, and a branch predictor can learn a few by heart. */
const MANY: number = 256;

const newSecret = (): Uint8Array => toBigEndian(random.bigintBelow(1n << 255n), 32);

function ecdsaRaces(name: string, noble: typeof p256, curve: ecdsa.Curve): Race[] {
  const inputs = draw((): Signed => {
    const secret = newSecret();
    const message = newSecret();
    const signed = noble.sign(message, secret, { format: "recovered" });
    return { message, key: noble.getPublicKey(secret), signature: signed.slice(1), recovery: signed[0] };
  }, MANY);
  const verifiers: Peers<Signed> = { noble: ({ signature, message, key }) => noble.verify(signature, message, key) };
  const ours = ({ signature, message, key }: Signed): boolean => ecdsa.verify(curve, signature, message, key);
  if (noble === p256) {
    verifiers["node:crypto"] = prepared(
      (own: Signed) => ({ ...own, key: nodeKey(P256_HEADER, own.key) }),
      ({ signature, message, key }) => nodeVerify("sha256", message, { key, dsaEncoding: "ieee-p1363" }, signature),
      (verdict) => verdict,
    );
    return [race(`ECDSA verification, ${name}`, inputs, ours, verifiers)];
  }

  verifiers.ox = ({ signature, message, key }) => ox.verify(signature, message, key, { prehash: true });

  verifiers["tiny-secp256k1"] = ({ signature, message, key }) => tiny.verify(sha256(message), key, signature);
  return [
    race(`ECDSA verification, ${name}`, inputs, ours, verifiers),
    race(`key recovery, ${name}`, inputs, (own) => ecdsa.recover(curve, own.signature, own.recovery, own.message), {
      noble: (own) => noble.recoverPublicKey(Uint8Array.of(own.recovery, ...own.signature), own.message),
      ox: prepared(
        (own: Signed) => ({ ...own, signature: Uint8Array.of(own.recovery, ...own.signature) }),
        (own) => ox.recoverPublicKey(own.signature, sha256(own.message)),
        (key) => noble.Point.fromBytes(key).toBytes(),
      ),
      "tiny-secp256k1": (own) => tiny.recover(sha256(own.message), own.signature, own.recovery as 0, true),
    }),
  ];
}

async function on25519(): Promise<Race[]> {
  const sodium = await loadSodium();
  const inputs = draw(() => {
    const secret = newSecret();
    const message = newSecret();
    return [ed25519.sign(message, secret), message, ed25519.getPublicKey(secret)] as const;
  }, MANY);
  return [
    race("Ed25519 verification", inputs, (input) => eddsa.verify(...input), {
      noble: (input) => ed25519.verify(...input),
      libsodium: (input) => sodium.crypto_sign_verify_detached(...input),
      "node:crypto": prepared(
        ([signature, message, key]: (typeof inputs)[number]) => ({
          signature,
          message,
          key: nodeKey(ED25519_HEADER, key),
        }),
        ({ signature, message, key }) => nodeVerify(null, message, key, signature),
        (verdict) => verdict,
      ),
    }),
    exchange("x25519", x25519.getPublicKey(newSecret()), {
      noble: (secret, peer) => [x25519.getPublicKey(secret), x25519.getSharedSecret(secret, peer)],
      libsodium: (secret, peer) => [sodium.crypto_scalarmult_base(secret), sodium.crypto_scalarmult(secret, peer)],
    }),
  ];
}

/** Each side has read the key once, as far as its interface allows. */
async function underOneKey(): Promise<Race[]> {
  const sodium = await loadSodium();
  const secret = newSecret();
  type Input = readonly [signature: Uint8Array, message: Uint8Array];
  const signedBy = (signer: { sign(message: Uint8Array, secret: Uint8Array): Uint8Array }): Input[] =>
    draw(newSecret, MANY).map((message) => [signer.sign(message, secret), message]);
  const k1 = secp256k1.getPublicKey(secret, false);
  const r1 = p256.getPublicKey(secret);
  const ed = ed25519.getPublicKey(secret);
  const ofK1 = ecdsa.verifierFor(ecdsa.SECP256K1, k1);
  const ofR1 = ecdsa.verifierFor(ecdsa.P256, r1);
  const ofEd = eddsa.verifierFor(ed);
  const nodeR1 = nodeKey(P256_HEADER, r1);
  const nodeEd = nodeKey(ED25519_HEADER, ed);
  return [
    race("ECDSA under a key that stays, secp256k1", signedBy(secp256k1), (input) => ofK1(...input), {
      noble: (input) => secp256k1.verify(...input, k1),
      ox: (input) => ox.verify(...input, k1, { prehash: true }),
    }),
    race("ECDSA under a key that stays, p256", signedBy(p256), (input) => ofR1(...input), {
      noble: (input) => p256.verify(...input, r1),
      "node:crypto": ([signature, message]) =>
        nodeVerify("sha256", message, { key: nodeR1, dsaEncoding: "ieee-p1363" }, signature),
    }),
    race("Ed25519 under a key that stays", signedBy(ed25519), (input) => ofEd(...input), {
      noble: (input) => ed25519.verify(...input, ed),
      libsodium: (input) => sodium.crypto_sign_verify_detached(...input, ed),
      "node:crypto": ([signature, message]) => nodeVerify(null, message, nodeEd, signature),
    }),
  ];
}

/** Each peer gives its public key and the shared secret. */
function exchange(
  curve: "p256" | "x25519",
  peer: Uint8Array,
  peers: Record<string, (secret: Uint8Array, peer: Uint8Array) => Uint8Array[]>,
): Race {
  const whole = Object.entries(peers).map(([name, run]) => [
    name,
    (secret: Uint8Array): Uint8Array => {
      const [publicKey, shared] = run(secret, peer);
      return sha256(concatBytes(Uint8Array.of(0, 0, 0, 1), shared, peer, publicKey));
    },
  ]);
  return race(
    `ephemeral ECDH, ${curve}`,
    draw(newSecret),
    (secret) => answer(curve, peer, secret).key,
    Object.fromEntries(whole),
  );
}

function srp(): Race {
  const N = evaluate("modp3072.p");
  const x = fromBigEndian(newSecret());
  const B = random.bigintBelow(N);
  const hashOf = (...values: bigint[]): bigint =>
    fromBigEndian(sha256(concatBytes(...values.map((v) => toBigEndian(v, 384)))));
  const k = hashOf(N, 5n);
  return race(
    "SRP client, 3072 bits",
    draw(() => fromBigEndian(newSecret())),
    (a) => client(a).finish(x, B),
    {
      noble: (a) => pow((((B - k * pow(5n, x, N)) % N) + N) % N, a + hashOf(pow(5n, a, N), B) * x, N),
    },
  );
}

function jwt(): Race {
  const read = (name: string) =>
    JSON.parse(readFileSync(new URL(`../../examples/jwt/${name}.json`, import.meta.url), "utf8"));
  const key = {
    key: createPublicKey({ format: "jwk", key: read("jwks").keys[0] }),
    padding: constants.RSA_PKCS1_PADDING,
  };
  const claimsOf = checkerFor(read("jwks"));
  return race<string>("JWT, RS256", [read("tokens").current], (token) => claimsOf(token), {
    "node:crypto"(token) {
      const [header, payload, signature] = token.split(".");
      const isSigned = nodeVerify(
        "sha256",
        Buffer.from(`${header}.${payload}`),
        key,
        Buffer.from(signature, "base64url"),
      );
      return isSigned && JSON.parse(Buffer.from(payload, "base64url").toString());
    },
  });
}

export async function whole(): Promise<Section[]> {
  const node = createECDH("prime256v1");
  const races = [
    ...ecdsaRaces("secp256k1", secp256k1, ecdsa.SECP256K1),
    ...ecdsaRaces("p256", p256, ecdsa.P256),
    ...(await on25519()),
    ...(await underOneKey()),
    exchange("p256", p256.getPublicKey(newSecret(), false), {
      noble: (secret, peer) => [p256.getPublicKey(secret, false), p256.getSharedSecret(secret, peer).subarray(1)],
      "node:crypto"(secret, peer) {
        node.setPrivateKey(secret);
        return [node.getPublicKey(), node.computeSecret(peer)];
      },
    }),
    srp(),
    jwt(),
  ];
  return [{ title: "Whole operations", races }];
}
