// Exhaustive search for a chain of a given length, with the bounds of Thurber, "Efficient Generation of Minimal
// Length Addition Chains" (1999).
import type { Chain } from "../chain/chain.js";
import { bitLength, hammingWeight, trailingZeros } from "../math/bits.js";
import type { Problem } from "./method.js";
import { chainThrough } from "./through.js";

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
  const search = new Exhaustion(problem, work);
  let chain: Chain | undefined;
  for (let length = lengthToBeat - 1; length >= leastLength(problem); length = chain.length - 1) {
    const shorter = search.find(length);
    if (!shorter) break;
    chain = shorter;
  }
  return { chain, finished: search.workLeft > 0 };
}

class Exhaustion {
  workLeft: number;
  private readonly target: number;
  private readonly signed: boolean;
  private readonly zeros: number;
  private readonly values: Float64Array = new Float64Array(2 * WIDEST_EXACT + 1).fill(1, 0, 1);
  /** The sums already tried at each depth. */
  private readonly tried: Float64Array[] = Array.from(
    this.values,
    (_, depth) => new Float64Array((depth + 1) * (depth + 2)),
  );
  /** The least that the largest element may be at each depth. */
  private floors: number[] = [];
  /** What doubling from each depth to the end multiplies by. */
  private growths: number[] = [];
  private length: number = 0;
  private found: number = 0;

  constructor({ exponent, signed }: Problem, work: number) {
    this.target = Number(exponent);
    this.signed = signed;
    this.zeros = trailingZeros(exponent);
    this.workLeft = work;
  }

  /** A chain of at most this length. */
  find(length: number): Chain | undefined {
    this.length = length;
    this.growths = Array.from({ length: length + 1 }, (_, depth) => 2 ** (length - depth));
    // The last step that is no doubling has at most `zeros` steps after it, and grows the chain by at most 3/2.
    this.floors = this.growths.map(
      (growth, depth) => this.target / (!this.signed && depth <= length - this.zeros - 2 ? 0.75 * growth : growth),
    );
    return this.extend(0, 1) ? chainThrough([...this.values.subarray(0, this.found + 1)], "exact") : undefined;
  }

  /**
   * Tries every next element. Without subtractions a chain can be sorted. With them, two neighbours can still be
   * swapped unless the second reads the first, so only then may the second be the smaller.
   */
  private extend(depth: number, largest: number): boolean {
    const { values, target, signed } = this;
    const last = values[depth];
    for (let i = depth; i >= 0; i--) {
      if (last + values[i] === target || (signed && Math.abs(last - values[i]) === target)) {
        this.found = depth + 1;
        values[this.found] = target;
        return true;
      }
    }
    if (depth + 2 > this.length || (!signed && depth > 0 && this.fallsShort(depth))) return false;

    const floor = this.floors[depth + 1];
    const tried = this.tried[depth];
    let count = 0;
    for (let i = depth; i >= 0 && (signed || 2 * values[i] >= floor); i--) {
      for (let j = i; j >= (signed ? -i : 0); j--) {
        const value = j >= 0 ? values[i] + values[j] : Math.abs(values[i] - values[-j - 1]);
        if (!signed && (value < floor || value <= last)) break;
        const isUseless = signed
          ? value === 0 ||
            Math.max(value, largest) < floor ||
            (i < depth && value <= last) ||
            contains(values, depth + 1, value)
          : value >= target;
        this.workLeft -= signed ? 2 * depth + count : depth + count;
        if (isUseless || contains(tried, count, value)) continue;
        tried[count++] = values[depth + 1] = value;
        if (this.extend(depth + 1, Math.max(value, largest))) return true;
        if (this.workLeft <= 0) return false;
      }
    }
    return false;
  }

  /** Unless doublings alone lead to the target, some step adds no more than the last two elements, scaled. */
  private fallsShort(depth: number): boolean {
    const { values, target } = this;
    if ((values[depth] + values[depth - 1]) * this.growths[depth + 1] >= target) return false;
    return values[depth] * this.growths[depth] !== target;
  }
}

function contains(values: Float64Array, count: number, value: number): boolean {
  for (let i = 0; i < count; i++) if (values[i] === value) return true;
  return false;
}
