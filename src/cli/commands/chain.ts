import type { Chain } from "../../chain/chain.js";
import { chainWriter } from "../../emit/chain-formats.js";
import { chainToPicture } from "../../emit/chain-picture.js";
import { comparisonToText } from "../../emit/chain-text.js";
import { InputError } from "../../errors.js";
import { CHAIN_OPTIONS } from "../../jobs/options.js";
import type { FindChainOptions } from "../../project/chains.js";
import { evaluate, findChain, readExponent } from "../../project/chains.js";
import { compareMethods } from "../../project/compare.js";
import { givenChain } from "../../project/given-chain.js";
import { fileHost } from "../../project/host.js";
import { SEARCH_OPTION_SCHEMAS } from "../../search/options.js";
import type { Arguments, Command } from "../command.js";
import { flag, flagsOf, text, WORKERS } from "../options.js";
import { withProgress } from "../progress.js";

interface ChainArguments extends FindChainOptions {
  readonly exponent: string;
  readonly modulus?: string;
  readonly format?: string;
  readonly chain?: string;
  readonly compare?: boolean;
}

/** A longer exponent's picture would push the chain off the screen. */
const WIDEST_PICTURE: bigint = 1n << 600n;

export const chain: Command = {
  name: "chain",
  description: "Find a short addition chain and print it",
  positional: { name: "exponent", description: "A number or an expression" },
  options: {
    signed: flag("Allow subtractions"),
    format: text("text, json, acc, svg"),
    compare: flag("Tabulate every method"),
    modulus: text("The value of p in the exponent"),
    ...flagsOf({ ...SEARCH_OPTION_SCHEMAS, chain: CHAIN_OPTIONS.chain }),
    workers: WORKERS,
  },
  example: "chain 'p256.n - 2' --format json",

  async run(args: Arguments, signal: AbortSignal): Promise<number> {
    const {
      exponent: expression,
      modulus,
      format,
      chain: file,
      compare,
      ...options
    } = args as unknown as ChainArguments;
    const exponent = readExponent(expression, modulus === undefined ? undefined : evaluate(modulus));
    if (compare) {
      if (format !== undefined || file !== undefined)
        throw new InputError("--compare prints a table, so it cannot go with --format or --chain");
      return printComparison(exponent, { ...options, signal });
    }

    const write = chainWriter(format ?? "text", options.signed);
    const found =
      file === undefined
        ? await withProgress((onProgress) => findChain(exponent, { ...options, signal, onProgress }))
        : readGiven(file, exponent, options);
    process.stdout.write(write(found));
    if (process.stdout.isTTY && (format ?? "text") === "text" && exponent < WIDEST_PICTURE) {
      process.stdout.write(`\n${chainToPicture(found, process.stdout.columns || 80)}`);
    }
    return 0;
  },
};

async function printComparison(exponent: bigint, options: FindChainOptions): Promise<number> {
  const chains = await withProgress((onProgress) => compareMethods(exponent, { ...options, onProgress }));
  process.stdout.write(comparisonToText(chains, options.squareCost ?? 1));
  return 0;
}

function readGiven(file: string, exponent: bigint, options: FindChainOptions): Chain {
  const problem = { exponent, signed: options.signed ?? true, squareCost: 1 };
  return givenChain(file, problem, { ...options, secret: false, host: fileHost(".") });
}
