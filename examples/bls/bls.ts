// BLS signature verification on BLS12-381, with keys in G1 and signatures in G2 (draft-irtf-cfrg-bls-signature).
import { sha256 } from "@noble/hashes/sha2.js";
import { concatBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { fromBigEndian, unlessRefused } from "../bytes.js";
import { isOne } from "../target-group.js";
import { combineSum, decodeG1, decodeG2, mapToG2, pairing } from "./bls12-381.generated.js";

const P: bigint = 0x1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaabn;
const MINUS_GENERATOR = {
  x: 0x17f1d3a73197d7942695638c4fa9ac0fc3688c4f9774b905a14e3a3f171bac586c55e83ff97a1aeffb3af00adb22c6bbn,
  y: P - 0x08b3f481e3aaa0f1a09e30ed741d8ae4fcf5e095d5d00af600db18cb2c04b3edd03cc744a2888ae40caa232946c5e7e1n,
} as const;

/** The scheme with proofs of possession, as in Ethereum. */
const SUITE: Uint8Array = utf8ToBytes("BLS_SIG_BLS12381G2_XMD:SHA-256_SSWU_RO_POP_");

export type PublicKey = NonNullable<ReturnType<typeof decodeG1>>;

/** Throws a RangeError for all but a compressed point of order r. Ethereum takes no other form. */
export function readKey(bytes: Uint8Array): PublicKey {
  const key = bytes.length === 48 ? decodeG1(bytes) : null;
  if (key === null) throw new RangeError("not a public key");
  return key;
}

export function verify(signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array): boolean {
  return unlessRefused(() => isSignedBy(readKey(publicKey), signature, message));
}

/** For one message that all the keys signed. Each key's proof of possession must have been checked. */
export function verifyAggregate(signature: Uint8Array, message: Uint8Array, keys: readonly PublicKey[]): boolean {
  return unlessRefused(() => {
    const sum = combineSum(keys);
    return sum !== null && isSignedBy(sum, signature, message);
  });
}

function isSignedBy(key: PublicKey, signature: Uint8Array, message: Uint8Array): boolean {
  if (signature.length !== 96) return false;
  const pairs = [
    { g1: key, g2: hashToG2(message) },
    { g1: MINUS_GENERATOR, g2: decodeG2(signature) },
  ];
  return isOne(pairing(pairs));
}

/** RFC 9380: expand_message_xmd makes eight blocks, and each two of those make one number modulo p. */
export function hashToG2(message: Uint8Array): ReturnType<typeof mapToG2> {
  const tag = Uint8Array.of(...SUITE, SUITE.length);
  const seed = sha256(concatBytes(new Uint8Array(64), message, Uint8Array.of(1, 0, 0), tag));
  const blocks: Uint8Array[] = [new Uint8Array(32)];
  for (let i = 1; i <= 8; i++) {
    const mixed = seed.map((byte, place) => byte ^ blocks[i - 1][place]);
    blocks.push(sha256(concatBytes(mixed, Uint8Array.of(i), tag)));
  }
  const [a, b, c, d] = [1, 3, 5, 7].map((i) => fromBigEndian(concatBytes(blocks[i], blocks[i + 1])) % P);
  return mapToG2([
    { c0: a, c1: b },
    { c0: c, c1: d },
  ]);
}
