// States for the annealer to start from.
import { COST_TOLERANCE } from "../../chain/cost.js";
import type { Random } from "../../math/random.js";
import { copyState, type Evaluator, REJECTED, type State } from "./evaluator.js";
import { MOST_SLACK } from "./prefix-plans.js";
import type { Shape } from "./shape.js";

export type Start = (evaluator: Evaluator, random: Random, work: number) => State;

const LONGEST_FIRST_PREFIX: number = 9;
const LONGEST_SHORT_CHAIN: number = 14;

/** The binary method, which needs the fewest registers. */
export const binaryStart: Start = (evaluator) => evaluator.newState();

/** The binary chain of a short prefix. Should the scorer find no sum for that, 1 alone. */
export function randomStart(evaluator: Evaluator, random: Random): State {
  const { shape } = evaluator;
  const state = evaluator.newState();
  for (let length = Math.min(shape.length, 1 + random.below(LONGEST_FIRST_PREFIX)); length > 1; length--) {
    state.dictionary.insert(shape.prefix(length));
    state.dictionary.insert(shape.prefix(length) & ~1);
  }
  evaluator.settle(state);
  if (evaluator.usesPrefixes) state.prefixes.replan(evaluator.plans, random);
  return evaluator.evaluateAfresh(state) === REJECTED ? evaluator.newState() : state;
}

/**
 * The best of all short chains that end in a prefix. Where a long run has a short tail, the best dictionary reaches
 * the run by way of the tail's digits, and is too unlike its neighbours for annealing to find.
 */
export function bestShortStart(evaluator: Evaluator, random: Random, work: number): State {
  const best = randomStart(evaluator, random);
  const candidate = evaluator.newState();
  let bestCost = evaluator.evaluateAfresh(best);
  visitChainsToPrefixes(evaluator.shape, 3 * work, (values) => {
    candidate.dictionary.size = 1;
    for (const value of values) candidate.dictionary.insert(value);
    evaluator.settle(candidate);
    for (let slack = 0; slack <= (evaluator.usesPrefixes ? MOST_SLACK : 0); slack++) {
      if (evaluator.usesPrefixes) candidate.prefixes.plan(evaluator.plans, slack);
      const cost = evaluator.evaluate(candidate, bestCost - COST_TOLERANCE);
      if (cost < bestCost) copyState(candidate, best);
      bestCost = Math.min(cost, bestCost);
    }
    return evaluator.work < 0.8 * work;
  });
  return best;
}

/** Shortest first, the chains in which each step reads the one before. Stops when `visit` returns false. */
function visitChainsToPrefixes(shape: Shape, mostNodes: number, visit: (values: readonly number[]) => boolean): void {
  const values = [1];
  let nodesLeft = mostNodes;
  const isOddPrefix = (value: number): boolean =>
    (value & 1) === 1 && value === shape.prefix(Math.min(shape.length, 32 - Math.clz32(value)));
  const descend = (steps: number): boolean => {
    const last = values[values.length - 1];
    if (steps === 0) return !isOddPrefix(last) || visit(values);
    for (let operand = values.length - 1; operand >= 0; operand--) {
      values.push(last + values[operand]);
      if (--nodesLeft < 0 || !descend(steps - 1)) return false;
      values.pop();
    }
    return true;
  };
  for (let length = 1; length <= LONGEST_SHORT_CHAIN; length++) if (!descend(length)) return;
}
