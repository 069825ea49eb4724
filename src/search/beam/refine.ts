// Keeps the beginning of a chain and searches again for the rest, with the beginning's values as digits.
import { type Chain, elementsOf, isDoubling } from "../../chain/chain.js";
import { COST_TOLERANCE, compareChains, costOf } from "../../chain/cost.js";
import { abs, bitLength, range } from "../../math/bits.js";
import type { Random } from "../../math/random.js";
import { fits, type Problem } from "../method.js";
import { Beam } from "./beam.js";
import { Head } from "./head.js";

/** A place to cut: the exponent is the element times 2^shift, plus the rest. */
interface Cut {
  readonly element: number;
  readonly shift: number;
  readonly rest: bigint;
}

/** A cut must leave at least this share of the most that any cut leaves. */
const LEAST_SHARE: number = 0.4;
/** Copying the beginning and listing its digits, in beam work for each bit. */
const WORK_PER_BIT: number = 16;

export function refine(start: Chain, problem: Problem, random: Random, work: number): Chain {
  const bits = bitLength(start.exponent);
  const beam = new Beam(Math.max(8, Math.min(Math.floor(Math.sqrt(work / bits) * 1.5), 2000)), bits);
  let best = start;
  let current = start;
  let cuts = cutsOf(start, problem.signed);
  for (let tries = 0; cuts.length > 0 && beam.work + tries * (64 + bits) * WORK_PER_BIT < work; tries++) {
    const found = retry(current, random.pick(cuts), problem, random, beam);
    if (!found || !fits(found, problem)) continue;
    if (costOf(found, problem.squareCost) > costOf(current, problem.squareCost) + COST_TOLERANCE) continue;
    [current, cuts] = [found, cutsOf(found, problem.signed)];
    if (compareChains(found, best, problem.squareCost) < 0) best = found;
  }
  return best;
}

/** Cuts on the chain's spine, the way back from its end through the larger operands, that leave much to search. */
function cutsOf({ steps, exponent }: Chain, signed: boolean): Cut[] {
  const values = elementsOf(steps);
  const cuts: Cut[] = [];
  for (let element = steps.length, shift = 0; element > 0; ) {
    const step = steps[element - 1];
    const rest = exponent - (values[element] << BigInt(shift));
    if (!isDoubling(step) && rest !== 0n && (signed || rest > 0n) && bitLength(rest) < bitLength(exponent))
      cuts.push({ element, shift, rest });
    shift += Number(isDoubling(step));
    element = step.op === "sub" || abs(values[step.a]) > abs(values[step.b]) ? step.a : step.b;
  }
  const widest = Math.max(...cuts.map(({ rest }) => bitLength(rest)));
  return cuts.filter(({ rest }) => bitLength(rest) >= LEAST_SHARE * widest);
}

/** Drops a spare digit, adds one, or both, and looks for a rest that is no longer than before. */
function retry(chain: Chain, cut: Cut, { signed, registers }: Problem, random: Random, beam: Beam): Chain | undefined {
  // The doublings that follow the cut are there in any case, so new digits may be made from them.
  let end = cut.element;
  while (end < chain.length && isDoubling(chain.steps[end])) end++;
  const kept = chain.steps.slice(0, end);
  const head = new Head(kept, signed);
  const read = new Set(kept.flatMap(({ a, b }) => [a, b]));
  const spares = range(1, cut.element - 1).filter((element) => !read.has(element));
  let mostTerms = chain.steps.slice(end).filter((step) => !isDoubling(step)).length;

  // Where registers are short, only what is alive at the cut anyway is free.
  if (registers) head.keepOnly(new Set(chain.steps.slice(end).flatMap(({ a, b }) => [a, b])));

  const kind = random.below(4);
  if (kind !== 0 && spares.length > 0) {
    head.ban(random.pick(spares));
    mostTerms++;
  }
  if (kind !== 1) {
    if (random.below(3) !== 0 || !head.addMatchingDigit(random, chain.exponent.toString(2))) {
      head.addDigit(random, 8 + random.below(Math.max(1, bitLength(cut.rest) >> 2)));
    }
    mostTerms--;
  }
  const terms = beam.solve({ value: cut.rest, highestShift: cut.shift, mostTerms }, head.table());
  const anchor = { element: cut.element, shift: cut.shift };
  return terms && head.builder.finish(head.builder.sum([anchor, ...terms]), chain.method);
}
