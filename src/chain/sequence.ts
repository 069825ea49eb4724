import { InputError } from "../errors.js";
import { type Chain, chainFromSteps, elementsOf, type Step } from "./chain.js";

/** The steps that lead to the exponent or to one of `also`, with the exponent last. */
export function sequenceOf(steps: readonly Step[], exponent: bigint, also: readonly bigint[]): Chain {
  const values = elementsOf(steps);
  const kept: Step[] = [];
  const renumbered = new Map([[0, 0]]);
  const [last, ...others] = [exponent, ...also].map((value) => values.indexOf(value));
  if ([last, ...others].includes(-1)) throw new InputError("the chain misses a value that it should pass through");
  const read = new Set(others);
  for (let element = steps.length; element > 0; element--)
    if (element === last || read.has(element)) read.add(steps[element - 1].a).add(steps[element - 1].b);
  // Where a subtraction reads the exponent, that is made twice.
  for (const element of [...[...read].sort((left, right) => left - right), last]) {
    if (element === 0) continue;
    const { op, a, b } = steps[element - 1];
    renumbered.set(element, kept.push({ op, a: renumbered.get(a) as number, b: renumbered.get(b) as number }));
  }
  return chainFromSteps(kept, "sequence", also);
}
