// Reads an exponent's bits for what decides how to search: how much of it is irregular, and where its runs are.
import { bitLength } from "../math/bits.js";
import { Shape } from "./anneal/shape.js";

export interface Run {
  /** From the high end. */
  readonly offset: number;
  readonly length: number;
}

const SHORTEST_REGULAR: number = 20;
/** What a regular stretch costs to search, in irregular bits. */
const STRETCH_COST: number = 8;

/** The bits that are not in a long run or a repeat of the beginning, plus a few for each such stretch. */
export function irregularBits(exponent: bigint, signed: boolean): number {
  return scan(exponent, signed, Number.POSITIVE_INFINITY).irregular;
}

export function isMostlyRegular(exponent: bigint, signed: boolean): boolean {
  return irregularBits(exponent, signed) < 0.75 * bitLength(exponent);
}

/** The shortest prefix that holds `count` irregular bits, or else the whole exponent. */
export function irregularPrefix(exponent: bigint, signed: boolean, count: number): bigint {
  return exponent >> BigInt(bitLength(exponent) - scan(exponent, signed, count).length);
}

export function runsOfOnes(exponent: bigint): Run[] {
  return [...exponent.toString(2).matchAll(/1+/g)].map((match) => ({ offset: match.index, length: match[0].length }));
}

function scan(exponent: bigint, signed: boolean, limit: number): { length: number; irregular: number } {
  const bits = exponent.toString(2);
  const { repeats } = new Shape(exponent);
  const freeRun = signed ? /0+|1+/y : /0+/y;
  let length = 0;
  let irregular = 0;
  while (length < bits.length && irregular < limit) {
    freeRun.lastIndex = length;
    const regular = Math.max(repeats[length], freeRun.exec(bits)?.[0].length ?? 0);
    length += regular >= SHORTEST_REGULAR ? regular : 1;
    irregular += regular >= SHORTEST_REGULAR ? STRETCH_COST : 1;
  }
  return { length, irregular };
}
