// Montgomery, "Modular Multiplication Without Trial Division" (1985). The modulus is written in signed digits, so
// the zeros and powers of two in a Solinas prime cost no multiplication.
import { digitsOf, powerOfTwo } from "../../math/bits.js";
import { modInverse } from "../../math/modular.js";
import { type Interval, plus, scaled, shiftedRight } from "../interval.js";
import {
  add,
  addScaled,
  type Body,
  centredLowBits,
  constant,
  lowBits,
  multiply,
  scale,
  shiftRight,
  subtract,
  type Word,
  ZERO,
} from "../word.js";
import { type Element, normalise, type Radix, split } from "./element.js";
import { carryCost, type Reduction, rowCost } from "./reduction.js";

/** A multiple of the modulus, which a round adds to clear one column. */
interface Round {
  readonly multiple: bigint;
  readonly digits: readonly bigint[];
  /** -1 / multiple, modulo the limb size. */
  readonly inverse: bigint;
}

/**
 * With `scaledRounds`, all rounds but the last use a multiple of the modulus that is -1 modulo the limb size (Orup,
 * 1995). The column's low limb is then the quotient digit, with no multiplication to wait for.
 */
export function montgomery(modulus: bigint, radix: Radix, scaledRounds: boolean): Reduction {
  const { limbs, width } = radix;
  const inverse = BigInt.asIntN(width, -modInverse(modulus, powerOfTwo(width)));
  const plain: Round = { multiple: modulus, digits: digitsOf(modulus, limbs, width, true), inverse };
  const multiple = modulus * inverse;
  const early = scaledRounds ? { multiple, digits: digitsOf(multiple, limbs + 1, width, true), inverse: 1n } : plain;
  const rounds = Array.from({ length: limbs }, (_, index) => (index < limbs - 1 ? early : plain));
  // A multiplication for the quotient digit stalls all that follows, so it counts double.
  const roundCost = (round: Round): number => rowCost(round.digits.slice(1)) + (round.inverse === 1n ? 0 : 4);
  return {
    name: "Montgomery",
    modulus,
    radix,
    scale: powerOfTwo(limbs * width),
    cost: rounds.reduce((cost, round) => cost + roundCost(round) + 2 * carryCost(radix), 0),
    reduce: (body, columns, value) => reduce(body, columns, value, rounds, radix),
  };
}

/** Each step of Newton's doubles the right bits of an inverse, and an odd number is its own modulo 8. */
const NEWTON_STEPS: number = 5;

/** -1 / m modulo 2^bits, for a modulus that comes at run time, from its lowest word. */
export function negatedInverse(body: Body, lowest: Word, bits: number): Word {
  const m = body.bind(lowest);
  let inverse = m;
  for (let step = 0; step < NEWTON_STEPS; step++)
    inverse = body.bind(lowBits(multiply(inverse, subtract(constant(2n), multiply(m, inverse))), bits));
  return lowBits(scale(inverse, -1n), bits);
}

function reduce(
  body: Body,
  product: readonly Word[],
  value: Interval,
  rounds: readonly Round[],
  radix: Radix,
): Element {
  const columns = [...product, ZERO];
  let total = value;
  for (const [index, round] of rounds.entries()) {
    const { quotient, carry } = clearColumn(body, columns[index], round, radix);
    columns[index + 1] = add(columns[index + 1], carry);
    for (let digit = 1; digit < round.digits.length; digit++) {
      columns[index + digit] = addScaled(columns[index + digit], quotient, round.digits[digit], radix.isWide);
    }
    total = plus(total, scaled(quotient.bounds, round.multiple << BigInt(radix.width * index)));
  }
  return normalise(body, columns.slice(radix.limbs), shiftedRight(total, radix.limbs * radix.width), radix);
}

function clearColumn(body: Body, column: Word, round: Round, radix: Radix): { quotient: Word; carry: Word } {
  if (round.digits[0] === -1n) {
    const { limb, carry } = split(body, column, radix);
    return { quotient: limb, carry };
  }
  const whole = body.bind(column);
  const quotient = body.bind((radix.centred ? centredLowBits : lowBits)(scale(whole, round.inverse), radix.width));
  const cleared = addScaled(whole, quotient, round.digits[0], radix.isWide);
  return { quotient, carry: shiftRight(cleared.isWide ? body.bind(cleared) : cleared, radix.width) };
}
