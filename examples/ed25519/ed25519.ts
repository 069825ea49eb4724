// Ed25519 verification (RFC 8032, section 5.1.7), by the equation without the cofactor. A key must be in its one
// canonical encoding, which OpenSSL and ZIP 215 do not ask.
import { sha512 } from "@noble/hashes/sha2.js";
import { concatBytes } from "@noble/hashes/utils.js";
import { fromLittleEndian, unlessRefused } from "../bytes.js";
import { combineAffine, combineWith, decode } from "./ed25519.generated.js";

const P: bigint = 2n ** 255n - 19n;
const ORDER: bigint = 2n ** 252n + 27742317777372353535851937790883648493n;

export function verify(signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array): boolean {
  return unlessRefused(() => {
    const minusA = negatedKey(publicKey);
    return holds(signature, message, publicKey, (s, k) => combineAffine(s, minusA, k));
  });
}

/** The same for a key that stays. It builds a table, and throws a RangeError for a bad key. */
export function verifierFor(publicKey: Uint8Array): (signature: Uint8Array, message: Uint8Array) => boolean {
  const combine = combineWith(negatedKey(publicKey));
  const key = Uint8Array.from(publicKey);
  return (signature, message) => holds(signature, message, key, combine);
}

/** `combine` gives [s]B - [k]A. */
function holds(
  signature: Uint8Array,
  message: Uint8Array,
  key: Uint8Array,
  combine: ReturnType<typeof combineWith>,
): boolean {
  const R = signature.subarray(0, 32);
  const s = fromLittleEndian(signature.subarray(32));
  if (signature.length !== 64 || s >= ORDER) return false;
  // R must be the one encoding of that point, so it needs no decoding.
  const { x, y } = combine(s, fromLittleEndian(sha512(concatBytes(R, key, message))) % ORDER);
  return fromLittleEndian(R) === (y | ((x & 1n) << 255n));
}

function negatedKey(bytes: Uint8Array): ReturnType<typeof decode> {
  const { x, y } = decode(bytes);
  return { x: (P - x) % P, y };
}
