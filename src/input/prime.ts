import { isPrime } from "../math/modular.js";
import { groupWithPrime } from "./groups.js";
import { NAMED_CURVES } from "./named-curves.js";

/** Standard primes skip the test, which takes many seconds for the largest of them. */
export function isKnownOrTestedPrime(value: bigint): boolean {
  const isStandard =
    NAMED_CURVES.some(({ p, order }) => value === p || value === order.n) ||
    [value, 2n * value + 1n].some(groupWithPrime);
  return isStandard || isPrime(value);
}
