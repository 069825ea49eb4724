// The looped kernel's digits, and how long a lane can add their products.

import { type Interval, magnitude } from "../interval.js";

export const DIGIT_BITS: number = 14;
export const DIGIT_MASK: number = (1 << DIGIT_BITS) - 1;
export const HALF_RADIX: number = 1 << (DIGIT_BITS - 1);

/** What `writeDigits` adds to a digit's three parts, so that their sum has no sign. */
export const DIGIT_BIAS: number = 3 * HALF_RADIX;

/** The lower half of t + q * m is zero, so the last sweep starts just this many columns below the upper half. */
export const GUARD_COLUMNS: number = 2;

/** A digit is the low bits of a half lane, plus the carry of the one below, less what centres it on zero. */
export const DIGIT: Interval = { min: BigInt(-HALF_RADIX - 1), max: BigInt(HALF_RADIX + 1) };

/** A lane starts with the low bits of its last sum, and each step adds two products. Then its upper part must move out. */
export const STEPS_PER_FLUSH: number = Math.floor((2 ** 31 - 1 - DIGIT_MASK) / (2 * Number(magnitude(DIGIT)) ** 2));
