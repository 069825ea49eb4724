// Operations on elements. Each returns its result's bounds, or throws a BoundsError.

import { bitLength, digitsOf, powerOfTwo } from "../../math/bits.js";
import {
  BoundsError,
  contains,
  exactly,
  type Interval,
  magnitude,
  plus,
  scaled,
  shiftedRight,
  times,
} from "../interval.js";
import { chosenBy } from "../wat.js";
import {
  add,
  addScaled,
  type Body,
  constant,
  multiply,
  narrowed,
  scale,
  shiftRight,
  subtract,
  type Word,
  ZERO,
} from "../word.js";
import { type Element, normalise, type Radix } from "./element.js";
import type { Reduction } from "./reduction.js";

export function product(body: Body, a: Element, b: Element, reduction: Reduction): Element {
  const columns: Word[] = Array(2 * a.limbs.length - 1).fill(ZERO);
  for (const [i, left] of a.limbs.entries()) {
    for (const [j, right] of b.limbs.entries())
      columns[i + j] = add(columns[i + j], multiply(left, right, reduction.radix.isWide));
  }
  return reduction.reduce(body, columns, times(a.value, b.value));
}

/** The limb-by-limb sum of elements, each times a factor. */
export function combine(terms: readonly { factor: bigint; element: Element }[], { limbs, isWide }: Radix): Element {
  return terms.reduce(
    (sum: Element, { factor, element }) => ({
      limbs: sum.limbs.map((limb, index) => addScaled(limb, element.limbs[index], factor, isWide)),
      value: plus(sum.value, scaled(element.value, factor)),
    }),
    { limbs: Array(limbs).fill(ZERO), value: exactly(0n) },
  );
}

/** Each cross product is made once, against a doubled limb. */
export function square(body: Body, { limbs, value }: Element, reduction: Reduction): Element {
  const { isWide } = reduction.radix;
  const columns: Word[] = Array(2 * limbs.length - 1).fill(ZERO);
  for (const [i, limb] of limbs.entries()) {
    columns[2 * i] = add(columns[2 * i], multiply(limb, limb, isWide));
    if (i === limbs.length - 1) break;
    const doubled = body.bind(scale(limb, 2n));
    for (let j = i + 1; j < limbs.length; j++)
      columns[i + j] = add(columns[i + j], multiply(doubled, limbs[j], isWide));
  }
  return reduction.reduce(body, columns, { min: 0n, max: magnitude(value) ** 2n });
}

/** The leading bits of the modulus that a quotient is estimated from. */
const ESTIMATE_BITS: number = 10;
const USUAL_PRECISION: number = 30;

/** Leaves a value in [0, 2m), carried. */
export function reduceWeakly(body: Body, element: Element, modulus: bigint, radix: Radix): Element {
  const { limbs, value } = subtractQuotient(body, element, modulus, radix, "down");
  if (!contains({ min: 0n, max: 2n * modulus - 1n }, value)) throw new BoundsError("the quotient is too rough");
  return normalise(body, limbs, value, radix);
}

/** An i32 that is 1 if the element is a multiple of the modulus. There is no branch. */
export function zeroTest(body: Body, element: Element, { modulus, radix }: Reduction): string {
  const unsigned = { ...radix, centred: false };
  const { limbs, value } = subtractQuotient(body, element, modulus, unsigned, "nearest");
  if (magnitude(value) >= modulus) throw new BoundsError("the quotient is too rough");
  const digits = normalise(body, limbs, value, unsigned).limbs.map(({ code }) => code);
  return `(i64.eqz ${digits.reduce((left, right) => `(i64.or ${left} ${right})`)})`;
}

/** Subtracts an estimate of the quotient times the modulus, and does not carry. */
export function subtractQuotient(
  body: Body,
  element: Element,
  modulus: bigint,
  radix: Radix,
  rounding: "down" | "nearest",
): Element {
  const limbs = element.limbs.map((limb) => body.bind(limb));
  const position = Math.max(0, bitLength(modulus) - ESTIMATE_BITS);
  const { leading, dropped } = leadingPart(limbs, position, radix.width);

  // With quotient = (leading * reciprocal + bias) >> precision, (value - quotient * m) * 2^precision is
  // drift - bias * m + (the bits that the shift drops) * m. The bias keeps that from going below zero, or
  // centres it there.
  // Both are rounded, so that operands with other bounds get the same code and can share a function.
  const precision = Math.max(USUAL_PRECISION, bitLength(magnitude(leading.bounds)) + 4);
  const unit = powerOfTwo(precision);
  const reciprocal = ((unit << BigInt(position)) + modulus / 2n) / modulus;
  const drift = plus(scaled(leading.bounds, (unit << BigInt(position)) - reciprocal * modulus), scaled(dropped, unit));
  const needed = drift.min / modulus - 1n;
  const usual = -unit / 16n;
  const bias = rounding === "nearest" ? unit / 2n : needed < usual ? needed : usual;
  const quotient = body.bind(shiftRight(add(scale(leading, reciprocal), constant(bias)), precision));
  const value = shiftedRight(plus(drift, { min: -bias * modulus, max: (unit - 1n - bias) * modulus }), precision);
  const digits = digitsOf(modulus, radix.limbs, radix.width, true);
  return { limbs: limbs.map((limb, index) => addScaled(limb, quotient, -digits[index], radix.isWide)), value };
}

/** Splits the limbs' sum into leading * 2^position + dropped. */
function leadingPart(limbs: readonly Word[], position: number, width: number): { leading: Word; dropped: Interval } {
  let leading = ZERO;
  let dropped = exactly(0n);
  for (const [index, limb] of limbs.entries()) {
    const weight = powerOfTwo(index * width);
    const below = position - index * width;
    if (below <= 0) {
      leading = add(leading, scale(narrowed(limb), powerOfTwo(-below)));
    } else if (bitLength(magnitude(limb.bounds)) > below) {
      leading = add(leading, shiftRight(limb, below));
      dropped = plus(dropped, { min: 0n, max: powerOfTwo(position) - weight });
    } else {
      dropped = plus(dropped, scaled(limb.bounds, weight));
    }
  }
  return { leading, dropped };
}

/** The limbs, none negative, of the residue in [0, m). There is no branch. */
export function reduceFully(body: Body, element: Element, { modulus, radix }: Reduction): Word[] {
  const unsigned = { ...radix, centred: false };
  const weak = reduceWeakly(body, element, modulus, unsigned);
  return subtractOnce(
    body,
    weak,
    { limbs: digitsOf(modulus, radix.limbs, radix.width, true).map(constant), value: exactly(modulus) },
    unsigned,
  );
}

/** For a carried value in [0, 2m): its limbs, or those of the value less m if that is not negative. */
export function subtractOnce(body: Body, weak: Element, modulus: Element, unsigned: Radix): Word[] {
  const columns = weak.limbs.map((limb, index) => subtract(limb, modulus.limbs[index]));
  const less = normalise(body, columns, plus(weak.value, scaled(modulus.value, -1n)), unsigned).limbs;
  const negative = body.bind({
    code: `(i64.shr_s ${less[less.length - 1].code} (i64.const 63))`,
    bounds: { min: -1n, max: 0n },
  });
  return weak.limbs.map(({ code, bounds }, index) =>
    body.bind({ code: chosenBy(negative.code, code, less[index].code), bounds }),
  );
}
