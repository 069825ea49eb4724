// Ed25519 verification (RFC 8032, section 5.1.7), by the equation without the cofactor, as in OpenSSL.
import { sha512 } from "@noble/hashes/sha2.js";
import { concatBytes } from "@noble/hashes/utils.js";
import { fromLittleEndian, unlessRefused } from "../bytes.js";
import { combineAffine, decode } from "./ed25519.generated.js";

const P: bigint = 2n ** 255n - 19n;
const ORDER: bigint = 2n ** 252n + 27742317777372353535851937790883648493n;

export function verify(signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array): boolean {
  return unlessRefused(() => {
    const R = signature.subarray(0, 32);
    const s = fromLittleEndian(signature.subarray(32));
    if (signature.length !== 64 || s >= ORDER) return false;
    const A = decode(publicKey);
    const k = fromLittleEndian(sha512(concatBytes(R, publicKey, message))) % ORDER;
    // R must be the one encoding of [s]B - [k]A, so it needs no decoding.
    const { x, y } = combineAffine(s, { x: (P - A.x) % P, y: A.y }, k);
    return fromLittleEndian(R) === (y | ((x & 1n) << 255n));
  });
}
