// Addition sequences: chains that also pass through given values.
import { stopIfAborted } from "../abort.js";
import { ChainBuilder } from "../chain/builder.js";
import type { Chain } from "../chain/chain.js";
import { cheapest } from "../chain/cost.js";
import { sequenceOf } from "../chain/sequence.js";
import { InputError } from "../errors.js";
import { bitLength } from "../math/bits.js";
import { Beam } from "./beam/beam.js";
import { Head } from "./beam/head.js";
import { type Effort, fits, type Problem, type Settings } from "./method.js";
import { chainThrough } from "./through.js";

/** Up to here, values are exact as numbers. */
const WIDEST_TOP_DOWN: number = 52;
const WIDTHS: Readonly<Record<Effort, number>> = { fast: 50, default: 600, max: 6000 };

/** `also` rises, and stays below the exponent. `chainFor` gives a value's own chain. */
export async function searchSequence(
  problem: Problem,
  also: readonly bigint[],
  { effort, signal }: Pick<Settings, "effort" | "signal">,
  chainFor: (exponent: bigint) => Promise<Chain>,
): Promise<Chain> {
  const targets = [...also, problem.exponent];
  const own: Chain[] = [];
  for (const target of targets) own.push(await chainFor(target));
  const alone = own[own.length - 1];
  const found = [own, [alone, ...own]].map((order) => joined(order, problem, also, WIDTHS[effort]));
  if (bitLength(problem.exponent) <= WIDEST_TOP_DOWN) {
    for (const width of new Set(Object.values(WIDTHS).filter((each) => each <= WIDTHS[effort]))) {
      await stopIfAborted(signal);
      const values = topDown(targets.map(Number), Math.ceil(width / Math.max(1, targets.length / 8) ** 2));
      found.push(sequenceOf(chainThrough(values, "sequence", true).steps, problem.exponent, also));
    }
  }
  const fitting = found.filter((chain) => fits(chain, problem));
  if (fitting.length === 0) {
    const fewest = Math.min(...found.map(({ registers }) => registers));
    throw new InputError(`registers: the sequences that were found need ${fewest} or more`);
  }
  const best = cheapest(fitting, problem.squareCost);
  return Object.freeze({ ...best, provenShortest: alone.provenShortest && best.length === alone.length });
}

/** Reaches each chain's exponent in turn: by that chain, or as a sum of what is there already. */
function joined(chains: readonly Chain[], problem: Problem, also: readonly bigint[], width: number): Chain {
  let steps: Chain["steps"] = [];
  for (const { exponent, steps: own } of chains) {
    const [byOwn, head] = [new ChainBuilder(), new Head(steps, false)];
    byOwn.append(steps);
    byOwn.append(own);
    const { builder } = head;
    const goal = { value: exponent, highestShift: bitLength(exponent), mostTerms: own.length + 1 };
    const terms = new Beam(width, bitLength(exponent)).solve(goal, head.table());
    if (terms) builder.sum(terms);
    const shorter = terms && builder.values.length < byOwn.values.length ? builder : byOwn;
    steps = shorter.finishUnpruned(shorter.values.length - 1, "sequence").steps;
  }
  return sequenceOf(steps, problem.exponent, also);
}

interface Draft {
  /** All its elements, falling. Those before `open` are each the sum of two. */
  readonly values: readonly number[];
  readonly open: number;
  readonly estimate: number;
}

/** A beam search from the top: the largest element that is no sum yet gets its half, or its difference from another. */
function topDown(targets: readonly number[], width: number): number[] {
  for (let drafts = [draftOf([1, ...targets], 0)]; ; ) {
    const done = drafts.find(({ values, open }) => open === values.length - 1);
    if (done) return done.values.toReversed();
    const next = new Map<string, Draft>();
    for (const { values, open } of drafts) {
      const top = values[open];
      const smaller = values.slice(open + 1);
      for (const value of [...(top % 2 === 0 ? [top / 2] : []), ...smaller.map((other) => top - other)]) {
        const draft = draftOf([...values, value], open + 1);
        next.set(String(draft.values.slice(draft.open)), draft);
      }
    }
    drafts = [...next.values()].sort((left, right) => left.estimate - right.estimate).slice(0, width);
  }
}

/** The estimate is of the elements still missing: one for each that is no sum, and more across a wide gap. */
function draftOf(unsorted: readonly number[], settled: number): Draft {
  const members = new Set(unsorted);
  const values = [...members].sort((left, right) => right - left);
  let [open, estimate] = [values.length - 1, 0];
  for (let place = values.length - 2; place >= settled; place--) {
    const value = values[place];
    if (values.some((other) => members.has(value - other))) continue;
    open = place;
    estimate += Math.max(1, 1.25 * Math.log2(value / values[place + 1])) + Math.log2(value) / 64;
  }
  return { values, open, estimate };
}
