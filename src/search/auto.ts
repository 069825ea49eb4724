import type { Chain } from "../chain/chain.js";
import { cheapest, costOf } from "../chain/cost.js";
import { pruneChain } from "../chain/prune.js";
import type { Problem } from "./method.js";
import { binary } from "./paper/binary.js";
import { sptm } from "./paper/sptm.js";
import { cwm, cwmAsa, windowMethod } from "./paper/windowed.js";

export function auto(problem: Problem): Chain {
  const chains = [cwmAsa, cwm, windowMethod, binary].map((method) => pruneChain(method(problem, {})));
  const best = cheapest(chains, problem.squareCost);
  return cheapest([best, pruneChain(sptm(problem, {}, costOf(best, problem.squareCost)))], problem.squareCost);
}
