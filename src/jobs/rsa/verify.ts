// Signature verification, by the schemes of RFC 8017 as RFC 7518 names them.
import { createHash } from "node:crypto";
import type { Trial } from "../../check/run.js";
import type { Context } from "../../emit/module.js";
import type { Power } from "../../emit/power.js";
import type { Template } from "../../emit/templates.js";
import { InputError } from "../../errors.js";
import { bitLength, byteLength, fromBigEndian, range, toBigEndian } from "../../math/bits.js";

export const SCHEMES = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512"] as const;
export type Scheme = (typeof SCHEMES)[number];

interface Sizes {
  readonly hashBits: number;
  readonly hashLength: number;
  /** Of a signature. */
  readonly length: number;
  /** Of a PSS encoding, which has one bit fewer than the modulus. */
  readonly encodedBits: number;
  readonly encodedLength: number;
}

const VERIFY: Template<
  { name: string; scheme: Scheme; n: bigint; publicPower: string; isEncoding: string; isPss: boolean } & Sizes
> = { path: "jobs/rsa-verify" };
const PKCS1: Template<{ name: string; padding: number; digestInfo: bigint } & Sizes> = { path: "jobs/rsa-pkcs1" };
const PSS: Template<{ name: string } & Sizes> = { path: "jobs/rsa-pss" };

/** 00 01, eight or more bytes of ff, 00, and the DER before the hash. */
const PKCS1_OVERHEAD: number = 11 + 19;

function sizesOf(scheme: Scheme, n: bigint): Sizes {
  const hashBits = Number(scheme.slice(2));
  const encodedBits = bitLength(n) - 1;
  return {
    hashBits,
    hashLength: hashBits / 8,
    length: byteLength(n),
    encodedBits,
    encodedLength: Math.ceil(encodedBits / 8),
  };
}

export function requireRoom(scheme: Scheme, n: bigint): void {
  const { hashLength, length, encodedLength } = sizesOf(scheme, n);
  const fits = scheme.startsWith("RS") ? length >= hashLength + PKCS1_OVERHEAD : encodedLength >= 2 * hashLength + 2;
  if (!fits) throw new InputError(`scheme: a key of ${bitLength(n)} bits is too small for ${scheme}`);
}

/** The start of the DigestInfo for SHA-256, SHA-384 or SHA-512, whose OIDs end in 1, 2 and 3 (RFC 8017, section 9.2). */
function digestInfo(hashLength: number): Uint8Array {
  const algorithm = [0x30, 13, 6, 9, 0x60, 0x86, 0x48, 1, 0x65, 3, 4, 2, hashLength / 16 - 1, 5, 0];
  return Uint8Array.of(0x30, algorithm.length + 2 + hashLength, ...algorithm, 4, hashLength);
}

/** `publicPower` is a helper from a bigint x to x^e mod n. */
export function writeVerify(scheme: Scheme, n: bigint, publicPower: string, { module, name }: Context): void {
  const sizes = sizesOf(scheme, n);
  const padding = sizes.length - sizes.hashLength - PKCS1_OVERHEAD + 8;
  const isEncoding = scheme.startsWith("RS")
    ? module.addHelper(`${name}IsEncoding`, PKCS1, {
        ...sizes,
        padding,
        digestInfo: fromBigEndian(digestInfo(sizes.hashLength)),
      })
    : module.addHelper(`${name}IsEncoding`, PSS, sizes);
  module.add(VERIFY, { ...sizes, name, scheme, n, publicPower, isEncoding, isPss: scheme.startsWith("PS") });
}

/** Only a private key can sign, so with a public one the trials are all of bad signatures. */
export function verifyTrials(
  scheme: Scheme,
  { modulus }: Power,
  name: string,
  sign?: (encoded: bigint) => bigint,
): Trial[] {
  const sizes = sizesOf(scheme, modulus);
  const hash = (data: Uint8Array): Uint8Array => createHash(`sha${sizes.hashBits}`).update(data).digest();
  const message = Uint8Array.of(1, 2, 3);
  const trial = (signature: bigint, expected: boolean): Trial => ({
    name,
    inputs: [message, toBigEndian(signature, sizes.length), hash],
    expected,
  });
  const good = sign?.(encode(scheme, sizes, hash(message), hash));
  return [trial(2n, false), trial(modulus, false), ...(good ? [trial(good, true), trial(good - 1n, false)] : [])];
}

function encode(scheme: Scheme, sizes: Sizes, digest: Uint8Array, hash: (data: Uint8Array) => Uint8Array): bigint {
  const { hashLength, length, encodedBits, encodedLength } = sizes;
  const info = [...digestInfo(hashLength), ...digest];
  if (scheme.startsWith("RS"))
    return fromBigEndian(Uint8Array.of(1, ...Array(length - info.length - 3).fill(255), 0, ...info));
  const salt = hash(digest);
  const seed = hash(Uint8Array.of(...Array(8).fill(0), ...digest, ...salt));
  const mask = range(0, encodedLength / hashLength).flatMap((counter) => [
    ...hash(Uint8Array.of(...seed, 0, 0, 0, counter)),
  ]);
  const block =
    fromBigEndian(Uint8Array.from(mask.slice(0, encodedLength - hashLength - 1))) ^
    fromBigEndian(Uint8Array.of(1, ...salt));
  return BigInt.asUintN(
    encodedBits,
    (block << BigInt(8 * hashLength + 8)) | fromBigEndian(Uint8Array.of(...seed, 0xbc)),
  );
}
