import yargs, { type Argv } from "yargs";
import { requireCommonJs } from "../package.js";
import type { Command } from "./command.js";
import { COMMANDS } from "./commands/index.js";
import { OWN } from "./options.js";

/** Prints the help or the version that the words ask for. */
export function printHelp(words: readonly string[]): void {
  const program = yargs([...words])
    .scriptName("powsmith")
    .usage(
      "$0 <command> [options]\n\nGenerates fast, checked functions for modular powers, curve multiples and the steps around them.",
    )
    .locale("en")
    .version(requireCommonJs<{ version: string }>("../package.json").version)
    .alias("help", "h")
    .parserConfiguration({ "boolean-negation": false })
    .wrap(Math.min(110, process.stdout.columns || 110))
    .exitProcess(false);
  for (const command of COMMANDS) {
    const { name, positional } = command;
    const usage = positional
      ? `${name} ${positional.isOptional ? `[${positional.name}]` : `<${positional.name}${positional.isMany ? ".." : ""}>`}`
      : name;
    program.command(usage, command.description, (builder) => describe(builder, command));
  }
  program.parseSync();
}

function describe(builder: Argv, { positional, options, example }: Command): Argv {
  if (positional) builder.positional(positional.name, { type: "string", describe: positional.description });
  // Groups are shown in the order in which they are first named.
  return builder.group([], OWN).group([], "Output:").options(options).epilogue(`Example:\n  $0 ${example}`);
}
