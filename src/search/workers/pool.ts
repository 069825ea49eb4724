import { once } from "node:events";
import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import type { ResourceLimits, Worker } from "node:worker_threads";
import { chainFromSteps } from "../../chain/chain.js";
import { startThread } from "../../threads.js";
import { type Outcome, runTask, type Task } from "./task.js";

/** Each has a heap of its own, and more of them would pass the memory that the widest exponent is allowed. */
const MOST_WORKERS: number = 4;

/** Several times what a task keeps alive. With the default limits, garbage piles up for much longer. */
const HEAP_LIMITS: ResourceLimits = { maxYoungGenerationSizeMb: 8, maxOldGenerationSizeMb: 256 };

/** Kept between searches, with their compiled code. They do not keep the process alive. */
const idle: Worker[] = [];

/** Searches that run together take turns, so that together they keep to their number of threads. */
const waiting: (() => void)[] = [];
let busy: number = 0;

export function defaultWorkers(): number {
  return Math.min(MOST_WORKERS, availableParallelism());
}

/** Gives the outcomes in the order of the tasks, however many threads run them. 0 means the calling thread. */
export async function runTasks(
  tasks: readonly Task[],
  { workers, signal }: { readonly workers: number; readonly signal?: AbortSignal },
  onOutcome: (outcome: Outcome, task: Task) => void,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  const failure = new AbortController();
  const stop = signal ? AbortSignal.any([signal, failure.signal]) : failure.signal;
  const queue = tasks.entries();
  const drain = async (): Promise<void> => {
    for (const [index, task] of queue) {
      stop.throwIfAborted();
      outcomes[index] = workers === 0 ? runTask(task) : await inTurn(workers, () => runOnWorker(task, stop));
      onOutcome(outcomes[index], task);
      // A task that ran on this thread has kept a signal from being delivered.
      await setImmediate();
    }
  };
  try {
    await Promise.all(Array.from({ length: Math.max(1, Math.min(workers, tasks.length)) }, drain));
  } catch (error) {
    failure.abort();
    throw signal?.aborted ? signal.reason : error;
  }
  signal?.throwIfAborted();
  return outcomes;
}

async function inTurn<T>(limit: number, work: () => Promise<T>): Promise<T> {
  while (busy >= limit) await new Promise<void>((resume) => waiting.push(resume));
  busy++;
  try {
    return await work();
  } finally {
    busy--;
    for (const resume of waiting.splice(0)) resume();
  }
}

async function runOnWorker(task: Task, signal: AbortSignal): Promise<Outcome> {
  signal.throwIfAborted();
  const worker = idle.pop() ?? startThread("search/workers/worker", HEAP_LIMITS);
  if (!worker) return runTask(task);
  try {
    worker.ref();
    worker.postMessage(task);
    const [outcome]: Outcome[] = await once(worker, "message", { signal });
    worker.unref();
    idle.push(worker);
    return { ...outcome, chains: outcome.chains.map(({ steps, method }) => chainFromSteps(steps, method)) };
  } catch (error) {
    await worker.terminate();
    throw error;
  }
}
