// Chooses the limbs and the reduction that do a set of formulas fastest.
import { CheckError } from "../../errors.js";
import type { Formula } from "../../formula/formula.js";
import type { Interval } from "../interval.js";
import { BoundsPlanner } from "./formula-bounds.js";
import { type Layout, layoutOf, reductionsFor, unlessOverflowing } from "./layout.js";
import { lowerFormula, type Operation, type Operations } from "./operations.js";
import { carryCost, type Reduction, SIMPLE_COST } from "./reduction.js";
import { type Step, TIDYINGS, type Tidying } from "./steps.js";

/** Formulas, each with how often it runs. */
export type Workload = readonly { readonly formula: Formula; readonly weight: number }[];

export interface Choice {
  readonly layout: Layout;
  readonly formulas: readonly { readonly lowered: Operations; readonly steps: readonly Step[] }[];
  /** In multiplications of words. */
  readonly cost: number;
}

/** The layout with the cheapest product may leave so little room that its sums cost more, so a few are compared. */
const LAYOUTS_COMPARED: number = 5;
const CALL_COST: number = 6;

export function chooseLayout(modulus: bigint, workload: Workload, isWide: boolean = false): Choice {
  const choices: Choice[] = [];
  const operations = workload.flatMap(({ formula, weight }) =>
    lowerFormula(formula).operations.map((operation) => ({ operation, weight })),
  );
  // What the work would cost if no sum had to be tidied.
  const floorOf = (reduction: Reduction): number =>
    operations.reduce((total, { operation, weight }) => total + weight * costOf(operation, "none", reduction), 0);
  for (const reduction of reductionsFor(modulus, isWide)) {
    if (choices.some(({ cost }) => cost <= floorOf(reduction))) continue;
    const choice = planWorkload(reduction, workload);
    if (choice && choices.push(choice) === LAYOUTS_COMPARED) break;
  }
  const best = cheapest(choices);
  if (!best) throw new CheckError("no layout of limbs is safe for this job; use the bigint backend");
  return best;
}

/** Wider registers spare results their reduction, but make products of sums larger. */
export function planWorkload(reduction: Reduction, workload: Workload): Choice | undefined {
  const { modulus, name } = reduction;
  const narrow = { min: -modulus / 2n, max: 2n * modulus };
  const rooms = name === "folding" ? [narrow] : [narrow, { min: -16n * modulus, max: 16n * modulus }];
  return cheapest(
    (workload.length === 0 ? [undefined] : rooms).flatMap((room) => planIn(reduction, room, workload) ?? []),
  );
}

function planIn(reduction: Reduction, room: Interval | undefined, workload: Workload): Choice | undefined {
  const layout = layoutOf(reduction, room);
  if (!layout) return undefined;
  const planner = new BoundsPlanner(layout);
  return unlessOverflowing(() => {
    const formulas = workload
      .map(({ formula }) => lowerFormula(formula))
      .map((lowered) => ({ lowered, steps: planner.plan(lowered) }));
    const costs = formulas.flatMap(({ steps }, i) =>
      steps.map((step) => workload[i].weight * costOf(step.operation, step.tidying, layout)),
    );
    return { layout, formulas, cost: costs.reduce((total, cost) => total + cost, 0) };
  });
}

function cheapest(choices: readonly Choice[]): Choice | undefined {
  return choices.toSorted((left, right) => left.cost - right.cost)[0];
}

function costOf(operation: Operation, tidying: Tidying, { radix, cost }: Reduction): number {
  const { limbs } = radix;
  if (operation.op === "mul") return CALL_COST + cost + limbs ** 2;
  if (operation.op === "square") return CALL_COST + cost + 0.55 * limbs ** 2;
  const tidyingCost = [0, carryCost(radix), carryCost(radix) + 1, 2 * carryCost(radix) + 1][TIDYINGS.indexOf(tidying)];
  return CALL_COST + limbs * (SIMPLE_COST * (operation.operands.length + 1) + tidyingCost);
}
