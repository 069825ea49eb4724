import { CheckError, InputError, messageOf } from "../errors.js";
import { parseCommandLine } from "./parse.js";

const FAILED_CHECK: number = 1;
const BAD_INPUT: number = 2;
const INTERRUPTED: number = 130;

/** Resolves to the exit status. */
export async function main(words: readonly string[]): Promise<number> {
  const interruption = new AbortController();
  // Only the first Ctrl-C is caught, so a second one ends even a step that cannot be stopped.
  process.once("SIGINT", () => interruption.abort());
  try {
    const invocation = parseCommandLine(words);
    return invocation ? await invocation.command.run(invocation.args, interruption.signal) : 0;
  } catch (error) {
    if (interruption.signal.aborted) {
      console.error("powsmith: interrupted; nothing was written");
      return INTERRUPTED;
    }
    console.error(`powsmith: ${describeFailure(error)}`);
    return error instanceof InputError ? BAD_INPUT : FAILED_CHECK;
  }
}

export function describeFailure(error: unknown): string {
  if (error instanceof InputError) return error.message;
  const cause = error instanceof CheckError ? error.message : `internal error: ${messageOf(error)}`;
  return `${cause}\nThis is a fault in powsmith, and nothing was written. Please report it.`;
}
