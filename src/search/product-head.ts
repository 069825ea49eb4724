// A polynomial in a sparse seed starts with a power of the seed's leading bits, and then a gap. Its other terms hold the
// lower powers, so a chain should pass through those, though they are no prefixes of the exponent.
import type { Chain } from "../chain/chain.js";
import { cheapest } from "../chain/cost.js";
import { pruneChain } from "../chain/prune.js";
import { bitLength, oddPart, powerOfTwo, range, trailingZeros } from "../math/bits.js";
import type { Random } from "../math/random.js";
import { Beam } from "./beam/beam.js";
import { Head } from "./beam/head.js";
import type { Problem } from "./method.js";
import { cwmAsa } from "./paper/windowed.js";

/** The exponent is about the product of the factors, shifted. */
export interface ProductHead {
  readonly factors: readonly bigint[];
  readonly shift: number;
}

const BEAM_WIDTH: number = 200;
const WORK_PER_BUILT_BIT: number = 16;
/** Repeated factors of this many bits in all are unlikely to be chance. */
const SURPRISE_BITS: number = 12;
const LEAST_GAP: number = 6;
const WIDEST_HEAD: number = 160;
const MOST_HEADS: number = 3;

/** Tries the factors in many orders. The partial products are digits for the rest of the exponent. */
export function chainByProductHead(
  problem: Problem,
  heads: readonly ProductHead[],
  random: Random,
  work: number,
): Chain | undefined {
  const { exponent, signed, squareCost } = problem;
  const bits = bitLength(exponent);
  const beam = new Beam(BEAM_WIDTH, bits);
  const found: Chain[] = [];
  const stepsOf = new Map(
    heads
      .flatMap(({ factors }) => factors)
      .map((factor) => [factor, pruneChain(cwmAsa({ ...problem, exponent: factor }, {})).steps]),
  );
  for (let tries = 0; beam.work + tries * bits * WORK_PER_BUILT_BIT < work; tries++) {
    const { factors, shift } = random.pick(heads);
    const head = new Head([], signed);
    const { builder } = head;
    let element = 0;
    for (const left = [...factors]; left.length > 0; )
      element = builder.append(stepsOf.get(left.splice(random.below(left.length), 1)[0]) as Chain["steps"], element);
    for (let extra = random.below(3); extra > 0; extra--) head.addDigit(random, bits - shift);
    const value = exponent - (builder.values[element] << BigInt(shift));
    const terms = beam.solve({ value, highestShift: shift, mostTerms: shift }, head.table());
    if (terms) found.push(builder.finish(builder.sum([{ element, shift }, ...terms]), "factors"));
  }
  return found.length === 0 ? undefined : cheapest(found, squareCost);
}

/** The parts before a gap that a sparse number divides twice or more. */
export function productHeads(exponent: bigint, signed: boolean): ProductHead[] {
  const bits = exponent.toString(2);
  const gaps = new RegExp(`0{${LEAST_GAP},}${signed ? `|1{${LEAST_GAP},}` : ""}`, "g");
  return [...bits.slice(0, WIDEST_HEAD).matchAll(gaps)].slice(0, MOST_HEADS).flatMap(({ 0: gap, index }) => {
    if (index === 0) return [];
    const head = BigInt(`0b0${bits.slice(0, index)}`) + BigInt(gap[0]);
    const factors: bigint[] = [];
    let rest = oddPart(head);
    for (const factor of sparseNumbers(index >> 1)) {
      if (rest % (factor * factor) !== 0n) continue;
      for (; rest % factor === 0n; rest /= factor) factors.push(factor);
    }
    const isSurprising = bitLength(oddPart(head) / rest) >= SURPRISE_BITS;
    return isSurprising ? { factors: [...factors, rest], shift: bits.length - index + trailingZeros(head) } : [];
  });
}

/** 2^a +- 1, and 2^a +- 2^b +- 1 unless that is the square of one of those. Largest first. */
function sparseNumbers(bits: number): bigint[] {
  const withEnds = (value: bigint): bigint[] => [value + 1n, value - 1n];
  const squares = new Set(range(2, bits).flatMap((a) => withEnds(powerOfTwo(a)).map((root) => root * root)));
  const middles = (a: number): bigint[] => [0n, ...range(1, a - 2).flatMap((b) => [powerOfTwo(b), -powerOfTwo(b)])];
  return range(2, bits)
    .reverse()
    .flatMap((a) => middles(a).flatMap((middle) => withEnds(powerOfTwo(a) + middle)))
    .filter((value) => !squares.has(value));
}
