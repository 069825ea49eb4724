// Follows the range of each lane through `columns.ts`, and of each value through `field.ts`, for a count of digits.
// Throws a BoundsError where one could overflow.

import { powerOfTwo, range, toHex } from "../../math/bits.js";
import {
  BoundsError,
  contains,
  describeInterval,
  describeValue,
  exactly,
  hull,
  type Interval,
  magnitude,
  plus,
  scaled,
  shiftedRight,
  signedRange,
  times,
  unsignedRange,
} from "../interval.js";

export const DIGIT_BITS: number = 14;
export const DIGIT_MASK: number = (1 << DIGIT_BITS) - 1;
export const HALF_RADIX: number = 1 << (DIGIT_BITS - 1);

/** What `writeDigits` adds to a digit's three parts, so that their sum has no sign. */
export const DIGIT_BIAS: number = 3 * HALF_RADIX;

/** The lower half of t + q * m is zero, so the last sweep starts just this many columns below the upper half. */
export const GUARD_COLUMNS: number = 2;

const LANE: Interval = signedRange(32);
const HALF_LANE: Interval = unsignedRange(16);
const LOW: Interval = unsignedRange(DIGIT_BITS);

/** A digit is the low bits of a half lane, plus the carry of the one below, less what centres it on zero. */
const DIGIT: Interval = [LOW, shiftedRight(HALF_LANE, DIGIT_BITS), exactly(BigInt(-HALF_RADIX - 1))].reduce(plus);
export const LARGEST_DIGIT: number = Number(magnitude(DIGIT));

const PRODUCT: Interval = times(DIGIT, DIGIT);

/** A lane starts as the low bits of its last sum, or as a digit of the addend, and each step adds two products. */
function laneAfter(steps: number): Interval {
  return plus(hull(LOW, DIGIT), scaled(PRODUCT, BigInt(2 * steps)));
}

/** How many steps a lane can take before its upper part must move out. */
export const STEPS_PER_FLUSH: number = range(1, 64).findLast((steps) => contains(LANE, laneAfter(steps))) as number;

/** Returns the findings in words. They hold for any modulus up to `modulus` that has this many digits. */
export function proveBounds(modulus: bigint, digits: number): string[] {
  const within = (outer: Interval, inner: Interval, what: string): Interval => {
    if (!contains(outer, inner)) throw new BoundsError(`${what} may overflow`);
    return inner;
  };
  const lane = within(LANE, laneAfter(STEPS_PER_FLUSH), "a lane");
  within(LANE, plus(scaled(LOW, 2n), PRODUCT), "the diagonal of a square");
  const column = plus(scaled(PRODUCT, BigInt(digits)), DIGIT);
  // Its upper part is shifted left, to bring its top into the upper half of a lane.
  const high = shiftedRight(column, DIGIT_BITS);
  within(LANE, scaled(high, powerOfTwo(16 - DIGIT_BITS)), "the upper part of a column");
  const parts = [LOW, LOW, shiftedRight(high, DIGIT_BITS), exactly(BigInt(DIGIT_BIAS))];
  const sum = within(HALF_LANE, parts.reduce(plus), "the sum of a digit's parts");

  const radix = powerOfTwo(DIGIT_BITS * digits);
  const weights = (count: number): bigint => (powerOfTwo(DIGIT_BITS * count) - 1n) / BigInt(DIGIT_MASK);
  const anyDigits = scaled(DIGIT, weights(digits));
  const register = { min: 1n - modulus, max: modulus - 1n };
  const withMultiple = plus(times(register, register), scaled(anyDigits, modulus));
  const result = within(register, shiftedRight(withMultiple, DIGIT_BITS * digits), "a product");
  // Digits are written modulo a power of the radix. They are the value itself if the two cannot differ by that much.
  const belowRadix = { min: 1n - radix, max: radix - 1n };
  within(belowRadix, plus(result, anyDigits), "a result's digits");
  const skipped = scaled(column, weights(digits - GUARD_COLUMNS));
  within(belowRadix, plus(skipped, anyDigits), "what the last sweep leaves out");
  return [
    `Nothing overflows. With n = ${digits} digits, each line follows from those before it:`,
    `  a digit d = ${DIGIT_BITS} low bits + the ${16 - DIGIT_BITS} bits carried from below - ${HALF_RADIX + 1}, in ${describeInterval(DIGIT)}`,
    `  a 32-bit lane = ${DIGIT_BITS} low bits or a digit + ${2 * STEPS_PER_FLUSH} d d, in ${describeInterval(lane)}, when its upper part moves out`,
    `  a column c = n d d + d, in ${describeInterval(column)}`,
    `  a half lane = twice ${DIGIT_BITS} low bits + (c >> ${2 * DIGIT_BITS}) + ${toHex(BigInt(DIGIT_BIAS))}, in ${describeInterval(sum)}`,
    `  a product = (a b + q m) / R, for a and b in (-m, m) and q of n digits, in ${describeValue(result, modulus)}`,
    `  the n - ${GUARD_COLUMNS} columns that the last sweep leaves out come to under R / ${radix / magnitude(skipped)}, which changes no digit above`,
  ];
}
