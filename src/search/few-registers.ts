// The search under a limit on registers, for when the chain without one needs too many.

import type { Chain } from "../chain/chain.js";
import { cheapest } from "../chain/cost.js";
import { InputError } from "../errors.js";
import { range } from "../math/bits.js";
import { countOf } from "../math/notation.js";
import { workOf } from "./attempt.js";
import { fits, METHODS_TAKING, type Method, type Problem, type Settings, withProofFrom } from "./method.js";
import type { SearchOptions } from "./options.js";
import { binary } from "./paper/binary.js";
import { cwmAsa } from "./paper/windowed.js";
import { attemptsWithin, effortsUpTo, paysForThreads } from "./schedule.js";
import { defaultWorkers, runTasks } from "./workers/pool.js";
import type { Task } from "./workers/task.js";

const WIDEST_WINDOW: number = 10;

/** `free` is what the method gave with no limit. */
export async function searchWithin(
  problem: Problem,
  free: Chain,
  settings: Settings & SearchOptions,
  run: Method,
): Promise<Chain> {
  const { method = "auto", window, gap } = settings;
  const isAuto = method === "auto" || method === "exact";
  if (problem.registers === 1) throw new InputError("registers: only a power of two needs fewer than 2");

  const candidates = isAuto ? [binary(problem), ...(await attempts(problem, settings))] : [];
  const hasWindow = isAuto || (METHODS_TAKING.window.includes(method) && window === undefined);
  for (const tried of hasWindow ? range(1, WIDEST_WINDOW) : [])
    for (const ownGap of method === "window" ? [undefined] : new Set([gap ?? 0, gap]))
      candidates.push(await (isAuto ? cwmAsa : run)(problem, { ...settings, window: tried, gap: ownGap }));
  const fitting = candidates.filter((chain) => fits(chain, problem));
  if (fitting.length === 0)
    throw new InputError(
      `the method ${method} needs ${countOf(free.registers, "register")} here; choose the method auto`,
    );
  return withProofFrom(free, cheapest(fitting, problem.squareCost), method);
}

async function attempts(problem: Problem, settings: Settings): Promise<Chain[]> {
  const all = effortsUpTo(settings.effort).flatMap((effort) => attemptsWithin(effort, problem));
  const work = all.reduce((total, { intensity }) => total + workOf(problem, intensity), 0);
  const { workers = defaultWorkers(), signal } = settings;
  const tasks = all.map((attempt): Task => ({ kind: "attempt", ...attempt }));
  const outcomes = await runTasks(tasks, { workers: paysForThreads(work, settings) ? workers : 0, signal }, () => {});
  return outcomes.flatMap(({ chains }) => chains);
}
