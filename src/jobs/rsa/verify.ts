// Signature verification, by the schemes of RFC 8017 as RFC 7518 names them.

import type { Context } from "../../emit/module.js";
import type { Template } from "../../emit/templates.js";
import { InputError } from "../../errors.js";
import { bitLength, byteLength, fromBigEndian } from "../../math/bits.js";

export const SCHEMES = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512"] as const;
export type Scheme = (typeof SCHEMES)[number];

export interface Sizes {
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
> = { path: "jobs/rsa/verify" };
const PKCS1: Template<{ name: string; padding: number; digestInfo: bigint } & Sizes> = { path: "jobs/rsa/pkcs1" };
const PSS: Template<{ name: string } & Sizes> = { path: "jobs/rsa/pss" };

/** 00 01, eight or more bytes of ff, 00, and the DER before the hash. */
const PKCS1_OVERHEAD: number = 11 + 19;

export function sizesOf(scheme: Scheme, n: bigint): Sizes {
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
export function digestInfo(hashLength: number): Uint8Array {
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
