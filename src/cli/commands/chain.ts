import type { Chain } from "../../chain/chain.js";
import { chainWriter } from "../../emit/chain-formats.js";
import { chainToPicture } from "../../emit/chain-picture.js";
import { comparisonToText } from "../../emit/chain-text.js";
import { InputError, within } from "../../errors.js";
import { range } from "../../math/bits.js";
import { CHAIN_OPTIONS } from "../../plan/options.js";
import { evaluate, type FindChainOptions, findChain, readChain, readExponent } from "../../project/chains.js";
import { compareMethods } from "../../project/compare.js";
import { givenChain } from "../../project/given-chain.js";
import { fileHost } from "../../project/host.js";
import { outputPath } from "../../project/paths.js";
import { isStale, type OutputFile, refuseForeign, writeFiles } from "../../project/write.js";
import { SEARCH_OPTION_SCHEMAS } from "../../search/options.js";
import type { Arguments, Command, Session } from "../command.js";
import { FORCE, flag, flagsOf, text, WORKERS } from "../options.js";
import { withProgress } from "../progress.js";

interface ChainArguments extends FindChainOptions {
  readonly exponent?: string;
  readonly modulus?: string;
  readonly format?: string;
  readonly chain?: string;
  readonly compare?: boolean;
  readonly out?: string;
  readonly force?: boolean;
}

/** A longer exponent's picture would push the chain off the screen. */
const WIDEST_PICTURE: bigint = 1n << 600n;

export const chain: Command = {
  name: "chain",
  description: "Find a short addition chain and print it",
  positional: {
    name: "exponent",
    description: "A number or an expression. With --chain it may be left out.",
    isOptional: true,
  },
  options: {
    signed: flag("Allow subtractions. Defaults to false."),
    format: text("One of: text, json, acc, svg. Defaults to the output's extension, or text."),
    out: { ...text("The file to write."), alias: "o" },
    force: FORCE,
    also: { ...text("A smaller value that the chain must pass through. Repeat it for more."), array: true },
    compare: flag("Tabulate every method, and with --registers what each register buys."),
    modulus: text("The value of p in the exponent."),
    ...flagsOf({ ...SEARCH_OPTION_SCHEMAS, chain: CHAIN_OPTIONS.chain }),
    workers: WORKERS,
  },
  example: "chain 'p256.n - 2' --format json",

  async run(args: Arguments, session: Session): Promise<number> {
    const { exponent: expression, modulus, format, chain: file, compare, out, force, ...keys } = args as ChainArguments;
    if (compare && (format ?? file ?? out) !== undefined)
      throw new InputError("--compare prints a table, so it cannot go with --format, --out or --chain");
    const p = modulus === undefined ? undefined : evaluate(modulus, session);
    if (keys.also?.some((value) => /^[\w\s]+,[\w\s,]+$/.test(String(value))))
      throw new InputError("--also takes one value; repeat it for more");
    const also = keys.also?.map((value) => within("also", () => evaluate(value, { ...session, modulus: p })));
    const options = { ...keys, ...session, also };
    if (also && file !== undefined) throw new InputError("a given chain needs no search, so --also would do nothing");
    if (expression === undefined && file === undefined)
      throw new InputError(`the exponent is missing, as in: powsmith ${this.example}`);
    const exponent = readExponent(expression ?? readChain(file as string, fileHost(".")).exponent, session, p);
    if (compare) return printComparison(exponent, options);

    const chosen = format ?? /\.(json|acc|svg)$/i.exec(out ?? "")?.[1].toLowerCase() ?? "text";
    const write = chainWriter(chosen, options.signed);
    const found =
      file === undefined
        ? await withProgress(({ onProgress }) => findChain(exponent, { ...options, onProgress }))
        : readGiven(file, exponent, options);
    if (found.provenShortest || found.method === "exact") explainProof(options);
    if (out !== undefined) return save({ path: outputPath(out), content: write(found), secret: false }, force);
    process.stdout.write(write(found));
    if (process.stdout.isTTY && chosen === "text" && exponent < WIDEST_PICTURE)
      process.stdout.write(`\n${chainToPicture(found, process.stdout.columns || 80)}`);
    return 0;
  },
};

async function printComparison(exponent: bigint, options: FindChainOptions): Promise<number> {
  const chains = await withProgress(({ onProgress }) => compareMethods(exponent, { ...options, onProgress }));
  const trade: Record<string, Chain> = {};
  for (const registers of options.registers && !options.also ? limitsAround(options.registers) : []) {
    const label = registers === undefined ? "auto, no limit" : `auto, at most ${registers}`;
    trade[label] = await withProgress(({ onProgress }) => findChain(exponent, { ...options, registers, onProgress }));
  }
  process.stdout.write(comparisonToText({ ...chains, ...trade }, options.squareCost ?? 1, options.registers));
  explainProof(options);
  return 0;
}

function explainProof({ squareCost = 1 }: FindChainOptions): void {
  if (squareCost !== 1)
    console.error("A proof is only about the count of steps, and the cheapest chain may have more.");
}

function limitsAround(registers: number): (number | undefined)[] {
  return [...range(Math.max(2, registers - 2), registers + 2), undefined];
}

function readGiven(file: string, exponent: bigint, options: FindChainOptions): Chain {
  const problem = { exponent, signed: options.signed ?? true, squareCost: 1 };
  return givenChain(file, problem, { ...options, secret: false, host: fileHost(".") });
}

function save(file: OutputFile, force: boolean | undefined): number {
  if (!force && isStale(file)) refuseForeign(file.path);
  writeFiles([file]);
  console.error(`wrote ${file.path}`);
  return 0;
}
