// Signature verification, by the schemes of RFC 8017 as RFC 7518 names them.
import { z } from "zod";
import type { Context } from "../../emit/module.js";
import { InputError } from "../../errors.js";
import { MAX_BITS } from "../../limits.js";
import { bitLength, byteLength, fromBigEndian } from "../../math/bits.js";
import type { OptionsOf } from "../../plan/definition.js";
import { integerFrom } from "../../search/options.js";

export const SCHEMES = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512"] as const;

export interface Scheme {
  readonly name: (typeof SCHEMES)[number];
  readonly isPss: boolean;
  readonly hashBits: number;
  readonly hashLength: number;
  /** For PSS. Nothing stands for any length. */
  readonly saltLength: number | undefined;
  /** The fewest bits of a modulus that has room for an encoding. */
  readonly leastBits: number;
}

export const SCHEME_OPTIONS = {
  scheme: z.enum(SCHEMES).optional().describe("Also generate a check of this scheme's signatures."),
  saltLength: z
    .union([
      integerFrom(0, MAX_BITS / 8),
      z.string().regex(/^(?:\d{1,4}|any)$/, 'expected a number of bytes, or "any"'),
    ])
    .optional()
    .describe("For a PS scheme: the bytes of salt, or any. Defaults to the hash's length."),
} as const;

/** 00 01, eight or more bytes of ff, 00, and the DER before the hash. */
const PKCS1_OVERHEAD: number = 11 + 19;

export function readScheme({ scheme: name, saltLength: given }: OptionsOf<typeof SCHEME_OPTIONS>): Scheme | undefined {
  const isPss = name?.startsWith("PS") ?? false;
  if (!isPss && given !== undefined)
    throw new InputError("only a PS scheme has a salt, so `saltLength` would do nothing");
  if (name === undefined) return undefined;
  const hashBits = Number(name.slice(2));
  const hashLength = hashBits / 8;
  const saltLength = given === "any" ? undefined : Number(given ?? hashLength);
  // A PSS encoding has one bit fewer than the modulus, and its first byte needs only one.
  const leastBits = isPss ? 8 * (hashLength + (saltLength ?? 0) + 1) + 2 : 8 * (hashLength + PKCS1_OVERHEAD - 1) + 1;
  return { name, isPss, hashBits, hashLength, saltLength, leastBits };
}

export function requireRoom({ name, leastBits }: Scheme, bits: number): void {
  if (bits < leastBits)
    throw new InputError(`scheme: a key of ${bits} bits is too small for ${name}, which here needs ${leastBits}`);
}

/** The start of the DigestInfo for SHA-256, SHA-384 or SHA-512, whose OIDs end in 1, 2 and 3 (RFC 8017, section 9.2). */
export function digestInfo(hashLength: number): Uint8Array {
  const algorithm = [0x30, 13, 6, 9, 0x60, 0x86, 0x48, 1, 0x65, 3, 4, 2, hashLength / 16 - 1, 5, 0];
  return Uint8Array.of(0x30, algorithm.length + 2 + hashLength, ...algorithm, 4, hashLength);
}

/** Writes `(encoded, bits, digest, hash)`, which says whether that is an encoding of the digest for a key of that size. */
export function writePadding(scheme: Scheme, { module, name }: Context): string {
  const wanted = `${name}IsEncoding`;
  if (scheme.isPss)
    return module.addHelper(wanted, "jobs/rsa/pss", { scheme, takesAnySalt: scheme.saltLength === undefined });
  return module.addHelper(wanted, "jobs/rsa/pkcs1", {
    scheme,
    digestInfo: fromBigEndian(digestInfo(scheme.hashLength)),
  });
}

/** `publicPower` is a helper from a bigint x to x^e mod n. */
export function writeVerify(scheme: Scheme, n: bigint, publicPower: string, context: Context): void {
  const { module, name } = context;
  const isEncoding = writePadding(scheme, context);
  module.add("jobs/rsa/verify", {
    name,
    scheme,
    n,
    bits: bitLength(n),
    length: byteLength(n),
    publicPower,
    isEncoding,
  });
}
