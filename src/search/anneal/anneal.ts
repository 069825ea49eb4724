// Simulated annealing over dictionaries.
import type { Chain } from "../../chain/chain.js";
import { COST_TOLERANCE } from "../../chain/cost.js";
import type { Random } from "../../math/random.js";
import type { Problem } from "../method.js";
import { takeDetour } from "./detours.js";
import { copyState, Evaluator, REJECTED, type State } from "./evaluator.js";
import { Guide } from "./guide.js";
import { changeEntries, changeKept, type MoveContext } from "./moves.js";
import { randomStart, type Start } from "./starts.js";

const HOTTEST: number = 0.25;
const COLDEST: number = 0.13;
/** One move in this many is aimed at the chain of prefixes. */
const PREFIX_MOVE_ODDS: number = 8;

const DETOUR_ODDS: number = 4;

export interface Manner {
  readonly start?: Start;
  readonly takesDetours?: boolean;
}

/** Returns a chain for the exponent, and one for each partner. `work` counts scorer states. */
export function anneal(
  problem: Problem,
  random: Random,
  work: number,
  { start = randomStart, takesDetours = false }: Manner = {},
): Chain[] {
  const evaluator = new Evaluator(problem);
  const { signed, registers } = problem;
  const context: MoveContext = { random, shape: evaluator.shape, guide: new Guide(), signed, registers };
  const best = start(evaluator, random, work);
  let current = evaluator.newState();
  let candidate = evaluator.newState();
  copyState(best, current);
  let cost = evaluator.evaluateAfresh(current);
  let bestCost = cost;
  evaluator.inform(context.guide, current);

  while (evaluator.work < work) {
    moveFrom(current, candidate, evaluator, context, takesDetours && random.below(DETOUR_ODDS) === 0);
    // Drawing the cost to accept before scoring lets the scorer give up early.
    const temperature = HOTTEST + ((COLDEST - HOTTEST) * evaluator.work) / work;
    const candidateCost = evaluator.evaluate(candidate, cost + temperature * random.exponential() + COST_TOLERANCE);
    if (candidateCost === REJECTED || !evaluator.fits(candidate)) continue;
    [current, candidate, cost] = [candidate, current, candidateCost];
    evaluator.inform(context.guide, current);
    if (cost <= bestCost + COST_TOLERANCE) {
      bestCost = Math.min(cost, bestCost);
      copyState(current, best);
    }
  }
  return evaluator.build(best);
}

/** Makes `candidate` a settled neighbour of `current`. */
function moveFrom(
  current: State,
  candidate: State,
  { usesPrefixes, plans }: Evaluator,
  context: MoveContext,
  isDetour: boolean,
): void {
  const { dictionary, prefixes } = candidate;
  const { random } = context;
  copyState(current, candidate);
  const changesPrefixes = usesPrefixes && random.below(PREFIX_MOVE_ODDS) === 0;
  const hasMoved = isDetour && takeDetour(dictionary, context);
  if (!hasMoved && (!changesPrefixes || random.below(4) === 0)) changeEntries(dictionary, context);
  dictionary.settle();
  if (current.kept) candidate.kept = changeKept(current.kept, dictionary, current.dictionary, context);
  if (!usesPrefixes) return;

  prefixes.findSeeds(dictionary);
  if (prefixes.longestSeed !== current.prefixes.longestSeed) {
    prefixes.replan(plans, random, random.below(2) === 0 ? current.prefixes : undefined);
  } else if (changesPrefixes) {
    if (random.below(4) === 0) prefixes.replan(plans, random);
    else prefixes.mutate(random);
  }
  prefixes.follow();
}
