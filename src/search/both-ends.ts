// For small exponents: lists beginnings forwards, and from each one looks for an ending backwards from the exponent,
// where divisibility rules out nearly all the steps that a forward search would try.
import type { Chain } from "../chain/chain.js";
import { powerOfTwo, range } from "../math/bits.js";
import { modInverse } from "../math/modular.js";
import { chainThrough } from "./through.js";

export const WIDEST_FOR_BOTH_ENDS: number = 34;

// A beginning's weight is the sum of its steps', and a step weighs more the rarer its kind is in shortest chains.
/** For a step that does not lengthen the value. */
const SMALL_STEP_WEIGHT: number = 2;
/** For adding the element before the last, where the last is not its double. */
const NEIGHBOUR_WEIGHT: number = 1;
/** For adding another element that is no double, or one that is; and for doubling the element before the last. */
const DIGIT_WEIGHT: number = 6;
const DOUBLE_WEIGHT: number = 8;
const BACK_WEIGHT: number = 12;
/** One pass takes the beginnings of this many weights. */
const BAND: number = 3;

const FULL_WORK_OVERSHOOT: number = 14;

/** The last steps are always left to the ending, which finds them with less work. */
const SHORTEST_ENDING: number = 3;

/** For each k, the inverse of 2^k + 1 modulo 2^32. A multiple times this is its quotient. */
const INVERSES: Int32Array = Int32Array.from(range(0, WIDEST_FOR_BOTH_ENDS), (k) =>
  k === 0 ? 0 : Number(BigInt.asIntN(32, modInverse(powerOfTwo(k) + 1n, powerOfTwo(32)))),
);
const GROWTHS: Float64Array = Float64Array.from(range(0, 2 * WIDEST_FOR_BOTH_ENDS), (steps) => 2 ** steps);

/** The beginnings are dealt into `shares`, which can run side by side. */
export interface BothEnds {
  readonly target: number;
  readonly lengthToBeat: number;
  /** The most steps forwards or backwards, for each length. */
  readonly work: number;
  readonly share: number;
  readonly shares: number;
}

/** The shortest chain below `lengthToBeat` that one share gives. */
export function searchFromBothEnds(task: BothEnds): Chain | undefined {
  const values = new Search(task).run();
  const chain = values && chainThrough(values, "both-ends");
  return chain && (searchFromBothEnds({ ...task, lengthToBeat: chain.length }) ?? chain);
}

/** Doubling alone would overshoot the target by some factor. Where that is small there are few chains, and less work finds them. */
function shareOfWork(target: number, length: number): number {
  const ratio = Math.min(1, GROWTHS[length] / target / FULL_WORK_OVERSHOOT);
  return Math.max(0.05, ratio * ratio * ratio * ratio * ratio * ratio);
}

class Search {
  private readonly target: number;
  private readonly length: number;
  private readonly shares: number;
  private workLeft: number;
  private dealt: number;
  private readonly beginning: Float64Array;
  /** Whether each element is the double of the one before. */
  private readonly isDouble: Uint8Array;
  /** The other elements, rising. The last of them ends the beginning. */
  private readonly digits: Float64Array;
  private top: number = 0;
  private readonly ending: number[] = [];

  constructor({ target, lengthToBeat, work, share, shares }: BothEnds) {
    this.target = target;
    this.length = lengthToBeat - 1;
    this.shares = shares;
    this.workLeft = Math.ceil(work * shareOfWork(target, this.length));
    this.dealt = share;
    this.beginning = new Float64Array(lengthToBeat).fill(1, 0, 1);
    this.isDouble = new Uint8Array(lengthToBeat);
    this.digits = this.beginning.slice();
  }

  /** Takes the lightest beginnings first. */
  run(): number[] | undefined {
    const heaviest = this.length * (SMALL_STEP_WEIGHT + BACK_WEIGHT);
    for (let weight = 0; weight <= heaviest && this.workLeft > 0; weight += BAND) {
      const depth = this.grow(0, 0, weight);
      if (depth >= 0) return [...this.beginning.subarray(0, depth + 1), ...this.ending];
    }
    return undefined;
  }

  /** Tries the beginnings that use up all but a band of `room`. Returns the length of one that has an ending, or else -1. */
  private grow(depth: number, top: number, room: number): number {
    const { beginning, isDouble, target, length } = this;
    const last = beginning[depth];
    const wasDoubled = isDouble[depth] === 1;
    if (--this.workLeft <= 0) return -1;
    // A beginning that ends in a doubling has no ending that the one before it lacked.
    if (room < BAND && !wasDoubled && this.dealt++ % this.shares === 0) {
      this.top = top;
      if (this.reach(target, length - depth)) return depth;
    }
    if (depth >= length - SHORTEST_ENDING) return -1;
    const floor = Math.max(last + 1, target / GROWTHS[length - depth - 1]);
    // Each step reads the last element, or doubles the one before it.
    const lowest = room < DIGIT_WEIGHT ? (wasDoubled ? depth + 1 : depth - 1) : wasDoubled ? 0 : -1;
    for (let i = depth; i >= lowest && depth + i >= 0; i--) {
      const value = i >= 0 ? last + beginning[i] : 2 * beginning[depth - 1];
      if (value < floor || value >= target) continue;
      let weight = Math.clz32(value) === Math.clz32(last) ? SMALL_STEP_WEIGHT : 0;
      if (i < 0) weight += BACK_WEIGHT;
      else if (i === depth - 1 && !wasDoubled) weight += NEIGHBOUR_WEIGHT;
      else if (i < depth) weight += isDouble[i] === 1 ? DOUBLE_WEIGHT : DIGIT_WEIGHT;
      // 2x + 2d is as well made by adding first and doubling then.
      if (weight > room || (wasDoubled && i < depth && isDouble[i] === 1)) continue;
      beginning[depth + 1] = this.digits[top + 1] = value;
      isDouble[depth + 1] = i === depth ? 1 : 0;
      const found = this.grow(depth + 1, i === depth ? top : top + 1, room - weight);
      if (found >= 0) return found;
    }
    return -1;
  }

  /** Whether `steps` more steps lead from the beginning to `value`. If so, it has appended them to the ending. */
  private reach(value: number, steps: number): boolean {
    const { top, digits } = this;
    const last = digits[top];
    if (value <= last) return value === last;
    if (steps <= 0 || value > last * GROWTHS[steps]) return false;
    this.workLeft--;
    const isOdd = (value & 1) === 1;
    const growth = GROWTHS[steps - 1];
    if (!isOdd && this.reach(0.5 * value, steps - 1)) return this.ending.push(value) > 0;
    // With a step that is no doubling, the chain grows by less than it would by doubling alone.
    if (steps > 1 && top > 0 && value > Math.max(1.5 * last, last + digits[top - 1]) * growth) return false;
    for (let i = top; i >= 0 && value - digits[i] <= last * growth; i--)
      if (this.reach(value - digits[i], steps - 1)) return this.ending.push(value) > 0;
    // Multiplying by 2^k + 1 takes k + 1 steps. An even value can be halved first.
    for (let k = 1; isOdd && k < steps && value >= last * GROWTHS[k]; k++) {
      const quotient = Math.imul(value, INVERSES[k]) >>> 0;
      if (quotient * (GROWTHS[k] + 1) !== value || !this.reach(quotient, steps - k - 1)) continue;
      for (let doublings = 1; doublings <= k; doublings++) this.ending.push(quotient * GROWTHS[doublings]);
      return this.ending.push(value) > 0;
    }
    return false;
  }
}
