// Checks several copies side by side, each on a thread.

import { once } from "node:events";
import { compileFunction } from "node:vm";
import { stopIfAborted } from "../abort.js";
import { hostFor } from "../check/run.js";
import type { Asset } from "../emit/module.js";
import { fileHost } from "../project/host.js";
import type { RunOptions } from "../search/method.js";
import { defaultWorkers } from "../search/workers/pool.js";
import { startThread } from "../threads.js";
import { type Verdict, verdictOn } from "./check.js";
import type { Copy } from "./copies.js";
import { type PatchOptions, readWanted } from "./job.js";
import type { Exports } from "./loader.js";

export interface CopyTask {
  readonly copy: Copy;
  readonly options: PatchOptions;
  /** The checked arithmetic, as the check runs it. */
  readonly commonJs: string;
  readonly assets: readonly Asset[];
}

let loaded: { readonly commonJs: string; readonly exports: Exports } | undefined;

export function runCopyTask({ copy, options, commonJs, assets }: CopyTask): Verdict {
  if (loaded?.commonJs !== commonJs) {
    const scope = { exports: {}, ...hostFor(assets) };
    compileFunction(commonJs, Object.keys(scope))(...Object.values(scope));
    loaded = { commonJs, exports: scope.exports };
  }
  return verdictOn(copy, readWanted(options, fileHost(".", { onWarning() {} })), loaded.exports);
}

export async function runCopyTasks(
  tasks: readonly CopyTask[],
  { signal }: RunOptions,
  onVerdict: (copy: Copy, verdict: Verdict) => void,
): Promise<void> {
  const queue = tasks.values();
  const drain = async (): Promise<void> => {
    const worker = startThread("noble/worker", {});
    try {
      for (const task of queue) {
        await stopIfAborted(signal);
        worker?.postMessage(task);
        const [verdict] = worker ? await once(worker, "message", { signal }) : [runCopyTask(task)];
        onVerdict(task.copy, verdict);
      }
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    } finally {
      await worker?.terminate();
    }
  };
  await Promise.all(Array.from({ length: Math.min(defaultWorkers(), tasks.length) }, drain));
}
