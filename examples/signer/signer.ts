// noble-curves' own ECDSA and EdDSA, on generated point classes.
import { type EdDSA, eddsa } from "@noble/curves/abstract/edwards.js";
import { type ECDSA, ecdsa } from "@noble/curves/abstract/weierstrass.js";
import { sha256, sha512 } from "@noble/hashes/sha2.js";
import { Ed25519, P256, Secp256k1 } from "./points.generated.js";

export const secp256k1: ECDSA = ecdsa(Secp256k1, sha256);
export const p256: ECDSA = ecdsa(P256, sha256);
export const ed25519: EdDSA = eddsa(Ed25519, sha512, { adjustScalarBytes: clamp, zip215: true });

/** RFC 8032, section 5.1.5. */
function clamp(bytes: Uint8Array): Uint8Array {
  bytes[0] &= 248;
  bytes[31] = (bytes[31] & 127) | 64;
  return bytes;
}
