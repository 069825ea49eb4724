import { closeSync, openSync, readSync } from "node:fs";
import { resolve } from "node:path";
import { getSystemErrorMap } from "node:util";
import { InputError, messageOf } from "../errors.js";
import type { Host } from "../input/host.js";
import { MAX_FILE_BYTES } from "../limits.js";

/** Reads paths relative to `directory`, and tells `onRead` of each. */
export function fileHost(directory: string, onRead?: (file: string) => void): Host {
  return {
    readFile(path: string): Uint8Array {
      const file = resolve(directory, path);
      onRead?.(file);
      return readLimited(file, path);
    },
    environment: (variable) => process.env[variable],
  };
}

/** Stops at the limit whatever the file claims its size to be, so pipes and devices are safe too. */
export function readLimited(file: string, shownAs: string): Uint8Array {
  const buffer = Buffer.allocUnsafeSlow(MAX_FILE_BYTES + 1);
  let length = 0;
  try {
    const descriptor = openSync(file, "r");
    try {
      for (let count = 1; count > 0 && length < buffer.length; length += count) {
        count = readSync(descriptor, buffer, length, buffer.length - length, null);
      }
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw new InputError(`cannot read ${shownAs}: ${describeSystemError(error)}`);
  }
  if (length > MAX_FILE_BYTES) throw new InputError(`${shownAs} is larger than 4 MiB, which is the limit`);
  return Uint8Array.from(buffer.subarray(0, length));
}

export function describeSystemError(error: unknown): string {
  const { errno, code } = error as NodeJS.ErrnoException;
  if (code === "EISDIR") return "it is a directory";
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? messageOf(error);
}
