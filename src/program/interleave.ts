// Joins the chains of k0, k1, ... into one program for k0 + k1 * lambda + ..., with one table and one run of doublings
// (Straus, 1964; Gallant, Lambert and Vanstone, 2001).
import { ChainBuilder } from "../chain/builder.js";
import type { Chain } from "../chain/chain.js";
import { stepsLeadingTo } from "../chain/prune.js";
import { termsOf } from "../chain/terms.js";
import { lowerChain } from "./lower.js";
import type { Instruction, Program } from "./program.js";

export interface Part {
  readonly chain: Chain;
  readonly negative: boolean;
  /** How often the endomorphism maps its digits. */
  readonly power: number;
}

export function interleave(parts: readonly Part[]): Program {
  const table = new ChainBuilder();
  const addToTable = ({ steps }: Chain, element: number): number => table.append(stepsLeadingTo(steps, element));
  // A first reading finds the digits of all. The second can then stop as soon as it meets one of them.
  for (const { chain } of parts) {
    for (const { element } of termsOf(chain).slice(0, -1)) addToTable(chain, element);
  }
  const inTable = new Set(table.values);
  const terms = parts.flatMap(({ chain, negative, power }) =>
    termsOf(chain, inTable).map((digit) => ({
      element: addToTable(chain, digit.element),
      shift: digit.shift,
      negative: digit.negative !== negative,
      power,
    })),
  );
  terms.sort((left, right) => right.shift - left.shift || Number(left.negative) - Number(right.negative));

  const instructions: Instruction[] = [
    ...lowerChain(table.finishUnpruned(table.values.length - 1, "table")).instructions,
  ];
  const apply = (op: "map" | "negate", a: number): number => instructions.push({ op, out: instructions.length + 1, a });
  const shift = (a: number, times: number): number =>
    times === 0 ? a : instructions.push({ op: "double", out: instructions.length + 1, a, times });
  const mapped = new Map<number, number>();
  const operandOf = ({ element, power }: { element: number; power: number }): number => {
    if (power === 0) return element;
    const before = operandOf({ element, power: power - 1 });
    if (!mapped.has(before)) mapped.set(before, apply("map", before));
    return mapped.get(before) as number;
  };

  let total = terms[0].negative ? apply("negate", operandOf(terms[0])) : operandOf(terms[0]);
  for (const [index, term] of terms.entries()) {
    if (index === 0) continue;
    const b = operandOf(term);
    const a = shift(total, terms[index - 1].shift - term.shift);
    total = instructions.push({ op: term.negative ? "sub" : "add", out: instructions.length + 1, a, b });
  }
  return { result: shift(total, terms[terms.length - 1].shift), instructions };
}
