import { type Chain, chainFromSteps, type Step } from "./chain.js";

/** The steps that element `target` depends on, renumbered so that it comes last. */
export function stepsLeadingTo(steps: readonly Step[], target: number): Step[] {
  const needed = new Uint8Array(target + 1);
  needed[target] = 1;
  for (let element = target; element > 0; element--) {
    if (needed[element]) needed[steps[element - 1].a] = needed[steps[element - 1].b] = 1;
  }
  const renumbered = new Int32Array(target + 1);
  const kept: Step[] = [];
  for (let element = 1; element <= target; element++) {
    if (!needed[element]) continue;
    const { op, a, b } = steps[element - 1];
    renumbered[element] = kept.push({ op, a: renumbered[a], b: renumbered[b] });
  }
  return kept;
}

/** Drops the steps that nothing reads. */
export function pruneChain(chain: Chain): Chain {
  const steps = stepsLeadingTo(chain.steps, chain.length);
  return steps.length === chain.length ? chain : chainFromSteps(steps, chain.method);
}
