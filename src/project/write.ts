// Writes a set of files so that either all of them change or none does.
import { randomBytes } from "node:crypto";
import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { hasGeneratedMark } from "../emit/header.js";
import { InputError } from "../errors.js";
import { decodeText } from "../input/text.js";
import { sidesOf } from "./conflict.js";
import { describeSystemError } from "./host.js";
import { shownPath, targetOf } from "./paths.js";

export interface OutputFile {
  readonly path: string;
  readonly content: string | Uint8Array;
  readonly secret: boolean;
}

interface Existing {
  readonly bytes: Uint8Array;
  readonly text: string;
  readonly mode: number;
}

const SECRET_MODE: number = 0o600;

function readExisting(path: string): Existing | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? "it is a directory" : "it is not a regular file");
    const bytes = readFileSync(path);
    return { bytes, text: decodeText(bytes), mode: stats.mode & 0o777 };
  } catch (error) {
    throw new InputError(`cannot write ${shownPath(path)}: ${describeSystemError(error)}`);
  }
}

/** Line endings do not count: a checkout may have changed them. */
export function isStale({ path, content }: OutputFile): boolean {
  const existing = readExisting(path);
  if (typeof content === "string") return existing?.text !== content.replaceAll("\r\n", "\n");
  return !existing || Buffer.compare(existing.bytes, content) !== 0;
}

export function refuseForeign(path: string): void {
  const { text = "", bytes = new Uint8Array() } = readExisting(path) ?? {};
  // A merge may have put generated code and someone's own into one file.
  const sides = sidesOf(text);
  const isMarkedKernel = sides.length === 1 && hasGeneratedMark(Buffer.from(bytes).toString("latin1"));
  if (!isMarkedKernel && sides.some((side) => side.trim() !== "" && !hasGeneratedMark(side))) {
    throw new InputError(
      `${shownPath(path)} exists and powsmith did not write it; move it away, or use \`force\` to replace it`,
    );
  }
}

/** Returns the paths that changed. */
export function writeFiles(files: readonly OutputFile[]): string[] {
  const stale = files.filter(isStale);
  const undo: (() => void)[] = [];
  let current = "";
  try {
    const staged = stale.map((file) => {
      current = file.path;
      const existing = readExisting(file.path);
      const target = targetOf(file.path);
      makeDirectory(dirname(target), undo);
      return {
        file,
        existing,
        target,
        temporary: stage(target, file.content, file.secret ? SECRET_MODE : existing?.mode, undo),
      };
    });
    for (const { file, existing, target, temporary } of staged) {
      current = file.path;
      renameSync(temporary, target);
      undo.push(() =>
        existing ? renameSync(stage(target, existing.bytes, existing.mode, []), target) : rmSync(target),
      );
    }
    for (const file of files) {
      current = file.path;
      if (file.secret && !stale.includes(file)) chmodSync(file.path, SECRET_MODE);
    }
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw new InputError(`cannot write ${shownPath(current)}: ${describeSystemError(error)}`);
  }
  return stale.map(({ path }) => path);
}

function makeDirectory(directory: string, undo: (() => void)[]): void {
  if (statSync(directory, { throwIfNoEntry: false })) return;
  makeDirectory(dirname(directory), undo);
  // Another run may make it first, or put its own files there.
  if (mkdirSync(directory, { recursive: true }) === undefined) return;
  undo.push(() => readdirSync(directory).length === 0 && rmdirSync(directory));
}

/** Writes beside the target, with its final mode from the first byte, so that a rename finishes the job. */
function stage(target: string, content: string | Uint8Array, mode: number | undefined, undo: (() => void)[]): string {
  const temporary = join(dirname(target), `.${basename(target).slice(0, 100)}.${randomBytes(6).toString("hex")}.tmp`);
  undo.push(() => rmSync(temporary, { force: true }));
  writeFileSync(temporary, content, { flag: "wx", mode, flush: true });
  if (mode !== undefined) chmodSync(temporary, mode);
  return temporary;
}
