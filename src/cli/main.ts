import { InputError } from "../errors.js";
import { COMMANDS } from "./commands/index.js";
import { BAD_INPUT, describeFailure, FAILED_CHECK, INTERRUPTED, withFlags } from "./failure.js";
import { helpRequest, parseCommandLine } from "./parse.js";

/** Resolves to the exit status. */
export async function main(words: readonly string[], signal: AbortSignal): Promise<number> {
  const flags = Object.keys(COMMANDS.find(({ name }) => name === words[0])?.options ?? {});
  const onWarning = (message: string): void => console.error(`powsmith: warning: ${withFlags(message, flags)}`);
  try {
    const help = helpRequest(words);
    if (help) {
      (await import("./help.js")).printHelp(help);
      return 0;
    }
    const { command, args } = parseCommandLine(words);
    return await command.run(args, { signal, onWarning });
  } catch (error) {
    if (signal.aborted) {
      console.error("powsmith: interrupted; nothing was written");
      return INTERRUPTED;
    }
    console.error(withFlags(describeFailure(error), flags));
    return error instanceof InputError ? BAD_INPUT : FAILED_CHECK;
  }
}
