// Lists the limbs and reductions for one modulus, and shows which of them cannot overflow a word.

import { bitLength, range } from "../../math/bits.js";
import { BoundsError, type Interval, plus, shiftedRight, unsignedRange } from "../interval.js";
import { Body } from "../word.js";
import { product, reduceFully, reduceWeakly, square } from "./arithmetic.js";
import { anyElement, type Bounds, boundsContain, boundsOf, normalise, type Radix } from "./element.js";
import { folding } from "./folding.js";
import { montgomery } from "./montgomery.js";
import type { Reduction } from "./reduction.js";

export interface Layout extends Reduction {
  /** What holds for every register: inputs within these bounds give a product within them. */
  readonly invariant: Bounds;
}

const WIDEST_LIMB: number = 32;
/** With wide arithmetic. A limb is read from the buffer with one load, and sums need the bits that are left. */
const WIDEST_WIDE_LIMB: number = 56;
const MOST_WIDENINGS: number = 8;

/** The reductions that might serve this modulus, cheapest first. */
export function reductionsFor(modulus: bigint, isWide: boolean = false): Reduction[] {
  const totalCost = ({ radix, cost }: Reduction): number => cost + 0.6 * radix.limbs ** 2;
  return candidates(modulus, isWide).sort((left, right) => totalCost(left) - totalCost(right));
}

/** Nothing, if the reduction is not safe. `room` is a range of values that registers must hold, as formulas' sums need. */
export function layoutOf(reduction: Reduction, room?: Interval): Layout | undefined {
  return unlessOverflowing(() => ({ ...reduction, invariant: findInvariant(reduction, room) }));
}

export function unlessOverflowing<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof BoundsError) return undefined;
    throw error;
  }
}

function candidates(modulus: bigint, isWide: boolean): Reduction[] {
  const found = radicesFor(modulus, isWide).flatMap((radix) =>
    [false, true].flatMap((variant) => [montgomery(modulus, radix, variant), folding(modulus, radix, variant)]),
  );
  return found.filter((reduction) => reduction !== undefined);
}

/** Those with the fewest limbs come first. */
export function radicesFor(modulus: bigint, isWide: boolean): Radix[] {
  const bits = bitLength(modulus);
  if (isWide) {
    const fewest = Math.ceil(bits / WIDEST_WIDE_LIMB);
    return range(fewest, fewest + 1).flatMap((limbs) =>
      range(Math.ceil(bits / limbs), WIDEST_WIDE_LIMB).map((width) => ({ limbs, width, centred: false, isWide })),
    );
  }
  return range(Math.ceil(bits / WIDEST_LIMB), Math.ceil(bits / 26) + 1).flatMap((limbs) => {
    // A column adds up `limbs` products, which even with centred limbs take 2 * (width - 1) bits each.
    const widest = Math.min(WIDEST_LIMB, Math.floor((66 - Math.log2(limbs)) / 2));
    const widths = range(Math.max(4, Math.ceil(bits / limbs)), widest);
    return widths.flatMap((width) => [false, true].map((centred) => ({ limbs, width, centred })));
  });
}

/** Starts from a reduced input, and widens the bounds until every operation stays inside them. */
function findInvariant(reduction: Reduction, room: Interval | undefined): Bounds {
  const { modulus, radix } = reduction;
  const body = new Body();
  const value = { min: 0n, max: modulus - 1n };
  const input = anyElement({ limbs: Array(radix.limbs).fill(unsignedRange(radix.width)), value });
  let invariant = boundsOf(normalise(body, input.limbs, value, radix));
  if (room) {
    const top = shiftedRight(room, radix.width * (radix.limbs - 1));
    const spill = { min: -(1n << BigInt(radix.width >> 1)), max: 1n << BigInt(radix.width >> 1) };
    const limbs = invariant.limbs.map((limb, i) =>
      i < radix.limbs - 1 ? plus(limb, spill) : plus(top, { min: -1n, max: 1n }),
    );
    invariant = { limbs, value: room };
  }
  for (let widenings = 0; widenings < MOST_WIDENINGS; widenings++) {
    const any = anyElement(invariant);
    const results = [
      product(body, any, any, reduction),
      square(body, any, reduction),
      reduceWeakly(body, any, modulus, radix),
    ];
    if (results.every((result) => boundsContain(invariant, boundsOf(result)))) {
      reduceFully(body, any, reduction);
      return invariant;
    }
    invariant = results.map(boundsOf).reduce(widenBounds, invariant);
  }
  throw new BoundsError("repeated products keep growing");
}

function widenBounds(bounds: Bounds, result: Bounds): Bounds {
  return {
    limbs: bounds.limbs.map((limb, i) => widen(limb, result.limbs[i])),
    value: widen(bounds.value, result.value),
  };
}

/** Goes a little past the result, or a bound that creeps towards its limit would never settle. */
function widen(bounds: Interval, result: Interval): Interval {
  const margin = (result.max - result.min) / 64n;
  return {
    min: result.min < bounds.min ? result.min - margin : bounds.min,
    max: result.max > bounds.max ? result.max + margin : bounds.max,
  };
}
