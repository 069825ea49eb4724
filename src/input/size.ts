import { InputError } from "../errors.js";
import { MAX_BITS } from "../limits.js";
import { bitLength } from "../math/bits.js";

/** Comes before any arithmetic: a file has room for numbers on which a test of primality would take years. */
export function requireBits(what: string, ...values: bigint[]): void {
  if (values.some((value) => bitLength(value) > MAX_BITS))
    throw new InputError(`${what} has more than ${MAX_BITS} bits, which is the limit`);
}
