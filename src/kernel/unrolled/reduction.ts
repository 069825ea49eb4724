import { abs, oddPart } from "../../math/bits.js";
import type { Interval } from "../interval.js";
import type { Body, Word } from "../word.js";
import type { Element, Radix } from "./element.js";

/** A way to bring the 2n - 1 columns of a product back to n limbs. */
export interface Reduction {
  readonly name: "Montgomery" | "folding";
  readonly modulus: bigint;
  readonly radix: Radix;
  /** A residue x is held as x * scale, and `reduce` divides by it. */
  readonly scale: bigint;
  /** An estimate in multiplications, for choosing among layouts. */
  readonly cost: number;
  reduce(body: Body, columns: readonly Word[], value: Interval): Element;
}

/** A processor issues about three simple instructions beside each multiplication. */
export const SIMPLE_COST: number = 0.35;

export function carryCost({ centred }: Radix): number {
  return (centred ? 5 : 3) * SIMPLE_COST;
}

/** The cost of adding one word times each of these constants. */
export function rowCost(digits: readonly bigint[]): number {
  const digitCost = (digit: bigint): number => {
    if (abs(digit) <= 1n) return Number(abs(digit)) * SIMPLE_COST;
    return oddPart(abs(digit)) === 1n ? 2 * SIMPLE_COST : 1;
  };
  return digits.reduce((cost, digit) => cost + digitCost(digit), 0);
}
