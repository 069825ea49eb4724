// Where doublings are cheap, a longer chain may cost less. This tries each way to take fewer additions than a given chain.

import type { Chain } from "../../chain/chain.js";
import { COST_TOLERANCE, costOf } from "../../chain/cost.js";
import type { Problem } from "../method.js";
import { chainThrough } from "../through.js";
import { leastAdditions } from "./exact.js";

/** Beyond this the work runs out before the first sums are all tried. */
export const WIDEST_FOR_FEW_ADDITIONS: number = 20;

/** The cheapest chain found in so many sums, or else `given`. */
export function withFewerAdditions(problem: Problem, given: Chain, work: number): Chain {
  const { squareCost } = problem;
  const target = Number(problem.exponent);
  let [best, workLeft] = [given, work];

  /** `sums` are 1 and the results of additions, ascending. `elements` also has the doublings that were needed. */
  const extend = (sums: readonly number[], elements: ReadonlySet<number>, additionsLeft: number): void => {
    const last = sums[sums.length - 1];
    const counts = { additions: sums.length - 1 + additionsLeft, doublings: elements.size - sums.length };
    if (costOf(counts, squareCost) > costOf(best, squareCost) - COST_TOLERANCE) return;
    // Each operand, with the doublings that lead to it.
    const operands = new Map(sums.flatMap((sum) => runsOfDoublings(sum, target)));
    if (additionsLeft === 0) {
      const all = [...new Set([...elements, ...(operands.get(target) ?? [])])].sort((a, b) => a - b);
      const chain = chainThrough(all, "few-additions");
      if (costOf(chain, squareCost) < costOf(best, squareCost) - COST_TOLERANCE) best = chain;
      return;
    }
    // Only doublings follow the last addition, which leaves few sums for it.
    const goals = additionsLeft === 1 ? halvings(target) : undefined;
    for (const [a, toA] of operands) {
      for (const b of goals?.map((goal) => goal - a) ?? operands.keys()) {
        const [sum, toB] = [a + b, operands.get(b)];
        if (--workLeft < 0) return;
        if (toB && b < a && sum > last && sum <= target)
          extend([...sums, sum], new Set([...elements, ...toA, ...toB, sum]), additionsLeft - 1);
      }
    }
  };

  for (let additions = leastAdditions(problem); additions < given.additions; additions++)
    extend([1], new Set([1]), additions);
  return best;
}

function runsOfDoublings(from: number, limit: number): [number, number[]][] {
  const run: number[] = [];
  for (let value = from; value <= limit; value *= 2) run.push(value);
  return run.map((value, index) => [value, run.slice(1, index + 1)]);
}

function halvings(value: number): number[] {
  return value % 2 === 0 ? [value, ...halvings(value / 2)] : [value];
}
