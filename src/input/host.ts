import { InputError } from "../errors.js";

/** All that the pure stages may ask of the outside world. */
export interface Host {
  /** Throws an InputError that names the path. */
  readFile(path: string): Uint8Array;
  environment(variable: string): string | undefined;
  /** Tells the user of something that is allowed, but may not be what they meant. */
  warn(message: string): void;
}

/** For text that may be a path, or may be something else. */
export function readIfThere(path: string, host: Host): Uint8Array | undefined {
  try {
    return path === "" ? undefined : host.readFile(path);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
