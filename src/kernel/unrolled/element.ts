// A residue as limbs in i64 words, with bounds on each limb and on the integer that they add up to.

import { powerOfTwo } from "../../math/bits.js";
import { contains, exactly, hull, type Interval, intersection, plus, scaled, shiftedRight } from "../interval.js";
import {
  add,
  type Body,
  centredLowBits,
  lowBits,
  narrowed,
  requireSigned,
  shiftRight,
  subtract,
  type Word,
  ZERO,
} from "../word.js";

export interface Radix {
  readonly limbs: number;
  readonly width: number;
  /** Limbs centred on zero. Their products are a quarter the size, and each carry costs two more instructions. */
  readonly centred: boolean;
  /** Whether products have 128 bits, by WebAssembly's wide arithmetic. */
  readonly isWide?: boolean;
}

export interface Bounds {
  readonly limbs: readonly Interval[];
  readonly value: Interval;
}

export interface Element {
  readonly limbs: readonly Word[];
  readonly value: Interval;
}

export function boundsOf({ limbs, value }: Element): Bounds {
  return { limbs: limbs.map((limb) => limb.bounds), value };
}

export function boundsContain(outer: Bounds, inner: Bounds): boolean {
  return contains(outer.value, inner.value) && outer.limbs.every((limb, i) => contains(limb, inner.limbs[i]));
}

export function boundsHull(a: Bounds, b: Bounds): Bounds {
  return { limbs: a.limbs.map((limb, i) => hull(limb, b.limbs[i])), value: hull(a.value, b.value) };
}

/** An element with no code behind it, for working out bounds. */
export function anyElement({ limbs, value }: Bounds): Element {
  return { limbs: limbs.map((bounds) => ({ code: "(local.get $any)", bounds })), value };
}

/** The range of the sum of limbs, each at its weight. */
export function weightedSum(limbs: readonly Word[], width: number): Interval {
  return limbs.reduce((sum, limb, i) => plus(sum, scaled(limb.bounds, powerOfTwo(width * i))), exactly(0n));
}

/** Splits a word into a limb and the carry above it. */
export function split(body: Body, word: Word, { width, centred }: Radix): { limb: Word; carry: Word } {
  const whole = body.bind(word);
  const limb = body.bind(centred ? centredLowBits(whole, width) : lowBits(whole, width));
  return { limb, carry: shiftRight(centred ? subtract(whole, limb) : whole, width) };
}

/** Carries upwards through the columns. The last one keeps all that reaches it. */
export function carryThrough(body: Body, columns: readonly Word[], radix: Radix): Word[] {
  let carry = ZERO;
  return columns.map((column, index) => {
    if (index === columns.length - 1) return body.bind((column.isWide ? narrowed : requireSigned)(add(column, carry)));
    const parts = split(body, add(column, carry), radix);
    carry = parts.carry;
    return parts.limb;
  });
}

/** Carries columns whose weighted sum is known to lie in `value`, which in turn bounds the top limb. */
export function normalise(body: Body, columns: readonly Word[], value: Interval, radix: Radix): Element {
  return withTopBounded(carryThrough(body, columns, radix), value, radix);
}

/** Moves each column's carry up by one limb. No carry waits for another, and a limb may end up a little too wide. */
export function carryOnce(body: Body, columns: readonly Word[], value: Interval, radix: Radix): Element {
  const parts = columns.slice(0, -1).map((column) => split(body, column, radix));
  const limbs = columns.map((column, i) =>
    body.bind(add(parts[i]?.limb ?? narrowed(column), parts[i - 1]?.carry ?? ZERO)),
  );
  return withTopBounded(limbs, value, radix);
}

function withTopBounded(words: readonly Word[], value: Interval, { width }: Radix): Element {
  const limbs = words.slice(0, -1);
  const top = words[words.length - 1];
  const share = shiftedRight(plus(value, scaled(weightedSum(limbs, width), -1n)), width * limbs.length);
  return { limbs: [...limbs, { code: top.code, bounds: intersection(top.bounds, share) }], value };
}
