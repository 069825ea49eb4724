import { closeSync, openSync, readSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { InputError, messageOf } from "../errors.js";
import type { Host } from "../input/host.js";
import { shorten } from "../input/quoting.js";
import { MAX_FILE_BYTES } from "../limits.js";
import { inputPath, LONGEST_PATH } from "./paths.js";

export interface WarningOption {
  /** Hears of input that is allowed, but may not be what was meant. Defaults to `process.emitWarning`. */
  readonly onWarning?: (message: string) => void;
}

export interface Listeners extends WarningOption {
  readonly onRead?: (file: string) => void;
}

/** Reads paths relative to `directory`. */
export function fileHost(directory: string, { onRead, onWarning = emitWarning }: Listeners = {}): Host {
  return {
    readFile(path: string): Uint8Array {
      const file = inputPath(directory, path);
      onRead?.(file);
      return readLimited(file, path);
    },
    environment: (variable) => process.env[variable],
    warn: onWarning,
  };
}

function emitWarning(message: string): void {
  process.emitWarning(message, "PowsmithWarning");
}

const CHUNK_BYTES: number = 65_536;

/** Stops at the limit whatever the file claims its size to be, so pipes and devices are safe too. */
export function readLimited(file: string, shownAs: string, limit: number = MAX_FILE_BYTES): Uint8Array {
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    const descriptor = openSync(file, "r");
    try {
      for (let count = 1; count > 0 && length <= limit; length += count) {
        const chunk = new Uint8Array(CHUNK_BYTES);
        count = readSync(descriptor, chunk);
        chunks.push(chunk.slice(0, count));
      }
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw new InputError(`cannot read ${shorten(shownAs, LONGEST_PATH)}: ${describeSystemError(error)}`);
  }
  if (length > limit) throw new InputError(`${shownAs} is larger than ${limit / 2 ** 20} MiB, which is the limit`);
  return Buffer.concat(chunks);
}

export function describeSystemError(error: unknown): string {
  const { errno, code } = error as NodeJS.ErrnoException;
  if (code === "EISDIR") return "it is a directory";
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? messageOf(error);
}
