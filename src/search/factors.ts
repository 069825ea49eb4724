import { bitLength, powerOfTwo, range } from "../math/bits.js";

/** exponent = factor * cofactor + remainder. */
export interface Factoring {
  readonly factor: bigint;
  readonly cofactor: bigint;
  readonly remainder: bigint;
}

const WIDEST_EXPONENT: number = 1024;
const LONGEST_PERIOD: number = 16;
const REMAINDER_BITS: number = 8;
/** A remainder this much shorter than its factor is unlikely to be chance. */
const SURPRISE_BITS: number = 12;
/** Below this size a lucky small factor saves a step. */
const WIDEST_FOR_SMALL_FACTORS: number = 64;

/**
 * Factors that are cheap for their size, largest first: 1 + 2^a + 2^2a + ..., which stand behind repeating patterns,
 * and for short exponents any small factor.
 */
export function usefulFactorings(exponent: bigint): Factoring[] {
  const bits = bitLength(exponent);
  if (bits > WIDEST_EXPONENT) return [];
  const factors = new Set(bits > WIDEST_FOR_SMALL_FACTORS ? [] : range(1, 127).map((half) => BigInt(2 * half + 1)));
  for (const period of range(1, bits - 2)) {
    for (let factor = powerOfTwo(period) + 1n; 2n * factor < exponent; factor = (factor << BigInt(period)) + 1n) {
      factors.add(factor);
      if (period > LONGEST_PERIOD) break;
    }
  }
  return [...factors]
    .map((factor) => ({ factor, cofactor: exponent / factor, remainder: exponent % factor }))
    .filter(({ factor, cofactor, remainder }) => {
      if (cofactor < 2n || remainder >= powerOfTwo(REMAINDER_BITS)) return false;
      return (remainder === 0n && bits <= WIDEST_FOR_SMALL_FACTORS) || factor >> BigInt(SURPRISE_BITS) > remainder;
    })
    .sort((left, right) => (left.factor < right.factor ? 1 : -1));
}
