import { bitLength, powerOfTwo } from "../math/bits.js";

/** The modulus is 2^bits - offset. */
export interface Folding {
  readonly bits: number;
  readonly offset: bigint;
  readonly isScaled: boolean;
  readonly mask: bigint;
}

/** Below this size a bigint division is as fast as the shifts and masks that would replace it. */
const NARROWEST_FOLD: number = 200;

/**
 * Where two folds bring a product back below 2^(bits + 1). Its operands may exceed that bound by `spareBits` bits
 * between them.
 */
export function foldingFor(modulus: bigint, spareBits: number): Folding | undefined {
  const bits = bitLength(modulus);
  const offset = powerOfTwo(bits) - modulus;
  if (bits < NARROWEST_FOLD || 2 * bitLength(offset) + spareBits > bits - 3) return undefined;
  return { bits, offset, isScaled: offset !== 1n, mask: powerOfTwo(bits) - 1n };
}
