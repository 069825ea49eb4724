import { readFileSync } from "node:fs";
import yargs, { type Argv } from "yargs";
import { InputError } from "../errors.js";
import { camelCase, quote, suggest, suggestOrList } from "../input/names.js";
import type { Arguments, Command } from "./command.js";
import { COMMANDS } from "./commands/index.js";

export interface Invocation {
  readonly command: Command;
  readonly args: Arguments;
}

/** Gives nothing once help or the version has been printed. */
export function parseCommandLine(words: readonly string[]): Invocation | undefined {
  let invocation: Invocation | undefined;
  // A stray word on a line with a secret may be part of it, so no word is repeated there.
  const show = words.some((word) => /^--embed/.test(word)) ? (): string => "(not shown)" : quote;
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const parser = yargs(shieldNegatives(words))
    .scriptName("powsmith")
    .usage("$0 <command> [options]\n\nCompiles a fixed exponent or scalar into a fast, verified function.")
    .locale("en")
    .version(version)
    .alias("help", "h")
    .wrap(Math.min(110, process.stdout.columns || 110))
    .parserConfiguration({
      "camel-case-expansion": false,
      "dot-notation": false,
      "parse-positional-numbers": false,
      "strip-aliased": true,
    })
    .exitProcess(false)
    .fail((message, error) => {
      throw new InputError(`${message ?? error.message}; see --help`);
    });
  for (const command of COMMANDS) {
    const usage = command.positional ? `${command.name} [${command.positional.name}]` : command.name;
    parser.command(
      usage,
      command.description,
      (builder) => describe(builder, command),
      (parsed) => {
        invocation = { command, args: toArguments(parsed, command, show) };
      },
    );
  }
  const parsed = parser.parseSync();
  if (invocation || parsed.help || parsed.version || words.includes("help")) return invocation;
  const names = COMMANDS.map(({ name }) => name);
  if (parsed._.length === 0) throw new InputError(`name a command: ${names.join(", ")}; see --help`);
  throw new InputError(`unknown command ${show(String(parsed._[0]))}; ${suggestOrList(String(parsed._[0]), names)}`);
}

function describe(builder: Argv, { positional, options, example }: Command): Argv {
  if (positional) builder.positional(positional.name, { type: "string", describe: positional.description });
  return builder.options(options).example(`$0 ${example}`, "");
}

/** yargs reads -0x11 as a row of short flags. A space in front stops that, and means nothing in an expression. */
function shieldNegatives(words: readonly string[]): string[] {
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const isValue = (word: string, index: number): boolean =>
    /^-(?:[\d(@ ]|[a-z]\w+\.[a-z]\b)/i.test(word) || (index > end && word.startsWith("-"));
  return words.map((word, index) => (isValue(word, index) ? ` ${word}` : word)).filter((_, index) => index !== end);
}

function toArguments(parsed: Record<string, unknown>, command: Command, show: (word: string) => string): Arguments {
  const { _: loose, $0, ...given } = parsed;
  const { positional, options } = command;
  const known = Object.keys(options);
  for (const [key, value] of Object.entries(given)) {
    if (!known.includes(key) && key !== positional?.name) {
      const hint =
        suggest(
          key,
          known.map((name) => `--${name}`),
        ) ?? `see powsmith ${command.name} --help`;
      throw new InputError(`unknown option ${show(`${key.length > 1 ? "--" : "-"}${key}`)}; ${hint}`);
    }
    if (Array.isArray(value)) throw new InputError(`--${key} is given more than once`);
  }
  const [, extra] = loose as string[];
  if (extra !== undefined)
    throw new InputError(`unexpected argument ${show(extra)}; put quotes around an expression with spaces`);
  if (positional && !positional.optional && given[positional.name] === undefined) {
    throw new InputError(`the ${positional.name} is missing, as in: powsmith ${command.example}`);
  }
  return Object.fromEntries(Object.entries(given).map(([key, value]) => [camelCase(key), value]));
}
