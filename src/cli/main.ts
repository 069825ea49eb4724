import { InputError } from "../errors.js";
import { BAD_INPUT, describeFailure, FAILED_CHECK, INTERRUPTED } from "./failure.js";
import { parseCommandLine } from "./parse.js";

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
    console.error(describeFailure(error));
    return error instanceof InputError ? BAD_INPUT : FAILED_CHECK;
  }
}
