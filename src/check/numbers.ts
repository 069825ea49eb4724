// The numbers that trials take.

import { powerOfTwo } from "../math/bits.js";
import type { Random } from "../math/random.js";

/** Zero, a negative value, and one far above the modulus. */
export function trialBases(modulus: bigint, random: Random): bigint[] {
  return [0n, -1n, random.bigintBelow(modulus << 64n)];
}

/** Both ends of the range, and a value between. */
export function trialScalars(bits: number, random: Random): bigint[] {
  return [0n, powerOfTwo(bits) - 1n, random.bigintBelow(powerOfTwo(bits))];
}
