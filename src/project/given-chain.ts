import { type Chain, isSigned, requireExponent } from "../chain/chain.js";
import { InputError } from "../errors.js";
import type { Host } from "../input/host.js";
import type { Problem } from "../search/method.js";
import { type SearchOptions, searchOptionsOf } from "../search/options.js";
import { readChain } from "./chains.js";

/** Reads the user's own chain, and checks that it can stand in for a search. */
export function givenChain(
  source: Chain | string,
  problem: Problem | undefined,
  options: SearchOptions & { readonly secret: boolean; readonly host: Host },
): Chain {
  const [unused] = Object.keys(searchOptionsOf(options));
  if (unused)
    throw new InputError(`a given chain needs no search, so "${unused}" would do nothing; drop one of the two`);
  if (!problem) throw new InputError("this job does not come down to one chain, so it cannot take a given one");
  let chain: Chain;
  try {
    chain = requireExponent(readChain(source, options.host), problem.exponent);
  } catch (error) {
    if (!options.secret || !(error instanceof InputError)) throw error;
    throw new InputError("the given chain cannot be read or does not make the secret; the details would reveal them");
  }
  if (isSigned(chain) && !problem.signed) {
    throw new InputError("the given chain subtracts, which only signed chains on curves may do");
  }
  return chain;
}
