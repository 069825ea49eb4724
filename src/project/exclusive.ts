// Lets the runs in one folder take turns. The libraries for this listen for the process's signals, which are the host's.

import { lstatSync, mkdirSync, rmdirSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { InputError } from "../errors.js";
import { describeSystemError } from "./host.js";
import { shownPath, targetOf } from "./paths.js";

/** A turn takes milliseconds. One that has lasted this long belongs to a run that was killed, and is taken over. */
const STALE_MILLISECONDS: number = 5000;
const POLL_MILLISECONDS: number = 50;
const MOST_POLLS: number = 1200;

/**
 * Runs `action` while no other process does so for this path. The turn is marked by a folder, `<path>.lock`, which stays
 * empty, as earlier releases need it to be.
 */
export async function exclusively<T>(path: string, action: () => T): Promise<T> {
  const turn = `${targetOf(path)}.lock`;
  for (let polls = 0; polls < MOST_POLLS; polls++) {
    let release: (() => void) | undefined;
    try {
      release = take(turn);
    } catch (error) {
      throw new InputError(`cannot write ${shownPath(path)}: ${describeSystemError(error)}`);
    }
    try {
      if (release) return action();
    } finally {
      release?.();
    }
    await setTimeout(POLL_MILLISECONDS);
  }
  throw new InputError(
    `cannot write ${shownPath(path)}: another run holds it; if none does, remove ${shownPath(turn)}`,
  );
}

/** Returns what ends the turn, or nothing if another run has it. */
function take(turn: string): (() => void) | undefined {
  try {
    mkdirSync(turn);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    if (!takeOver(turn)) return undefined;
  }
  const start = startOf(turn);
  return () => {
    try {
      // A turn that was taken over is no longer this run's to end.
      if (startOf(turn) === start) rmdirSync(turn);
    } catch {
      // The work is done, and a folder that stays only goes stale.
    }
  };
}

/** Several runs may find a turn stale at once, so they take turns at that too, and the first makes it fresh. */
function takeOver(turn: string): boolean {
  const release = isAbandoned(turn) ? take(`${turn}.lock`) : undefined;
  try {
    if (!release || !isAbandoned(turn)) return false;
    rmdirSync(turn);
    mkdirSync(turn);
    return true;
  } catch (error) {
    // A run that came in between has the turn.
    if (["EEXIST", "ENOENT"].includes((error as NodeJS.ErrnoException).code ?? "")) return false;
    throw error;
  } finally {
    release?.();
  }
}

function isAbandoned(turn: string): boolean {
  return Date.now() - (startOf(turn) ?? Date.now()) > STALE_MILLISECONDS;
}

function startOf(turn: string): number | undefined {
  return lstatSync(turn, { throwIfNoEntry: false })?.mtimeMs;
}
