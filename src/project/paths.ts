// Where paths really lead, and which of them may be written together.

import { existsSync, lstatSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { InputError } from "../errors.js";
import { shorten } from "../input/quoting.js";

const MOST_LINKS: number = 40;
/** In a message. */
export const LONGEST_PATH: number = 300;

/** Relative to the current directory, where the path is inside it. */
export function shownPath(path: string): string {
  const near = relative(".", path);
  return shorten(near.startsWith("..") ? path : near, LONGEST_PATH);
}

/** The path with every link followed, also one to a file or a folder that does not exist yet. */
export function targetOf(path: string, linksLeft: number = MOST_LINKS): string {
  const absolute = resolve(path);
  try {
    return realpathSync.native(absolute);
  } catch {
    if (linksLeft === 0) throw new InputError(`cannot write ${shownPath(absolute)}: its links go round in a circle`);
    if (dirname(absolute) === absolute) return absolute;
    const inParent = join(targetOf(dirname(absolute), linksLeft), basename(absolute));
    return isLink(inParent) ? targetOf(resolve(dirname(inParent), readlinkSync(inParent)), linksLeft - 1) : inParent;
  }
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

export function requireDistinct(outputs: readonly string[], inputs: Iterable<string>): void {
  const read = new Set([...inputs].map((input) => targetOf(input)));
  const written = new Map<string, string>();
  for (const path of outputs) {
    const target = targetOf(path);
    const shown = shownPath(resolve(path));
    if (read.has(target)) throw new InputError(`${shown} is both an input and an output; give the output another path`);
    const other = written.get(target);
    if (other !== undefined) {
      const alias = other === shown ? "" : `, which is ${other} too`;
      throw new InputError(`two outputs would write ${shown}${alias}; give one another path`);
    }
    written.set(target, shown);
  }
}

/** The folder of a path, then its parent, and so on to the root. */
export function foldersAbove(path: string): string[] {
  const folder = dirname(resolve(path));
  return folder === resolve(path) ? [] : [folder, ...foldersAbove(folder)];
}

/** A backslash parts folders on every system, as it does on Windows. */
export function withSlashes(path: string): string {
  return path.replaceAll("\\", "/");
}

export function outputPath(path: string): string {
  if (/^[a-z]:[\\/]/i.test(path) && !isAbsolute(path))
    throw new InputError(`${path} is on a drive of Windows; give a relative path`);
  return withSlashes(path);
}

/** A file whose own name has a backslash in it is still found. */
export function inputPath(directory: string, path: string): string {
  const [portable, literal] = [withSlashes(path), path].map((spelling) => resolve(directory, spelling));
  return portable === literal || existsSync(portable) || !existsSync(literal) ? portable : literal;
}
