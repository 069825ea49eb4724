import type { Chain } from "./chain.js";

export interface Counts {
  readonly doublings: number;
  readonly additions: number;
}

/** Costs closer than this are equal: they differ by rounding alone. */
export const COST_TOLERANCE: number = 1e-7;

export function costOf(counts: Counts, squareCost: number): number {
  return counts.additions + squareCost * counts.doublings;
}

/** Orders by cost, then by live registers. */
export function compareChains(left: Chain, right: Chain, squareCost: number): number {
  const difference = costOf(left, squareCost) - costOf(right, squareCost);
  return Math.abs(difference) > COST_TOLERANCE ? difference : left.registers - right.registers;
}

/** The best of at least one chain; the earliest wins a tie. */
export function cheapest(chains: readonly Chain[], squareCost: number): Chain {
  return chains.reduce((best, chain) => (compareChains(chain, best, squareCost) < 0 ? chain : best));
}
