import { CheckError } from "../errors.js";
import { isAddition } from "../formula/curve-formulas.js";
import { type Formula, formulaCost } from "../formula/formula.js";
import { assembleUnrolled } from "./field-kernel.js";
import { BoundsPlanner, type FormulaBounds } from "./unrolled/formula-bounds.js";
import { FormulaWriter } from "./unrolled/formulas.js";
import { type Layout, safeLayouts, unlessOverflowing } from "./unrolled/layout.js";
import { Memory } from "./unrolled/memory.js";
import { carryCost } from "./unrolled/reduction.js";
import type { Kernel } from "./wasm.js";

interface Choice {
  readonly layout: Layout;
  readonly plans: readonly FormulaBounds[];
  readonly cost: number;
}

/** The layout with the cheapest product may leave so little room that its sums cost more, so a few are compared. */
const LAYOUTS_COMPARED: number = 5;
const DOUBLINGS_PER_ADDITION: number = 6;

/** A field kernel that also exports each formula, over `slots` slots. */
export async function buildCurveKernel(p: bigint, formulas: readonly Formula[], slots: number): Promise<Kernel> {
  return assembleCurve(layOutCurve(p, formulas, slots), formulas);
}

export function layOutCurve(p: bigint, formulas: readonly Formula[], slots: number): Choice & { memory: Memory } {
  const choices: Choice[] = [];
  for (const layout of safeLayouts(p, "roomy")) {
    const planner = new BoundsPlanner(layout);
    const plans = unlessOverflowing(() => formulas.map((formula) => planner.plan(formula)));
    if (plans) choices.push({ layout, plans, cost: estimate(layout, formulas, plans) });
    if (choices.length === LAYOUTS_COMPARED) break;
  }
  const [best] = choices.sort((left, right) => left.cost - right.cost);
  if (!best) throw new CheckError("no layout of limbs is safe for this curve; use the bigint backend");
  return { ...best, memory: new Memory(best.layout, slots) };
}

export function assembleCurve(
  { memory, plans }: Choice & { memory: Memory },
  formulas: readonly Formula[],
): Promise<Kernel> {
  const writer = new FormulaWriter(memory);
  const functions = formulas.map((formula, index) => writer.write(formula, plans[index]));
  return assembleUnrolled(memory, [...functions, ...writer.helperFunctions()]);
}

function estimate(
  { radix, cost, name }: Layout,
  formulas: readonly Formula[],
  plans: readonly FormulaBounds[],
): number {
  const productCost = cost + radix.limbs ** 2;
  // Reducing a sum is a chain of dependent steps, which takes about twice what its instructions would.
  const sumCost = 2 * radix.limbs * (carryCost(radix) + (name === "folding" ? 0 : 1));
  return formulas.reduce((total, formula, index) => {
    const weight = formula.kind === "repeat" ? DOUBLINGS_PER_ADDITION : Number(isAddition(formula));
    return total + weight * (formulaCost(formula, 0.7) * productCost + plans[index].reduced.size * sumCost);
  }, 0);
}
