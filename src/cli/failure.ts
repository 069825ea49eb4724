import { CheckError, InputError, messageOf } from "../errors.js";
import { kebabCase } from "../input/letter-case.js";

export const FAILED_CHECK: number = 1;
export const BAD_INPUT: number = 2;
export const INTERRUPTED: number = 130;

export function describeFailure(error: unknown): string {
  if (error instanceof InputError) return `powsmith: ${error.message}`;
  const cause = error instanceof CheckError ? error.message : `internal error: ${messageOf(error)}`;
  return `powsmith: ${cause}\nThis is a fault in powsmith, and nothing was written. Please report it.`;
}

/** The library names an option by its key, in backticks. Where the command has a flag for it, that is what to type. */
export function withFlags(message: string, flags: readonly string[]): string {
  return message.replace(/`(\w+)`/g, (text, key: string) =>
    flags.includes(kebabCase(key)) ? `--${kebabCase(key)}` : text,
  );
}
