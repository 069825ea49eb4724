import { CheckError, InputError, messageOf } from "../errors.js";

export const FAILED_CHECK: number = 1;
export const BAD_INPUT: number = 2;
export const INTERRUPTED: number = 130;

export function describeFailure(error: unknown): string {
  if (error instanceof InputError) return `powsmith: ${error.message}`;
  const cause = error instanceof CheckError ? error.message : `internal error: ${messageOf(error)}`;
  return `powsmith: ${cause}\nThis is a fault in powsmith, and nothing was written. Please report it.`;
}
