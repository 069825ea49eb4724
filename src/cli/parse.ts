// Reads a command line with yargs' parser alone. The rest of yargs is slow to load, and only help needs it.
import parser from "yargs-parser";
import { InputError } from "../errors.js";
import { camelCase } from "../input/letter-case.js";
import { quote } from "../input/quoting.js";
import { suggest, suggestOrList } from "../input/spelling.js";
import type { Arguments, Command } from "./command.js";
import { COMMANDS } from "./commands/index.js";

export interface Invocation {
  readonly command: Command;
  readonly args: Arguments;
}

/** The words to pass on to yargs, if these ask for help or the version. */
export function helpRequest(words: readonly string[]): string[] | undefined {
  if (words.includes("--version")) return ["--version"];
  if (words[0] !== "help" && !words.includes("--help") && !words.includes("-h")) return undefined;
  return [
    ...words
      .slice(0, 2)
      .filter((word) => COMMANDS.some(({ name }) => name === word))
      .slice(0, 1),
    "--help",
  ];
}

export function parseCommandLine([name, ...words]: readonly string[]): Invocation {
  // A stray word on a line with a secret may be part of it, so no word is repeated there.
  const show = [name, ...words].some((word) => /^--emb/.test(word)) ? (): string => "(not shown)" : quote;
  const command = COMMANDS.find((known) => known.name === name);
  if (command) return { command, args: parseArguments(words, command, show) };
  const names = COMMANDS.map((known) => known.name);
  if (name === undefined || name.startsWith("-"))
    throw new InputError(`start with a command: ${names.join(", ")}; see --help`);
  throw new InputError(`unknown command ${show(name)}; ${suggestOrList(name, names)}`);
}

function parseArguments(words: readonly string[], command: Command, show: (word: string) => string): Arguments {
  const { name, positional, options, example } = command;
  const ofType = (type: string): string[] => Object.keys(options).filter((key) => options[key].type === type);
  const { _: loose, ...given } = parser(shieldNegatives(words), {
    string: [...ofType("string"), ...ofType("number")],
    boolean: ofType("boolean"),
    alias: "out" in options ? { out: ["o"] } : {},
    configuration: {
      "camel-case-expansion": false,
      "dot-notation": false,
      "parse-positional-numbers": false,
      "strip-aliased": true,
    },
  });

  const args: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(options, key)) {
      const hint =
        suggest(
          key,
          Object.keys(options).map((known) => `--${known}`),
        ) ?? `see powsmith ${name} --help`;
      throw new InputError(`unknown option ${show(`${key.length > 1 ? "--" : "-"}${key}`)}; ${hint}`);
    }
    if (Array.isArray(value) && !options[key].array) throw new InputError(`--${key} is given more than once`);
    if (options[key].type !== "boolean" && [value].flat().some((item) => item === "" || item === false))
      throw new InputError(`--${key} needs a value`);
    args[camelCase(key)] = options[key].array ? [value].flat() : options[key].type === "number" ? Number(value) : value;
  }

  const extra = positional?.isMany ? undefined : loose[positional ? 1 : 0];
  if (extra !== undefined) {
    const missing = ["curve", "modulus"].find((key) => key in options && !(key in args));
    const isWhole = loose.length === (positional ? 2 : 1) && !/^[-+*/^]/.test(String(extra));
    const mend =
      missing && isWhole
        ? `if it is the ${missing}, put --${missing} before it`
        : "put quotes around an expression with spaces";
    throw new InputError(`unexpected argument ${show(String(extra))}; ${mend}`);
  }
  if (!positional || (positional.isOptional && loose.length === 0)) return args;
  if (loose.length === 0)
    throw new InputError(
      `the ${positional.name} ${positional.isMany ? "are" : "is"} missing, as in: powsmith ${example}`,
    );
  return { ...args, [camelCase(positional.name)]: positional.isMany ? loose : loose[0] };
}

/** The parser reads -0x11 as a row of short flags. A space in front stops that, and means nothing in an expression. */
function shieldNegatives(words: readonly string[]): string[] {
  return words.map((word) => (/^-(?:[\d(@ ]|p\b|[a-z]\w+\.[a-z]\b)/i.test(word) ? ` ${word}` : word));
}
