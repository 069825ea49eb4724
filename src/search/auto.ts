// The portfolio: the paper's methods, then seeded attempts, then exhaustive search where that is in reach.
import { stopIfAborted } from "../abort.js";
import type { Chain } from "../chain/chain.js";
import { cheapest, costOf } from "../chain/cost.js";
import { pruneChain } from "../chain/prune.js";
import { bitLength, range } from "../math/bits.js";
import { workOf } from "./attempt.js";
import { WIDEST_FOR_BOTH_ENDS } from "./both-ends.js";
import { leastAdditions, leastLength, WIDEST_EXACT } from "./exact/exact.js";
import { WIDEST_FOR_FEW_ADDITIONS, withFewerAdditions } from "./exact/few-additions.js";
import { searchJointly } from "./joint.js";
import type { Effort, Problem, Progress, Settings } from "./method.js";
import { irregularBits } from "./outline.js";
import { sptm } from "./paper/sptm.js";
import { cwm, cwmAsa, windowMethod } from "./paper/windowed.js";
import { attemptsAt, effortsUpTo, exactWorkAt, LEVELS, paysForThreads, paysToAnneal } from "./schedule.js";
import { defaultWorkers, runTasks } from "./workers/pool.js";
import type { Outcome, Task } from "./workers/task.js";

const MOST_IRREGULAR_FOR_UNSIGNED: number = 128;

export async function auto(problem: Problem, settings: Settings): Promise<Chain> {
  if (problem.partners) return searchJointly(problem, settings);
  const portfolio = new Portfolio(problem, settings);
  const bits = bitLength(problem.exponent);
  await portfolio.tryPaperMethods();
  for (const effort of effortsUpTo(settings.effort)) {
    if (!portfolio.isSettled() && paysToAnneal(effort, problem)) await portfolio.tryAttempts(effort);
    if (effort === "fast") portfolio.trySptm();
    if (!portfolio.isShortest() && bits <= WIDEST_EXACT) await portfolio.tryExhaustively(effort);
    if (!portfolio.isShortest() && bits <= WIDEST_FOR_BOTH_ENDS) await portfolio.tryBothEnds(effort);
    if (!portfolio.isSettled() && bits <= WIDEST_FOR_FEW_ADDITIONS) portfolio.tryFewerAdditions(effort);
  }
  if (settings.effort === "max" && problem.squareCost !== 1 && !portfolio.isSettled())
    await portfolio.tryVariant({ squareCost: 1 });
  // Subtractions widen the search without deepening it, so on a short or regular exponent it can do better without.
  if (problem.signed && !portfolio.isSettled() && irregularBits(problem.exponent, false) <= MOST_IRREGULAR_FOR_UNSIGNED)
    await portfolio.tryVariant({ signed: false });
  return Object.freeze({ ...portfolio.best, provenShortest: portfolio.isShortest() });
}

class Portfolio {
  best: Chain;
  private readonly problem: Problem;
  private readonly settings: Settings;
  /** No chain is shorter than this. */
  private lowerBound: number;
  private fraction: number = 0;

  constructor(problem: Problem, settings: Settings) {
    this.problem = problem;
    this.settings = settings;
    this.best = cwmAsa(problem, {});
    this.lowerBound = leastLength(problem);
  }

  isShortest(): boolean {
    return this.best.length <= this.lowerBound;
  }

  /** Whether no chain can cost less. */
  isSettled(): boolean {
    const { squareCost } = this.problem;
    return (
      this.isShortest() && (squareCost === 1 || (squareCost < 1 && this.best.additions <= leastAdditions(this.problem)))
    );
  }

  async tryPaperMethods(): Promise<void> {
    this.best = pruneChain(this.best);
    // The window method includes the binary one, as its window of one bit.
    for (const method of [cwm, windowMethod]) {
      await stopIfAborted(this.settings.signal);
      this.consider([pruneChain(method(this.problem, {}))]);
    }
  }

  /** SPTM is quadratic, so it waits for a good chain that rules out most of its branches. */
  trySptm(): void {
    this.consider([pruneChain(sptm(this.problem, {}, costOf(this.best, this.problem.squareCost)))]);
  }

  async tryAttempts(effort: Effort): Promise<void> {
    const attempts = attemptsAt(effort, this.problem);
    const work = attempts.reduce((total, { intensity }) => total + workOf(this.problem, intensity), 0);
    const tasks = attempts.map((attempt): Task => ({ kind: "attempt", ...attempt }));
    await this.run(tasks, effort, paysForThreads(work, this.settings));
  }

  tryFewerAdditions(effort: Effort): void {
    const { signed, squareCost } = this.problem;
    // With dearer doublings it seldom gains, and would slow every build with a short exponent.
    const isWorthIt = effort === "max" ? squareCost < 1 : squareCost <= 0.5;
    if (!signed && isWorthIt) this.best = withFewerAdditions(this.problem, this.best, LEVELS[effort].sumsWork);
  }

  /** The whole search again, for a problem whose chains serve this one too. */
  async tryVariant(change: Partial<Problem>): Promise<void> {
    const onProgress = ({ best }: Progress): void =>
      this.settings.onProgress?.({ fraction: 1, best: cheapest([this.best, best], this.problem.squareCost) });
    this.consider([await auto({ ...this.problem, ...change }, { ...this.settings, onProgress })]);
  }

  async tryBothEnds(effort: Effort): Promise<void> {
    const job = {
      target: Number(this.problem.exponent),
      lengthToBeat: this.best.length,
      work: LEVELS[effort].bothEndsWork,
      shares: effort === "max" ? 2 : 1,
    };
    const tasks = range(0, job.shares - 1).map((share): Task => ({ kind: "both-ends", ...job, share }));
    await this.run(tasks, effort, effort === "max");
    // One step fewer is much easier to rule out.
    if (this.best.length < job.lengthToBeat && !this.isShortest()) await this.tryExhaustively(effort);
  }

  async tryExhaustively(effort: Effort): Promise<void> {
    const lengthToBeat = this.best.length;
    const task: Task = {
      kind: "exact",
      problem: this.problem,
      lengthToBeat,
      work: exactWorkAt(effort, this.problem, lengthToBeat),
    };
    const [{ chains, finished }] = await this.run([task], effort, effort === "max");
    if (finished) this.lowerBound = chains[0]?.length ?? lengthToBeat;
  }

  /** Progress follows outcomes as they come, but the winner is picked in the tasks' order, so threads cannot change it. */
  private async run(tasks: readonly Task[], effort: Effort, threaded: boolean): Promise<Outcome[]> {
    const { workers = defaultWorkers(), signal, onProgress } = this.settings;
    let best = this.best;
    let done = 0;
    const outcomes = await runTasks(tasks, { workers: threaded ? workers : 0, signal }, ({ chains }) => {
      best = cheapest([best, ...chains], this.problem.squareCost);
      if (effort === this.settings.effort) this.fraction = Math.max(this.fraction, ++done / tasks.length);
      onProgress?.({ fraction: this.fraction, best });
    });
    this.consider(outcomes.flatMap(({ chains }) => chains));
    return outcomes;
  }

  private consider(chains: readonly Chain[]): void {
    this.best = cheapest([this.best, ...chains], this.problem.squareCost);
  }
}
