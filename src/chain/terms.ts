import { abs } from "../math/bits.js";
import type { Term } from "./builder.js";
import { type Chain, elementsOf, isDoubling } from "./chain.js";

/**
 * Reads any chain as a sum of shifted elements, by walking back through the larger operands. The leading term comes
 * last. The walk ends at a value in `stopAt` or, without that, at the latest element that it has used as a digit.
 */
export function termsOf({ steps }: Chain, stopAt?: ReadonlySet<bigint>): Required<Term>[] {
  const values = elementsOf(steps);
  const terms: Required<Term>[] = [];
  let element = steps.length;
  let shift = 0;
  let latestDigit = 0;
  while (stopAt ? element > 0 && !stopAt.has(values[element]) : element > latestDigit) {
    const step = steps[element - 1];
    const [rest, digit] =
      step.op === "sub" || abs(values[step.a]) >= abs(values[step.b]) ? [step.a, step.b] : [step.b, step.a];
    element = rest;
    if (isDoubling(step)) {
      shift++;
    } else {
      terms.push({ element: digit, shift, negative: step.op === "sub" });
      latestDigit = Math.max(latestDigit, digit);
    }
  }
  return [...terms, { element, shift, negative: false }];
}
