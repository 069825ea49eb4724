import type { Chain } from "../chain/chain.js";
import { InputError } from "../errors.js";
import type { Numeric } from "../input/expression.js";
import { asExact, METHOD_NAMES, type MethodName } from "../search/method.js";
import { type FindChainOptions, findChain, readExponent } from "./chains.js";

export type CompareOptions = Omit<FindChainOptions, "method" | "window" | "gap" | "branch">;

/** Each method's chain for one exponent. */
export async function compareMethods(
  exponent: Numeric,
  options: CompareOptions = {},
): Promise<Record<MethodName, Chain>> {
  const fixed = (["method", "window", "gap", "branch"] as const).find(
    (key) => (options as FindChainOptions)[key] !== undefined,
  );
  if (fixed) throw new InputError(`a comparison runs every method over its whole range, so it cannot take "${fixed}"`);
  const value = readExponent(exponent, options);
  const chains: Partial<Record<MethodName, Chain>> = {};
  for (const method of METHOD_NAMES) {
    chains[method] =
      method === "exact" && chains.auto ? asExact(chains.auto) : await findWithin(value, { ...options, method });
  }
  return chains as Record<MethodName, Chain>;
}

/** A method with no choice to make cannot keep to a limit on registers, and its chain shows how many it needs. */
async function findWithin(exponent: bigint, options: FindChainOptions): Promise<Chain> {
  const hasChoice = !["binary", "binary-backward", "sptm"].includes(options.method as string);
  return findChain(exponent, hasChoice ? options : { ...options, registers: undefined });
}
