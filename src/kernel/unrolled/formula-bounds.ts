// Decides which of a formula's sums must be reduced, and shows that then no word of any operation can overflow.
import type { Formula, Operation, Value } from "../../formula/formula.js";
import { BoundsError, exactly, hull, magnitude, plus, scaled } from "../interval.js";
import { product, reduceWeakly, square } from "./arithmetic.js";
import { type Bounds, boundsContain, boundsOf, digitsOf, type Element } from "./element.js";
import { anyElement, type Layout, unlessOverflowing } from "./layout.js";
import { addScaled, Body, requireSigned, ZERO } from "./word.js";

export interface FormulaBounds {
  readonly reduced: ReadonlySet<Operation>;
  boundsOf(value: Value): Bounds;
}

/** The limb-by-limb sum of elements, each times a factor. */
export function combine(terms: readonly { factor: bigint; element: Element }[], limbs: number): Element {
  return terms.reduce(
    (sum: Element, { factor, element }) => ({
      limbs: sum.limbs.map((limb, index) => addScaled(limb, element.limbs[index], factor)),
      value: plus(sum.value, scaled(element.value, factor)),
    }),
    { limbs: Array(limbs).fill(ZERO), value: exactly(0n) },
  );
}

export class BoundsPlanner {
  private readonly layout: Layout;
  private readonly products: Map<string, { code: string; bounds: Bounds } | undefined> = new Map();

  constructor(layout: Layout) {
    this.layout = layout;
  }

  plan({ operations, results, tests }: Formula): FormulaBounds {
    const { invariant, modulus, radix, scale } = this.layout;
    const known = new Map<Value, Bounds>();
    const reduced = new Set<Operation>();
    const lookUp = (value: Value): Bounds => {
      if (value.op !== "constant") return known.get(value) ?? invariant;
      const stored = (value.value * scale) % modulus;
      return { limbs: digitsOf(stored, radix.limbs, radix.width, radix.centred).map(exactly), value: exactly(stored) };
    };
    const reduce = (sum: Operation): void => {
      known.set(sum, boundsOf(reduceWeakly(new Body(), anyElement(lookUp(sum)), modulus, radix)));
      if (!boundsContain(invariant, lookUp(sum))) throw new BoundsError("a reduced sum is still too large");
      reduced.add(sum);
    };

    for (const operation of operations) {
      if (operation.op === "sum") {
        const sum = combine(
          operation.terms.map(({ factor, value }) => ({ factor, element: anyElement(lookUp(value)) })),
          radix.limbs,
        );
        sum.limbs.forEach(requireSigned);
        known.set(operation, boundsOf(sum));
        const leavesFormula = results.includes(operation) || tests.includes(operation);
        if (leavesFormula && !boundsContain(invariant, lookUp(operation))) reduce(operation);
        continue;
      }
      const { a, b } = operation;
      const size = (value: Value): bigint => lookUp(value).limbs.reduce((total, limb) => total + magnitude(limb), 0n);
      const loose = [...new Set([a, b])].filter(
        (value): value is Operation => value.op === "sum" && !reduced.has(value),
      );
      loose.sort((left, right) => (size(left) < size(right) ? -1 : 1));
      for (;;) {
        const bounds = this.productBounds(lookUp(a), a === b ? undefined : lookUp(b));
        if (bounds) {
          known.set(operation, bounds);
          break;
        }
        const largest = loose.pop();
        if (!largest) throw new BoundsError("a product of reduced values overflows");
        reduce(largest);
      }
    }
    return { reduced, boundsOf: lookUp };
  }

  /**
   * All formulas call the same multiplication, which was generated for operands within the invariant. It serves
   * larger ones if generating it for them gives the very same code, and a result within the invariant.
   */
  private productBounds(a: Bounds, b: Bounds | undefined): Bounds | undefined {
    const { invariant } = this.layout;
    const widened = (bounds: Bounds): Bounds => ({
      limbs: bounds.limbs.map((limb, index) => hull(limb, invariant.limbs[index])),
      value: hull(bounds.value, invariant.value),
    });
    const [shared, needed] = [this.generate(invariant, b && invariant), this.generate(widened(a), b && widened(b))];
    return needed && needed.code === shared?.code && boundsContain(invariant, needed.bounds)
      ? needed.bounds
      : undefined;
  }

  private generate(a: Bounds, b: Bounds | undefined): { code: string; bounds: Bounds } | undefined {
    const key = [a, b]
      .map((bounds) => bounds && [bounds.value, ...bounds.limbs].map(({ min, max }) => [min, max]))
      .join(";");
    if (!this.products.has(key)) {
      const body = new Body();
      const result = unlessOverflowing(() =>
        b ? product(body, anyElement(a), anyElement(b), this.layout) : square(body, anyElement(a), this.layout),
      );
      this.products.set(key, result && { code: body.toFunction(""), bounds: boundsOf(result) });
    }
    return this.products.get(key);
  }
}
