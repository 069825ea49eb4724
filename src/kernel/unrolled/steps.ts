// The code of one operation. Planning runs it for its bounds, and writing for its text, so the two cannot disagree.

import type { Interval } from "../interval.js";
import { chosenBy } from "../wat.js";
import { type Body, requireSigned } from "../word.js";
import { combine, product, reduceWeakly, square, subtractQuotient } from "./arithmetic.js";
import { type Bounds, boundsHull, boundsOf, carryOnce, type Element } from "./element.js";
import type { Layout } from "./layout.js";
import type { Operation } from "./operations.js";

/** What is done to a sum to bring it down, from the cheapest to the most thorough. */
export const TIDYINGS = ["none", "carry", "quotient", "ripple"] as const;
export type Tidying = (typeof TIDYINGS)[number];

export interface Step {
  readonly operation: Operation;
  /** The bounds that its code is made for. */
  readonly operands: readonly Bounds[];
  readonly tidying: Tidying;
}

export function isProduct({ op }: Operation): boolean {
  return op === "mul" || op === "square";
}

/** For any operation but a test for zero. A choice reads its mask from the local `$mask`. */
export function compute(
  body: Body,
  { operation, tidying }: Step,
  operands: readonly Element[],
  layout: Layout,
): Element {
  const [a, b] = operands;
  switch (operation.op) {
    case "sum": {
      const terms = operation.factors.map((factor, i) => ({ factor, element: operands[i] }));
      const sum = combine(terms, layout.radix);
      sum.limbs.filter(({ isWide }) => !isWide).forEach(requireSigned);
      const { limbs, value } = tidy(body, sum, tidying, layout);
      return { limbs: limbs.map(requireSigned), value };
    }
    case "mul":
      return product(body, a, b, layout);
    case "square":
      return square(body, a, layout);
    default: {
      const { limbs, value } = boundsHull(boundsOf(a), boundsOf(b));
      const chosen = (i: number): string => chosenBy("(local.get $mask)", a.limbs[i].code, b.limbs[i].code);
      return { limbs: limbs.map((bounds, i) => ({ code: chosen(i), bounds })), value };
    }
  }
}

function tidy(body: Body, sum: Element, tidying: Tidying, { modulus, radix }: Layout): Element {
  if (tidying === "none") return sum;
  if (tidying === "ripple") return reduceWeakly(body, sum, modulus, radix);
  const { limbs, value } = tidying === "quotient" ? subtractQuotient(body, sum, modulus, radix, "down") : sum;
  return carryOnce(body, limbs, value, radix);
}

/** Equal for steps that have the same code. */
export function keyOf({ operation, operands, tidying }: Step): string {
  const numbers = "factors" in operation ? operation.factors : [];
  return [operation.op, tidying, numbers, ...operands.map(textOf)].join(" ");
}

const texts: WeakMap<Bounds, string> = new WeakMap();

function textOf(bounds: Bounds): string {
  const range = ({ min, max }: Interval): string => `${min.toString(32)}:${max.toString(32)}`;
  if (!texts.has(bounds)) texts.set(bounds, [bounds.value, ...bounds.limbs].map(range).join());
  return texts.get(bounds) as string;
}
