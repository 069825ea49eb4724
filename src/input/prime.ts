import { bitLength } from "../math/bits.js";
import { isPrime, modPow } from "../math/modular.js";
import { groupWithPrime } from "./groups.js";
import { NAMED_CURVES } from "./named-curves.js";

/** Above this size, the full test takes from seconds to minutes to accept a prime. */
const QUICKLY_TESTED_BITS: number = 2048;

function isStandard(value: bigint): boolean {
  return (
    NAMED_CURVES.some(({ p, order }) => value === p || value === order.n) ||
    [value, 2n * value + 1n].some(groupWithPrime)
  );
}

/** Standard primes skip the test, which takes many seconds for the largest of them. */
export function isKnownOrTestedPrime(value: bigint): boolean {
  return isStandard(value) || isPrime(value);
}

/** For where a prime is the mistake, or is tested in full later: a large value gets only Fermat's test. */
export function seemsPrime(value: bigint): boolean {
  if (bitLength(value) <= QUICKLY_TESTED_BITS) return isKnownOrTestedPrime(value);
  return value % 2n === 1n && (isStandard(value) || modPow(3n, value - 1n, value) === 1n);
}

/** Finds a composite before it spends long on any prime. */
export function arePrime(values: readonly bigint[]): boolean {
  const large = values.filter((value) => bitLength(value) > QUICKLY_TESTED_BITS);
  const small = values.filter((value) => !large.includes(value));
  return small.every(isKnownOrTestedPrime) && large.every(seemsPrime) && large.every(isKnownOrTestedPrime);
}
