import type { Chain } from "../../chain/chain.js";
import type { FindChainOptions } from "../../project/chains.js";
import type { Arguments, Command } from "../command.js";
import { flag, SEARCH_OPTIONS, text } from "../options.js";
import { withProgress } from "../progress.js";

interface ChainArguments extends FindChainOptions {
  readonly exponent: string;
  readonly modulus?: string;
  readonly format?: string;
  readonly chain?: string;
}

export const chain: Command = {
  name: "chain",
  description: "Find a short addition chain and print it",
  positional: { name: "exponent", description: "A number or an expression" },
  options: {
    signed: flag("Allow subtractions"),
    format: text("text, json"),
    modulus: text("The value of p in the exponent"),
    ...SEARCH_OPTIONS,
  },
  example: "chain 'p256.n - 2' --format json",

  async run(args: Arguments, signal: AbortSignal): Promise<number> {
    const library = await import("../../project/chains.js");
    const { chainWriter } = await import("../../emit/chain-formats.js");
    const {
      exponent: expression,
      modulus,
      format = "text",
      chain: file,
      ...options
    } = args as unknown as ChainArguments;
    const write = chainWriter(format);
    const exponent = library.readExponent(expression, modulus === undefined ? undefined : library.evaluate(modulus));
    const found =
      file === undefined
        ? await withProgress((onProgress) => library.findChain(exponent, { ...options, signal, onProgress }))
        : await readGiven(file, exponent, options);
    process.stdout.write(write(found));
    return 0;
  },
};

async function readGiven(file: string, exponent: bigint, options: FindChainOptions): Promise<Chain> {
  const { givenChain } = await import("../../project/given-chain.js");
  const { fileHost } = await import("../../project/host.js");
  const problem = { exponent, signed: options.signed ?? true, squareCost: 1 };
  return givenChain(file, problem, { ...options, secret: false, host: fileHost(".") });
}
