// One seeded try at an exponent. It is plain data in and a chain out, so that any thread can run it.
import type { Chain } from "../chain/chain.js";
import { cheapest } from "../chain/cost.js";
import { bitLength, powerOfTwo } from "../math/bits.js";
import { Random } from "../math/random.js";
import { anneal, type Manner } from "./anneal/anneal.js";
import { bestShortStart, binaryStart } from "./anneal/starts.js";
import { Beam } from "./beam/beam.js";
import { extend } from "./beam/extend.js";
import { Head } from "./beam/head.js";
import { refine } from "./beam/refine.js";
import type { Factoring } from "./factors.js";
import type { Problem } from "./method.js";
import { irregularBits, irregularPrefix, isMostlyRegular, type Run } from "./outline.js";
import { chainByProductHead, type ProductHead } from "./product-head.js";
import { chainOverRunLengths } from "./run-lengths.js";

export type Strategy =
  | { readonly kind: "dictionary" | "short-dictionaries" | "detours" | "few-registers" }
  | { readonly kind: "product-head"; readonly heads: readonly ProductHead[] }
  | { readonly kind: "run-lengths" | "inner-runs"; readonly runs: readonly Run[] }
  | { readonly kind: "factors"; readonly factoring: Factoring };

export interface Attempt {
  readonly problem: Problem;
  readonly strategy: Strategy;
  readonly seed: number;
  /** The annealer's work for each irregular bit. All other work is in proportion. */
  readonly intensity: number;
}

// Of an exponent without structure, only the beginning is annealed: further on, the chain's own values are better
// digits than a tuned dictionary.
const ANNEALED_SHARE: number = 0.3;
const LEAST_ANNEALED: number = 40;
const MOST_ANNEALED: number = 256;
/** However regular an exponent is, it gets the work of this many bits. */
const LEAST_WORK_BITS: number = 96;

export function workOf({ exponent, signed }: Problem, intensity: number): number {
  return intensity * Math.max(irregularBits(exponent, signed), Math.min(LEAST_WORK_BITS, bitLength(exponent)));
}

export function runAttempt({ problem, strategy, seed, intensity }: Attempt): Chain | undefined {
  const search = new Search(problem, new Random(seed), intensity);
  switch (strategy.kind) {
    case "dictionary":
      return search.byDictionary(problem.exponent);
    case "detours":
      return search.byDictionary(problem.exponent, { takesDetours: true });
    case "short-dictionaries":
      return search.byDictionary(problem.exponent, { start: bestShortStart });
    case "few-registers":
      return search.withinRegisters();
    case "product-head":
      return search.byProductHead(strategy.heads);
    case "run-lengths":
      return search.refined(chainOverRunLengths(problem.exponent, strategy.runs, 10_000 * intensity));
    case "inner-runs":
      return search.byInnerRuns(strategy.runs);
    case "factors":
      return search.byFactors(strategy.factoring);
  }
}

class Search {
  private readonly problem: Problem;
  private readonly random: Random;
  private readonly intensity: number;

  constructor(problem: Problem, random: Random, intensity: number) {
    this.problem = problem;
    this.random = random;
    this.intensity = intensity;
  }

  /** Anneals a beginning, extends it to the end, and refines the whole. */
  byDictionary(exponent: bigint, manner: Manner = {}): Chain | undefined {
    const { signed } = this.problem;
    const share = isMostlyRegular(exponent, signed) ? 1 : ANNEALED_SHARE;
    const annealed = Math.min(MOST_ANNEALED, Math.max(LEAST_ANNEALED, share * irregularBits(exponent, signed)));
    const beginning = irregularPrefix(exponent, signed, annealed);
    const [chain] = anneal({ ...this.problem, exponent: beginning }, this.random, this.workFor(beginning), manner);
    if (beginning === exponent) return this.refined(chain, 3);
    const { steps } = this.refined(chain, 3);
    const head = new Head(steps, signed);
    return this.finish(head, extend(head, steps.length, exponent, this.beamFor(exponent)), "dictionary");
  }

  /** A value that the sum passes through would hold a register, so the whole exponent is annealed. */
  withinRegisters(): Chain {
    const { problem, random } = this;
    return this.refined(anneal(problem, random, this.workFor(problem.exponent), { start: binaryStart })[0], 3);
  }

  byProductHead(heads: readonly ProductHead[]): Chain | undefined {
    const chain = chainByProductHead(this.problem, heads, this.random, 8 * this.workFor(this.problem.exponent));
    return chain && this.refined(chain);
  }

  /** A prefix h followed by k ones is (h + 1) * (2^k - 1) + h, so the run costs only its own short chain. */
  byInnerRuns(runs: readonly Run[]): Chain | undefined {
    const { exponent, signed } = this.problem;
    const before = ({ offset }: Run): bigint => exponent >> BigInt(bitLength(exponent) - offset);
    const start = this.byDictionary(before(runs[0]));
    if (!start) return undefined;
    const head = new Head(start.steps, signed);
    const beam = this.beamFor(exponent);
    const { builder } = head;
    let element = start.length;
    for (const run of runs) {
      const prefix = extend(head, element, before(run), beam);
      if (prefix === undefined) return undefined;
      const ones = chainOverRunLengths(
        powerOfTwo(run.length) - 1n,
        [{ ...run, offset: 0 }],
        (5000 * this.intensity) / runs.length,
      );
      element = builder.add(builder.append(ones.steps, builder.add(prefix, 0)), prefix);
    }
    return this.finish(head, extend(head, element, exponent, beam), "runs");
  }

  /** Runs one factor's chain on the result of the other's, in whichever order is cheaper. */
  byFactors({ factor, cofactor, remainder }: Factoring): Chain | undefined {
    const [left, right] = [factor, cofactor].map((part) => this.byDictionary(part));
    if (!left || !right) return undefined;
    const compose = (first: Chain, second: Chain): Chain => {
      const head = new Head(first.steps, this.problem.signed);
      const { builder } = head;
      const element = builder.append(second.steps, first.length);
      const terms = new Beam(16, bitLength(remainder)).solve(
        { value: remainder, highestShift: 0, mostTerms: 3 },
        head.table(),
      );
      const total = terms
        ? builder.sum([{ element, shift: 0 }, ...terms])
        : builder.add(element, builder.multiply(0, remainder));
      return builder.finish(total, "factors");
    };
    return this.refined(cheapest([compose(left, right), compose(right, left)], this.problem.squareCost));
  }

  /** A unit of the beam's work is much smaller than the annealer's, hence the factor. */
  refined(chain: Chain, factor: number = 8): Chain {
    return refine(chain, this.problem, this.random, factor * this.workFor(chain.exponent));
  }

  private workFor(exponent: bigint): number {
    return workOf({ ...this.problem, exponent }, this.intensity);
  }

  /** A state's size grows with the exponent, so the beam narrows to keep time linear and memory bounded. */
  private beamFor(exponent: bigint): Beam {
    const bits = bitLength(exponent);
    return new Beam(
      Math.floor(Math.min(16 + (60 * this.intensity) / (12 + bits / 120), 2 ** 26 / bits, 2 ** 17)),
      bits,
    );
  }

  private finish(head: Head, element: number | undefined, method: string): Chain | undefined {
    return element === undefined ? undefined : this.refined(head.builder.finish(element, method));
  }
}
