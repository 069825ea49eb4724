// ECDSA with SHA-256 (SEC 1, sections 4.1.4 and 4.1.6). A signature is r and then s, 32 bytes each.
import { sha256 } from "@noble/hashes/sha2.js";
import { fromBigEndian, toBigEndian, unlessRefused } from "../bytes.js";
import * as p256 from "./p256.generated.js";
import * as secp256k1 from "./secp256k1.generated.js";

export type Curve = typeof p256 & { readonly n: bigint };

export const P256: Curve = { ...p256, n: 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n };
export const SECP256K1: Curve = {
  ...secp256k1,
  n: 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n,
};

/** Both s and n - s pass, as in the standard. Bitcoin and Ethereum also ask that s be the lower. */
export function verify(curve: Curve, signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array): boolean {
  return unlessRefused(() => {
    const key = readKey(curve, publicKey);
    return holds(curve, signature, message, (a, b) => curve.combineAffine(a, key, b));
  });
}

/** The same for a key that stays. It builds a table, and throws a RangeError for a bad key. */
export function verifierFor(
  curve: Curve,
  publicKey: Uint8Array,
): (signature: Uint8Array, message: Uint8Array) => boolean {
  const combine = curve.combineWith(readKey(curve, publicKey));
  return (signature, message) => unlessRefused(() => holds(curve, signature, message, combine));
}

/** `combine` gives [a]G + [b] times the key. */
function holds(
  curve: Curve,
  signature: Uint8Array,
  message: Uint8Array,
  combine: ReturnType<Curve["combineWith"]>,
): boolean {
  const { n } = curve;
  const [r, s] = readSignature(curve, signature);
  const w = curve.invertScalar(s);
  const R = combine((fromBigEndian(sha256(message)) * w) % n, (r * w) % n);
  return R !== null && R.x % n === r;
}

function readKey(curve: Curve, bytes: Uint8Array): ReturnType<Curve["decode"]> {
  const key = curve.decode(bytes);
  if (key === null) throw new RangeError("the key is the identity");
  return key;
}

/** The signer's compressed key. `recovery` is from 0 to 3. Throws a RangeError if no key fits. */
export function recover(curve: Curve, signature: Uint8Array, recovery: number, message: Uint8Array): Uint8Array {
  const { n } = curve;
  const [r, s] = readSignature(curve, signature);
  const x = recovery < 2 ? r : r + n;
  if (![0, 1, 2, 3].includes(recovery) || x >> 256n !== 0n) throw new RangeError("the recovery number does not fit");
  const R = curve.decode(compressed(x, recovery % 2));
  const w = curve.invertScalar(r);
  const key = curve.combineAffine((fromBigEndian(sha256(message)) * (n - w)) % n, R, (s * w) % n);
  if (key === null) throw new RangeError("the key would be the identity");
  return compressed(key.x, Number(key.y & 1n));
}

function readSignature({ n }: Curve, signature: Uint8Array): [bigint, bigint] {
  const r = fromBigEndian(signature.subarray(0, 32));
  const s = fromBigEndian(signature.subarray(32));
  if (signature.length !== 64 || r === 0n || s === 0n || r >= n || s >= n) throw new RangeError("not a signature");
  return [r, s];
}

function compressed(x: bigint, parity: number): Uint8Array {
  return Uint8Array.of(2 + parity, ...toBigEndian(x, 32));
}
