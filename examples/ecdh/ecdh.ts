// One side of an ephemeral key exchange: a fresh secret, its public key to send, and the key that both sides share.
import { sha256 } from "@noble/hashes/sha2.js";
import { concatBytes, randomBytes } from "@noble/hashes/utils.js";
import { p256Bytes, p256PublicKey, x25519Bytes, x25519PublicKey } from "./dh.generated.js";

const CURVES = {
  p256: { publicKeyOf: p256PublicKey, sharedBy: p256Bytes },
  x25519: { publicKeyOf: x25519PublicKey, sharedBy: x25519Bytes },
} as const;

export interface Answer {
  readonly publicKey: Uint8Array;
  readonly key: Uint8Array;
}

/** Throws a RangeError for a bad peer, and on P-256 for one random secret in 2^32, which is out of range. */
export function answer(curve: keyof typeof CURVES, peer: Uint8Array, secret: Uint8Array = randomBytes(32)): Answer {
  const { publicKeyOf, sharedBy } = CURVES[curve];
  const publicKey = publicKeyOf(secret);
  // The one-step derivation of NIST SP 800-56C, with both public keys as its context.
  return { publicKey, key: sha256(concatBytes(Uint8Array.of(0, 0, 0, 1), sharedBy(secret, peer), peer, publicKey)) };
}
