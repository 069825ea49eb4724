// Lets the runs in one folder take turns.

import type * as Lockfile from "proper-lockfile";
import { InputError } from "../errors.js";
import { requireCommonJs } from "../package.js";
import { describeSystemError, shownPath } from "./host.js";
import { targetOf } from "./paths.js";

/** A turn takes milliseconds. One that has lasted this long belongs to a run that was killed, and is taken over. */
const STALE_MILLISECONDS: number = 5000;
const RETRIES = { retries: 600, minTimeout: 10, maxTimeout: 100, randomize: true } as const;

/** Runs `action` while no other process does so for this path. The turn is marked by a folder, `<path>.lock`. */
export async function exclusively<T>(path: string, action: () => T): Promise<T> {
  const { lock } = requireCommonJs<typeof Lockfile>("proper-lockfile");
  const options = { realpath: false, stale: STALE_MILLISECONDS, onCompromised() {} };
  const refuse = (error: unknown): never => {
    throw new InputError(`cannot write ${shownPath(path)}: ${describeSystemError(error)}`);
  };
  // Only a turn that another run holds is worth waiting for: a folder that cannot be written fails at once.
  const release = await lock(targetOf(path), options)
    .catch((error) =>
      error.code === "ELOCKED" ? lock(targetOf(path), { ...options, retries: RETRIES }) : Promise.reject(error),
    )
    .catch(refuse);
  try {
    return action();
  } finally {
    await release();
  }
}
