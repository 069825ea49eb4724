import type { Chain } from "../../chain/chain.js";
import { Random } from "../../math/random.js";
import { anneal } from "../anneal/anneal.js";
import { type Attempt, runAttempt } from "../attempt.js";
import { type BothEnds, searchFromBothEnds } from "../both-ends.js";
import { searchExactly } from "../exact/exact.js";
import type { Problem } from "../method.js";

/** A piece of search whose outcome depends on nothing but itself. */
export type Task =
  | ({ readonly kind: "attempt" } & Attempt)
  | { readonly kind: "exact"; readonly problem: Problem; readonly lengthToBeat: number; readonly work: number }
  | ({ readonly kind: "both-ends" } & BothEnds)
  | { readonly kind: "joint"; readonly problem: Problem; readonly seed: number; readonly work: number };

export interface Outcome {
  readonly chains: readonly Chain[];
  /** Whether an exhaustive search ran to its end. */
  readonly finished?: boolean;
}

export function runTask(task: Task): Outcome {
  switch (task.kind) {
    case "attempt":
      return { chains: [runAttempt(task) ?? []].flat() };
    case "exact": {
      const { chain, finished } = searchExactly(task.problem, task.lengthToBeat, task.work);
      return { chains: [chain ?? []].flat(), finished };
    }
    case "both-ends":
      return { chains: [searchFromBothEnds(task) ?? []].flat() };
    case "joint":
      return { chains: anneal(task.problem, new Random(task.seed), task.work) };
  }
}
