// For small exponents: lists beginnings forwards, and from each one looks for an ending backwards from the exponent,
// where divisibility rules out nearly all the steps that a forward search would try.
import type { Chain } from "../chain/chain.js";
import { powerOfTwo, range } from "../math/bits.js";
import { modInverse } from "../math/modular.js";
import { chainThrough } from "./through.js";

export const WIDEST_FOR_BOTH_ENDS: number = 26;

/** A step that does not lengthen the value multiplies the number of beginnings about as much as this many others. */
const SMALL_STEP_WEIGHT: number = 8;

/** The last steps are always left to the ending, which finds them with less work. */
const SHORTEST_ENDING: number = 3;

/** The beginnings are dealt into this many shares, which can run side by side. */
export const SHARES: number = 2;

/** For each k, the inverse of 2^k + 1 modulo 2^32. A multiple times this is its quotient; any other value gives a huge one. */
const INVERSES: Int32Array = Int32Array.from(range(0, WIDEST_FOR_BOTH_ENDS), (k) =>
  k === 0 ? 0 : Number(BigInt.asIntN(32, modInverse(powerOfTwo(k) + 1n, powerOfTwo(32)))),
);

/** The shortest chain below `lengthToBeat` that one share gives, with `work` backward steps for each length. */
export function searchFromBothEnds(
  target: number,
  lengthToBeat: number,
  work: number,
  share: number,
): Chain | undefined {
  const values = new Search(target, lengthToBeat - 1, work, share).run();
  const chain = values && chainThrough(values, "both-ends");
  return chain && (searchFromBothEnds(target, chain.length, work, share) ?? chain);
}

function weightOf(last: number, depth: number): number {
  return depth + SMALL_STEP_WEIGHT * (depth - 31 + Math.clz32(last));
}

class Search {
  private readonly target: number;
  private readonly length: number;
  private workLeft: number;
  private dealt: number;
  private readonly beginning: Int32Array;
  private last: number = 1;
  /** The beginning's elements that are not doubles of the one before, largest first. */
  private readonly digits: Int32Array;
  private digitCount: number = 0;
  private readonly ending: number[] = [];

  constructor(target: number, length: number, work: number, share: number) {
    this.dealt = share;
    this.target = target;
    this.length = length;
    this.workLeft = work;
    this.beginning = new Int32Array(length + 1).fill(1, 0, 1);
    this.digits = new Int32Array(length + 1);
  }

  /** Takes the rarest kinds of beginning first: the short ones, and those that grow fast. */
  run(): number[] | undefined {
    for (let weight = 0; weight <= this.length * (1 + SMALL_STEP_WEIGHT) && this.workLeft > 0; weight++) {
      const depth = this.grow(0, weight);
      if (depth >= 0) return [...this.beginning.subarray(0, depth + 1), ...this.ending];
    }
    return undefined;
  }

  /** Tries the beginnings of just this weight. Returns the length of one that has an ending, or else -1. */
  private grow(depth: number, wanted: number): number {
    const { beginning } = this;
    const last = beginning[depth];
    if (depth > this.length - SHORTEST_ENDING || --this.workLeft <= 0) return -1;
    if (weightOf(last, depth) === wanted) return this.hasEnding(depth) ? depth : -1;
    const floor = Math.max(last + 1, this.target >> (this.length - depth - 1));
    const wasDoubled = this.isDouble(depth);
    // Each step reads the last element, or doubles the one before it.
    for (let i = depth; i >= (wasDoubled || depth === 0 ? 0 : -1); i--) {
      // 2x + 2d is as well made by adding first and doubling then.
      if (wasDoubled && i < depth && this.isDouble(i)) continue;
      const value = i >= 0 ? last + beginning[i] : 2 * beginning[depth - 1];
      if (value < floor || value >= this.target || weightOf(value, depth + 1) > wanted) continue;
      beginning[depth + 1] = value;
      const found = this.grow(depth + 1, wanted);
      if (found >= 0) return found;
    }
    return -1;
  }

  private isDouble(level: number): boolean {
    return level > 0 && this.beginning[level] === 2 * this.beginning[level - 1];
  }

  private hasEnding(depth: number): boolean {
    const { beginning } = this;
    this.last = beginning[depth];
    // A beginning that ends in a doubling has no ending that the one before it lacked.
    if (this.isDouble(depth) || this.dealt++ % SHARES !== 0) return false;
    this.digitCount = 0;
    for (let level = depth; level >= 0; level--) {
      if (!this.isDouble(level)) this.digits[this.digitCount++] = beginning[level];
    }
    return this.reach(this.target, this.length - depth);
  }

  /** Whether `steps` more steps lead from the beginning to `value`. If so, it has appended them to the ending. */
  private reach(value: number, steps: number): boolean {
    const { last, digits } = this;
    if (value <= last) return value === last;
    if (steps <= 0 || (value - 1) >> steps >= last) return false;
    this.workLeft--;
    if ((value & 1) === 0 && this.reach(value >> 1, steps - 1)) return this.ending.push(value) > 0;
    // With a step that is no doubling, the chain grows by less than it would by doubling alone.
    const most = Math.max(last + (last >> 1), last + digits[1]);
    if (steps > 1 && (value - 1) >> (steps - 1) >= most) return false;
    for (let i = 0; i < this.digitCount; i++) {
      const rest = value - digits[i];
      if ((rest - 1) >> (steps - 1) < last && this.reach(rest, steps - 1)) return this.ending.push(value) > 0;
    }
    // Multiplying by 2^k + 1 takes k + 1 steps. An even value can be halved first.
    for (let k = 1; (value & 1) === 1 && k < steps && value >> k >= last; k++) {
      const quotient = Math.imul(value, INVERSES[k]);
      if (quotient <= 0 || quotient > value >> k || !this.reach(quotient, steps - k - 1)) continue;
      for (let doublings = 1; doublings <= k; doublings++) this.ending.push(quotient << doublings);
      return this.ending.push(value) > 0;
    }
    return false;
  }
}
