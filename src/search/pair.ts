// Two exponents that will run over one dictionary and one run of doublings.
import { type Chain, elementsOf, isDoubling } from "../chain/chain.js";
import { COST_TOLERANCE } from "../chain/cost.js";
import { bitLength, range } from "../math/bits.js";
import { EFFORTS, type Problem, type Settings } from "./method.js";
import { cwmAsa } from "./paper/windowed.js";
import { effortsUpTo, LEVELS } from "./schedule.js";
import { defaultWorkers, runTasks } from "./workers/pool.js";
import type { Task } from "./workers/task.js";

/** Returns the exponent's chain. The search is symmetric, so asking for the partner's gives the other of the same pair. */
export async function searchPair(problem: Problem, partner: bigint, settings: Settings): Promise<Chain> {
  const exponents = problem.exponent < partner ? [problem.exponent, partner] : [partner, problem.exponent];
  const sorted = { ...problem, exponent: exponents[0], partner: exponents[1] };
  const tasks = effortsUpTo(settings.effort).flatMap((effort) => {
    const { intensity, tries } = LEVELS[effort];
    const work = intensity * (bitLength(exponents[0]) + bitLength(exponents[1]));
    return range(1, tries.irregular).map(
      (index): Task => ({ kind: "pair", problem: sorted, seed: 1000 * EFFORTS.indexOf(effort) + index, work }),
    );
  });
  const { workers = defaultWorkers(), signal, effort } = settings;
  const outcomes = await runTasks(tasks, { workers: effort === "fast" ? 0 : workers, signal }, () => {});
  const pairs = [
    exponents.map((exponent) => cwmAsa({ ...problem, exponent }, {})),
    ...outcomes.map(({ chains }) => chains),
  ];
  const cost = (pair: readonly Chain[]): number => jointCost(pair, problem.squareCost);
  return pairs.reduce((best, pair) => (cost(pair) < cost(best) - COST_TOLERANCE ? pair : best))[
    exponents.indexOf(problem.exponent)
  ];
}

function jointCost(pair: readonly Chain[], squareCost: number): number {
  const sums = pair.flatMap(({ steps }) =>
    elementsOf(steps).filter((_, element) => element > 0 && !isDoubling(steps[element - 1])),
  );
  return new Set(sums).size + squareCost * Math.max(...pair.map(({ doublings }) => doublings));
}
