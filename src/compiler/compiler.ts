// ts-morph is slow to load, so it gets a thread of its own, which starts while the search runs.

import { once } from "node:events";
import { MessageChannel, type Worker } from "node:worker_threads";
import { CheckError } from "../errors.js";
import type { RunOptions } from "../search/method.js";
import { startThread } from "../threads.js";
import { answer, type Derived, type Question, type TypeProblem } from "./questions.js";

/** Kept between modules. It does not keep the process alive, unless a question waits for it. */
let thread: { readonly worker: Worker; readonly failure: AbortController } | undefined;

/** The checker recurses along a function's statements, of which a chain has thousands. */
const STACK_MEGABYTES: number = 64;

export class Compiler {
  private readonly options: Pick<RunOptions, "signal" | "workers">;

  constructor(options: Pick<RunOptions, "signal" | "workers"> = {}) {
    this.options = options;
  }

  /** For a caller that will have questions, and has other work to do first. */
  loadEarly(): void {
    const port = new MessageChannel().port2;
    this.start()?.worker.postMessage({ question: { kind: "load" }, port }, [port]);
  }

  /** The compiler's words are left out for a secret module, as they may quote it. */
  async typeCheck(source: string, secret: boolean): Promise<void> {
    const problem = (await this.ask({ kind: "firstProblem", source })) as TypeProblem | undefined;
    if (!problem) return;
    const words = secret ? "" : `: ${problem.text}\n${source.split("\n")[problem.line - 1]?.slice(0, 200)}`;
    throw new CheckError(`the generated module does not type-check (TS${problem.code}, line ${problem.line})${words}`);
  }

  async derive(kind: Derived, source: string): Promise<string> {
    return (await this.ask({ kind, source })) as string;
  }

  private async ask(question: Question): Promise<unknown> {
    const { signal } = this.options;
    signal?.throwIfAborted();
    const running = this.start();
    if (!running) return answer(question);
    const { port1, port2 } = new MessageChannel();
    const stop = signal ? AbortSignal.any([signal, running.failure.signal]) : running.failure.signal;
    running.worker.postMessage({ question, port: port2 }, [port2]);
    try {
      const [reply] = await once(port1, "message", { signal: stop });
      return reply;
    } catch (error) {
      throw stop.aborted ? stop.reason : error;
    } finally {
      port1.close();
    }
  }

  private start(): typeof thread {
    if (this.options.workers === 0) return undefined;
    if (thread) return thread;
    const worker = startThread("compiler/worker", { stackSizeMb: STACK_MEGABYTES });
    if (!worker) return undefined;
    const failure = new AbortController();
    worker.unref();
    worker.once("error", (error) => {
      thread = undefined;
      failure.abort(error);
    });
    thread = { worker, failure };
    return thread;
  }
}
