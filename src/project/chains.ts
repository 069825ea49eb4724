// The library's entry points for chains.
import * as z from "zod";
import type { Chain } from "../chain/chain.js";
import { chainFromData } from "../chain/json.js";
import { parseChain } from "../chain/parse.js";
import { InputError, within } from "../errors.js";
import { NUMERIC, type Numeric, readNumber } from "../input/expression.js";
import type { Host } from "../input/host.js";
import { decodeText } from "../input/text.js";
import { validate } from "../input/validate.js";
import type { RunOptions } from "../search/method.js";
import { integerFrom, SEARCH_OPTION_SCHEMAS, type SearchOptions } from "../search/options.js";
import { search } from "../search/search.js";
import { fileHost, type WarningOption } from "./host.js";

export interface FindChainOptions extends SearchOptions, RunOptions, WarningOption {
  /** Whether the chain may subtract. Defaults to false. */
  readonly signed?: boolean;
  /** Smaller values that the chain must also pass through. */
  readonly also?: readonly Numeric[];
}

export const RUN_OPTION_SCHEMAS = {
  workers: integerFrom(0, 64).optional(),
  signal: z.instanceof(AbortSignal).optional(),
  onProgress: z.instanceof(Function, { error: "expected a function" }).optional(),
  onWarning: z.instanceof(Function, { error: "expected a function" }).optional(),
} satisfies Record<keyof (RunOptions & WarningOption), z.ZodType>;

const MOST_ALSO: number = 256;

const FIND_CHAIN_SCHEMA = z.strictObject({
  ...SEARCH_OPTION_SCHEMAS,
  ...RUN_OPTION_SCHEMAS,
  signed: z.boolean().optional(),
  also: z.array(NUMERIC).max(MOST_ALSO).optional(),
});

/** The value of a number expression, in which `p` stands for `modulus`. */
export function evaluate(expression: Numeric, options: { readonly modulus?: Numeric } & WarningOption = {}): bigint {
  const host = fileHost(".", options);
  const modulus = options.modulus === undefined ? undefined : readNumber("modulus", options.modulus, { host });
  return readNumber("expression", expression, { host, modulus });
}

export function readExponent(input: Numeric, options: WarningOption, modulus?: bigint): bigint {
  const exponent = readNumber("exponent", input, { host: fileHost(".", options), modulus });
  if (exponent < 1n) throw new InputError("exponent: a chain needs one of 1 or more");
  return exponent;
}

/** Finds a short addition chain. The result depends on the exponent and the options alone. */
export async function findChain(exponent: Numeric, options: FindChainOptions = {}): Promise<Chain> {
  validate(FIND_CHAIN_SCHEMA, options);
  const { signed = false, squareCost = 1 } = options;
  const problem = { exponent: readExponent(exponent, options), signed, squareCost };
  const also = readAlso(options, problem.exponent);
  if (also.length === 0) return search(problem, options);
  const { searchSequence } = await import("../search/sequence.js");
  const { effort = "default", registers } = options;
  return searchSequence({ ...problem, registers }, also, { ...options, effort }, (value, limit) => {
    const onProgress = value === problem.exponent ? options.onProgress : undefined;
    return search({ ...problem, exponent: value }, { ...options, registers: limit, onProgress });
  });
}

function readAlso({ also = [], ...options }: FindChainOptions, exponent: bigint): bigint[] {
  const values = new Set(also.map((input) => readNumber("also", input, { host: fileHost(".", options) })));
  if ([...values].some((value) => value < 1n || value > exponent))
    throw new InputError("also: each value must be from 1 to the exponent; make the largest of all the exponent");
  return [...values].filter((value) => value < exponent).sort((left, right) => (left < right ? -1 : 1));
}

export function readChain(source: Chain | string, host: Host): Chain {
  if (typeof source !== "string") return within("chain", () => chainFromData(source));
  const text = decodeText(host.readFile(source));
  return within(source, () => parseChain(text));
}
