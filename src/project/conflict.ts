// Takes apart a text that git has left with conflict markers.

import { spawnSync } from "node:child_process";
import { basename, dirname } from "node:path";
import { decodeText } from "../input/text.js";
import { MAX_LOCK_BYTES } from "../limits.js";

const MARKER: RegExp = /^([<|=>])\1{6,}(?: |$)/;
/** Markers that were committed can end up inside those of a later merge. */
const MOST_NESTED: number = 3;

/** The text as each side has it, ours first. One with no conflict, or with markers that do not pair up, is its only side. */
export function sidesOf(text: string, levelsLeft: number = MOST_NESTED): string[] {
  const ours: string[] = [];
  const theirs: string[] = [];
  // By the last marker. After "|" comes the common ancestor, which neither side wants.
  const receivers: Record<string, string[][]> = { "<": [ours], "|": [], "=": [theirs], ">": [ours, theirs] };
  let last = ">";
  let depth = 0;
  let isConflict = false;
  for (const line of text.split("\n")) {
    const marker = MARKER.exec(line)?.[1];
    if (marker === "<") depth++;
    if (marker && depth === 1) {
      if (marker === ">" && last !== "=") return [text];
      [last, isConflict] = [marker, true];
    } else for (const side of receivers[last]) side.push(line);
    if (marker === ">" && depth > 0) depth--;
  }
  if (!isConflict || depth > 0 || levelsLeft === 0) return [text];
  return [ours, theirs].flatMap((lines) => sidesOf(lines.join("\n"), levelsLeft - 1));
}

/**
 * Outside its markers git mixes both branches' lines, so a side may be a text that neither wrote. Until the merge is done,
 * git's index has each branch's own file. Gives those, unless git cannot or the file has been edited since.
 */
export function exactSides(path: string, sides: readonly string[]): readonly string[] {
  const staged = [2, 3].flatMap((stage) => {
    const words = ["-c", "core.fsmonitor=", "cat-file", "blob", `:${stage}:./${basename(path)}`];
    const { status, stdout } = spawnSync("git", words, {
      cwd: dirname(path),
      maxBuffer: MAX_LOCK_BYTES,
      timeout: 10_000,
    });
    return status === 0 ? [decodeText(stdout)] : [];
  });
  const lines = new Set(["", ...staged.flatMap((text) => text.split("\n"))]);
  const isUnedited = staged.length === 2 && sides.every((side) => side.split("\n").every((line) => lines.has(line)));
  return isUnedited ? staged.flatMap((text) => sidesOf(text)) : sides;
}
