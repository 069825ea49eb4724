// The Window method (Algorithm 2), the Cross Window method (5) and CWM-ASA (7). They differ only in their
// parameter ranges and in how they build the table.
import { ChainBuilder } from "../../chain/builder.js";
import type { Chain } from "../../chain/chain.js";
import { COST_TOLERANCE } from "../../chain/cost.js";
import { range, toBits } from "../../math/bits.js";
import type { PaperParameters, Problem } from "../method.js";
import { additionSequence } from "./asa.js";
import { crossWindows, type Window } from "./cross-windows.js";
import { fullTable, fullTableSize, type Table } from "./table.js";

interface Plan {
  readonly table: Table;
  readonly windows: readonly Window[];
}

interface Variant {
  readonly name: string;
  readonly longestWindow: number;
  readonly longestGap: number;
  readonly usesSequence: boolean;
}

export function windowMethod(problem: Problem, parameters: PaperParameters): Chain {
  return bestOverRange(problem, parameters, { name: "window", longestWindow: 20, longestGap: 0, usesSequence: false });
}

export function cwm(problem: Problem, parameters: PaperParameters): Chain {
  return bestOverRange(problem, parameters, { name: "cwm", longestWindow: 10, longestGap: 10, usesSequence: false });
}

export function cwmAsa(problem: Problem, parameters: PaperParameters): Chain {
  return bestOverRange(problem, parameters, { name: "cwm-asa", longestWindow: 20, longestGap: 20, usesSequence: true });
}

function bestOverRange({ exponent, squareCost }: Problem, fixed: PaperParameters, variant: Variant): Chain {
  const bits = toBits(exponent);
  let best: Plan = { table: new Map(), windows: [] };
  let bestCost = Number.POSITIVE_INFINITY;
  for (const window of fixed.window === undefined ? range(1, variant.longestWindow) : [fixed.window]) {
    for (const gap of fixed.gap === undefined ? range(0, variant.longestGap) : [fixed.gap]) {
      const leastCost = 2 ** (window - 1) - 2 + squareCost * Math.max(0, bits.length - window - gap);
      if (!variant.usesSequence && leastCost > bestCost) continue;
      const windows = crossWindows(bits, window, gap);
      const sequence = variant.usesSequence ? additionSequence(windows.map(({ value }) => value)) : undefined;
      const table = sequence && sequence.size < fullTableSize(window, gap) ? sequence : fullTable(window, gap);
      const cost = planCost({ table, windows }, squareCost);
      if (cost < bestCost - COST_TOLERANCE) [best, bestCost] = [{ table, windows }, cost];
    }
  }
  return build(best, variant.name);
}

/** No table holds a value this large, so from here on every step is new. */
const PAST_EVERY_TABLE: number = 2 ** 41;

/** The cost of `build`'s chain, without any bigint. */
function planCost({ table, windows }: Plan, squareCost: number): number {
  let cost = 0;
  for (const [value, addend] of table) cost += value === 2 * addend ? squareCost : 1;
  let { value: total, shift: position } = windows[0];
  const advanceTo = (shift: number): void => {
    for (; position > shift && total < PAST_EVERY_TABLE; position--) {
      total *= 2;
      if (!table.has(total)) cost += squareCost;
    }
    cost += squareCost * (position - shift);
    position = shift;
  };
  for (let index = 1; index < windows.length; index++) {
    advanceTo(windows[index].shift);
    total += windows[index].value;
    if (total >= PAST_EVERY_TABLE || !table.has(total)) cost += 1;
  }
  advanceTo(0);
  return cost;
}

function build({ table, windows }: Plan, method: string): Chain {
  const builder = new ChainBuilder();
  const indexOf = (value: number): number => builder.indexOf(BigInt(value));
  for (const [value, addend] of [...table].sort(([left], [right]) => left - right)) {
    builder.add(indexOf(value - addend), indexOf(addend));
  }
  const terms = windows.map(({ value, shift }) => ({ element: indexOf(value), shift }));
  return builder.finishUnpruned(builder.sum(terms), method);
}
