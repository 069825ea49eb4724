import { statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { InputError } from "../errors.js";
import { configCandidates } from "./config.js";
import { lockPathFor } from "./lock.js";
import { buildProject, type ProjectOptions, type ProjectResult } from "./project.js";

export interface WatchOptions extends Omit<ProjectOptions, "check"> {
  onResult?(result: ProjectResult): void;
  /** A failed run, such as one on a half-written config. Watching goes on. */
  onError?(error: unknown): void;
}

// Polling also sees a file that is missing for now, or that an editor replaces by renaming.
const POLL_MILLISECONDS: number = 150;

/** Generates now, and again whenever the config, its lock or a file that it names changes. Resolves once `signal` aborts. */
export async function watchProject({ onResult, onError, ...options }: WatchOptions = {}): Promise<void> {
  if ((options as ProjectOptions).check) throw new InputError("a check runs once, so it cannot go with a watch");
  const { signal } = options;
  for (let update = options.update; !signal?.aborted; ) {
    // Each stamp is taken before its file is read, so a change during the run starts another.
    const configs = configCandidates(options.config);
    const lock = lockPathFor(configs[0]);
    const stamps = new Map([...configs, lock].map((file) => [file, stampOf(file)]));
    try {
      const result = await buildProject(
        { ...options, update },
        (file) => stamps.has(file) || stamps.set(file, stampOf(file)),
      );
      update = false;
      if (result.stale.includes(lock)) stamps.set(lock, stampOf(lock));
      onResult?.(result);
    } catch (error) {
      if (!signal?.aborted) onError?.(error);
    }
    do await setTimeout(POLL_MILLISECONDS);
    while (!signal?.aborted && [...stamps].every(([file, stamp]) => stampOf(file) === stamp));
  }
}

function stampOf(file: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return [ino, size, mtimeMs, ctimeMs].join();
  } catch {
    return "unreadable";
  }
}
