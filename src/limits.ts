/** The widest exponent, scalar or modulus. */
export const MAX_BITS: number = 16_384;

/** Expressions may pass through wider values, as (p^2 - 9) / 16 does. */
export const MAX_INTERMEDIATE_BITS: number = 4 * MAX_BITS;

export const MAX_NESTING: number = 200;

export const MAX_FILE_BYTES: number = 4 * 1024 * 1024;

/** powsmith writes this file itself, and must be able to read back all that a large config gives. */
export const MAX_LOCK_BYTES: number = 16 * MAX_FILE_BYTES;

/** Twice what the binary method needs at the widest exponent. */
export const MAX_CHAIN_STEPS: number = 4 * MAX_BITS;

/** Signed chains and window tables overshoot their exponent a little. */
export const MAX_ELEMENT_BITS: number = MAX_BITS + 64;
