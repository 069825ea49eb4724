// The numbers that trials take.

import { byteLength, powerOfTwo, toBigEndian } from "../math/bits.js";
import type { Random } from "../math/random.js";

/** Zero, a negative value, and one far above the modulus. */
export function trialBases(modulus: bigint, random: Random): bigint[] {
  return [0n, -1n, random.bigintBelow(modulus << 64n)];
}

/** Both ends of the range, and a value between. */
export function trialScalars(bits: number, random: Random): bigint[] {
  return [0n, powerOfTwo(bits) - 1n, random.bigintBelow(powerOfTwo(bits))];
}

/** The same, each with what a function is given for it. The last comes as bytes, with a zero in front. */
export function givenScalars(bits: number, random: Random): [value: bigint, given: bigint | Uint8Array][] {
  return trialScalars(bits, random).map((k, i) => [k, i < 2 ? k : toBigEndian(k, byteLength(k) + 1)]);
}
