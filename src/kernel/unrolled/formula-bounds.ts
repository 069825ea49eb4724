// Decides which of a formula's sums must be tidied, and shows that then no word of any operation can overflow.

import { digitsOf } from "../../math/bits.js";
import { BoundsError, exactly, magnitude } from "../interval.js";
import { Body } from "../word.js";
import { zeroTest } from "./arithmetic.js";
import { anyElement, type Bounds, boundsContain, boundsHull, boundsOf } from "./element.js";
import { type Layout, unlessOverflowing } from "./layout.js";
import type { Operation, Operations, Value } from "./operations.js";
import { compute, isProduct, keyOf, type Step, TIDYINGS } from "./steps.js";

export class BoundsPlanner {
  private readonly layout: Layout;
  private readonly outcomes: Map<string, Bounds | undefined> = new Map();

  constructor(layout: Layout) {
    this.layout = layout;
  }

  /** A step for each operation, such that results are within the layout's invariant if the inputs are. */
  plan({ operations, results }: Operations): Step[] {
    const { invariant } = this.layout;
    const leaving = new Set(results.map(({ value }) => value));
    const known = new Map<Value, Bounds>();
    const levels = new Map<Value, number>();
    const lookUp = (value: Value): Bounds =>
      value.op === "constant" ? this.boundsOfConstant(value.value) : (known.get(value) ?? invariant);
    const sumsBehind = (value: Value): Value[] => {
      if (value.op === "choose") return value.operands.flatMap(sumsBehind);
      return value.op === "sum" && (levels.get(value) ?? 0) < TIDYINGS.length - 1 ? [value] : [];
    };

    const steps: Step[] = [];
    while (steps.length < operations.length) {
      const operation = operations[steps.length];
      const step = this.stepFor(operation, operation.operands.map(lookUp), levels.get(operation) ?? 0);
      const bounds = this.outcomeOf(step);
      if (bounds && (!(leaving.has(operation) || isProduct(operation)) || boundsContain(invariant, bounds))) {
        known.set(operation, bounds);
        steps.push(step);
        continue;
      }
      // Tidy the sum itself or else its largest operand, and go on from there.
      const loose = operation.operands.flatMap(sumsBehind).sort((a, b) => this.size(lookUp(b)) - this.size(lookUp(a)));
      const [chosen] = [...(operation.op === "sum" ? sumsBehind(operation) : []), ...loose];
      if (!chosen) throw new BoundsError("an operation on tidy values overflows");
      levels.set(chosen, (levels.get(chosen) ?? 0) + 1);
      steps.length = operations.indexOf(chosen as Operation);
    }
    return steps;
  }

  /** A product's limbs are widened to the invariant's, so that no constant gets a multiplication of its own. */
  private stepFor(operation: Operation, operands: readonly Bounds[], level: number): Step {
    const widen = (bounds: Bounds, i: number): Bounds =>
      isProduct(operation) && operation.operands[i].op === "constant"
        ? boundsHull(bounds, this.layout.invariant)
        : bounds;
    return { operation, operands: operands.map(widen), tidying: TIDYINGS[level] };
  }

  private outcomeOf(step: Step): Bounds | undefined {
    const key = keyOf(step);
    if (!this.outcomes.has(key))
      this.outcomes.set(
        key,
        unlessOverflowing(() => this.run(step)),
      );
    return this.outcomes.get(key);
  }

  private run(step: Step): Bounds {
    const { layout } = this;
    const operands = step.operands.map(anyElement);
    if (step.operation.op === "zero") {
      for (const operand of operands) zeroTest(new Body(), operand, layout);
      return layout.invariant;
    }
    const bounds = boundsOf(compute(new Body(), step, operands, layout));
    return isProduct(step.operation) ? this.coarsen(bounds) : bounds;
  }

  /** Rounds outwards, so that most products have the same bounds and what follows them is worked out once. */
  private coarsen(bounds: Bounds): Bounds {
    const { invariant, modulus, radix, name } = this.layout;
    if (name === "folding") return boundsHull(bounds, invariant);
    const grid = modulus / 4n + 1n;
    const value = { min: (bounds.value.min / grid - 1n) * grid, max: (bounds.value.max / grid + 1n) * grid };
    const shift = BigInt(radix.width * (radix.limbs - 1));
    const top = { min: (value.min >> shift) - 1n, max: (value.max >> shift) + 1n };
    const coarse = boundsHull(bounds, { limbs: [...bounds.limbs.slice(0, -1), top], value });
    return boundsContain(invariant, coarse) ? coarse : bounds;
  }

  private boundsOfConstant(value: bigint): Bounds {
    const { modulus, radix, scale } = this.layout;
    const stored = (value * scale) % modulus;
    return { limbs: digitsOf(stored, radix.limbs, radix.width, radix.centred).map(exactly), value: exactly(stored) };
  }

  /** In limbs of the invariant. */
  private size({ limbs }: Bounds): number {
    const allowed = this.layout.invariant.limbs;
    return limbs.reduce((total, limb, i) => total + Number(magnitude(limb)) / Number(magnitude(allowed[i]) + 1n), 0);
  }
}
