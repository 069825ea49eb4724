// Exponents that will run over one dictionary and one run of doublings.
import { type Chain, elementsOf, isDoubling } from "../chain/chain.js";
import { COST_TOLERANCE } from "../chain/cost.js";
import { bitLength, range } from "../math/bits.js";
import type { Problem, Settings } from "./method.js";
import { cwmAsa } from "./paper/windowed.js";
import { effortsUpTo, firstSeedOf, LEVELS, paysForThreads } from "./schedule.js";
import { defaultWorkers, runTasks } from "./workers/pool.js";
import type { Task } from "./workers/task.js";

/** Returns the exponent's chain. The search is symmetric, so asking for a partner's gives another of the same set. */
export async function searchJointly(problem: Problem, settings: Settings): Promise<Chain> {
  const exponents = [problem.exponent, ...(problem.partners ?? [])].sort((left, right) => (left < right ? -1 : 1));
  const key = [exponents, problem.signed, problem.squareCost, settings.effort].join(" ");
  const chains = settings.batch?.joint.get(key) ?? searchAll(exponents, problem, settings);
  settings.batch?.joint.set(key, chains);
  return (await chains)[exponents.indexOf(problem.exponent)];
}

async function searchAll(
  exponents: readonly bigint[],
  problem: Problem,
  settings: Settings,
): Promise<readonly Chain[]> {
  const sorted = { ...problem, exponent: exponents[0], partners: exponents.slice(1) };
  const bits = exponents.reduce((total, exponent) => total + bitLength(exponent), 0);
  const tasks = effortsUpTo(settings.effort).flatMap((effort) =>
    range(1, LEVELS[effort].tries.irregular).map((index): Task & { work: number } => ({
      kind: "joint",
      problem: sorted,
      seed: firstSeedOf(effort) + index,
      work: LEVELS[effort].intensity * bits,
    })),
  );
  const { workers = defaultWorkers(), signal } = settings;
  const threaded = paysForThreads(tasks.reduce((total, { work }) => total + work, 0) / exponents.length, settings);
  const outcomes = await runTasks(tasks, { workers: threaded ? workers : 0, signal }, () => {});
  const sets = [
    exponents.map((exponent) => cwmAsa({ ...problem, exponent }, {})),
    ...outcomes.map(({ chains }) => chains),
  ];
  const cost = (chains: readonly Chain[]): number => jointCost(chains, problem.squareCost);
  return sets.reduce((best, chains) => (cost(chains) < cost(best) - COST_TOLERANCE ? chains : best));
}

function jointCost(chains: readonly Chain[], squareCost: number): number {
  const sums = chains.flatMap(({ steps }) =>
    elementsOf(steps).filter((_, element) => element > 0 && !isDoubling(steps[element - 1])),
  );
  return new Set(sums).size + squareCost * Math.max(...chains.map(({ doublings }) => doublings));
}
