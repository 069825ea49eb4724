// Exhaustive search for a shorter chain, which if it ends without one is a proof.
import type { Chain } from "../../chain/chain.js";
import { bitLength, hammingWeight } from "../../math/bits.js";
import type { Problem } from "../method.js";
import { chainThrough } from "../through.js";
import { AscendingSearch } from "./ascending.js";
import { SignedSearch } from "./signed.js";

/** Wider exponents are out of reach, and would soon leave the integers that a number holds exactly. */
export const WIDEST_EXACT: number = 40;

export interface ExactResult {
  /** The shortest chain found, if any beat the length it was given. */
  readonly chain?: Chain;
  /** Whether it showed that nothing is shorter than that chain, or else than the given length. */
  readonly finished: boolean;
}

/** An addition at most doubles the number of one bits; a subtraction can make any number of them. */
export function leastAdditions({ exponent, signed }: Problem): number {
  const additions = 32 - Math.clz32(hammingWeight(exponent) - 1);
  return signed ? Math.min(1, additions) : additions;
}

/** 2, 3, 5 and 9 one bits need 1, 2, 3 and 4 steps beyond the doublings (Knuth, TAOCP 4.6.3; Thurber, 1973). */
export function leastLength(problem: Problem): number {
  return bitLength(problem.exponent) - 1 + Math.min(leastAdditions(problem), 4);
}

export function searchExactly(problem: Problem, lengthToBeat: number, work: number): ExactResult {
  const search = new (problem.signed ? SignedSearch : AscendingSearch)(Number(problem.exponent), work);
  let chain: Chain | undefined;
  for (let length = lengthToBeat - 1; length >= leastLength(problem); length = chain.length - 1) {
    const values = search.find(length);
    if (!values) break;
    chain = chainThrough(values, "exact");
  }
  return { chain, finished: search.workLeft > 0 };
}
