// Addition sequences: chains that also pass through given values.
import { stopIfAborted } from "../abort.js";
import { ChainBuilder } from "../chain/builder.js";
import { type Chain, elementsOf, type Step } from "../chain/chain.js";
import { cheapest } from "../chain/cost.js";
import { sequenceOf } from "../chain/sequence.js";
import { InputError } from "../errors.js";
import { bitLength } from "../math/bits.js";
import { Beam } from "./beam/beam.js";
import { Head } from "./beam/head.js";
import { type Effort, fits, type Problem, type Settings, withProofFrom } from "./method.js";
import type { SearchOptions } from "./options.js";
import { binary } from "./paper/binary.js";
import { chainThrough } from "./through.js";

/** Up to here, values are exact as numbers. */
const WIDEST_TOP_DOWN: number = 52;
const NEAREST_TRIED: number = 3;
const WIDTHS: Readonly<Record<Effort, number>> = { fast: 50, default: 600, max: 6000 };

/** `also` rises, and stays below the exponent. `chainFor` gives a value's own chain. A method other than auto only joins those. */
export async function searchSequence(
  problem: Problem,
  also: readonly bigint[],
  { effort, signal, method = "auto" }: Pick<Settings, "effort" | "signal"> & SearchOptions,
  chainFor: (exponent: bigint, registers: number | undefined) => Promise<Chain>,
): Promise<Chain> {
  const targets = [...also, problem.exponent];
  const separate: Chain[] = [];
  for (const target of targets) separate.push(await chainFor(target, problem.registers));
  const alone = separate[separate.length - 1];
  const isAuto = method === "auto" || method === "exact";
  const found = [separate, [alone, ...separate]].map((order) =>
    joined(order, problem, also, isAuto ? WIDTHS[effort] : 0),
  );
  if (isAuto && bitLength(problem.exponent) <= WIDEST_TOP_DOWN) {
    for (const width of Object.values(WIDTHS).filter((each) => each <= WIDTHS[effort])) {
      await stopIfAborted(signal);
      const values = topDown(targets.map(Number), Math.ceil(width / Math.max(1, targets.length / 8) ** 2));
      found.push(sequenceOf(chainThrough(values, "sequence", true).steps, problem.exponent, also));
    }
  }
  if (problem.registers) {
    // One after another, the chains share nothing but 1, which takes a register until the last.
    const narrow: Chain[] = [];
    for (const target of also) narrow.push(await chainFor(target, Math.max(2, problem.registers - 1)));
    for (const chains of [narrow, also.map((exponent) => binary({ ...problem, exponent }))])
      found.push(sequenceOf(inTurn([...chains, alone]), problem.exponent, also));
  }
  const fitting = found.filter((chain) => fits(chain, problem));
  if (fitting.length === 0) throw new InputError("registers: a sequence needs 2 or more");
  return withProofFrom(alone, cheapest(fitting, problem.squareCost), method);
}

function inTurn(chains: readonly Chain[]): Step[] {
  const steps: Step[] = [];
  for (const chain of chains) {
    const offset = steps.length;
    for (const { op, a, b } of chain.steps) steps.push({ op, a: a && a + offset, b: b && b + offset });
  }
  return steps;
}

/** Reaches each chain's exponent in turn: by that chain or, with a beam of some width, as a sum of what is there already. */
function joined(chains: readonly Chain[], problem: Problem, also: readonly bigint[], width: number): Chain {
  let steps: readonly Step[] = [];
  for (const chain of chains) {
    const byOwn = new ChainBuilder();
    byOwn.append(steps);
    byOwn.append(chain.steps);
    const builders = [byOwn, ...(width > 0 ? sumsFor(chain, steps, width) : [])];
    const shortest = builders.reduce((best, other) => (other.values.length < best.values.length ? other : best));
    steps = shortest.finishUnpruned(shortest.values.length - 1, "sequence").steps;
  }
  return sequenceOf(steps, problem.exponent, also);
}

/** The beam takes out a value's low zeros first, so it would miss an even sum of odd elements. Those nearest below are tried as a last term. */
function sumsFor({ exponent, length }: Chain, steps: readonly Step[], width: number): ChainBuilder[] {
  const bits = bitLength(exponent);
  const below = elementsOf(steps).filter((value) => value > 0n && value < exponent);
  const beam = new Beam(width, bits);
  return [0n, 1n, ...below.sort((left, right) => (left < right ? 1 : -1)).slice(0, NEAREST_TRIED)].flatMap((last) => {
    const head = new Head(steps, false);
    const { builder } = head;
    const rest = exponent - last;
    const terms = builder.values.includes(rest)
      ? [{ element: builder.indexOf(rest), shift: 0 }]
      : rest > 0n && beam.solve({ value: rest, highestShift: bits, mostTerms: length + 1 }, head.table());
    if (!terms) return [];
    builder.sum(last === 0n ? terms : [...terms, { element: builder.indexOf(last), shift: 0 }]);
    return builder;
  });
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
  let open = values.length - 1;
  let estimate = 0;
  for (let place = values.length - 2; place >= settled; place--) {
    const value = values[place];
    if (values.some((other) => members.has(value - other))) continue;
    open = place;
    estimate += Math.max(1, 1.25 * Math.log2(value / values[place + 1])) + Math.log2(value) / 64;
  }
  return { values, open, estimate };
}
