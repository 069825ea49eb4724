import { type ResourceLimits, Worker } from "node:worker_threads";
import { IS_BUILT, inPackage } from "./package.js";

/**
 * Gives nothing where threads are forbidden, or where powsmith runs from its source, which a thread cannot load. The
 * caller's flags are not passed on: `--input-type` would stop it.
 */
export function startThread(entry: string, resourceLimits: ResourceLimits): Worker | undefined {
  if (!IS_BUILT) return undefined;
  try {
    return new Worker(inPackage(`dist/${entry}.js`), { execArgv: [], resourceLimits });
  } catch {
    return undefined;
  }
}
