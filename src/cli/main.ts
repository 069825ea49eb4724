import { InputError } from "../errors.js";
import { BAD_INPUT, describeFailure, FAILED_CHECK, INTERRUPTED } from "./failure.js";
import { helpRequest, parseCommandLine } from "./parse.js";

/** Resolves to the exit status. */
export async function main(words: readonly string[], signal: AbortSignal): Promise<number> {
  try {
    const help = helpRequest(words);
    if (help) {
      (await import("./help.js")).printHelp(help);
      return 0;
    }
    const { command, args } = parseCommandLine(words);
    return await command.run(args, signal);
  } catch (error) {
    if (signal.aborted) {
      console.error("powsmith: interrupted; nothing was written");
      return INTERRUPTED;
    }
    console.error(describeFailure(error));
    return error instanceof InputError ? BAD_INPUT : FAILED_CHECK;
  }
}
