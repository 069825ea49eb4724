import { ChainBuilder } from "../../chain/builder.js";
import type { Chain } from "../../chain/chain.js";
import { fits, type Problem } from "../method.js";
import { Dictionary } from "./dictionary.js";
import { Digits } from "./digits.js";
import type { Guide } from "./guide.js";
import { PrefixPlans } from "./prefix-plans.js";
import { Prefixes } from "./prefixes.js";
import { Scorer } from "./scorer.js";
import { Shape } from "./shape.js";

/** A small addition chain, and on top of it a chain of the exponent's prefixes. */
export interface State {
  readonly dictionary: Dictionary;
  readonly prefixes: Prefixes;
  /** Where registers are short: the only odd parts that the sum may use. Other entries just build them. */
  kept: readonly number[] | undefined;
}

export const REJECTED: number = Number.POSITIVE_INFINITY;

/** What changing and settling a state costs, in scorer states. */
const WORK_PER_EVALUATION: number = 15;
const BITS_BUILT_PER_EVALUATION: number = 32;
const REMEMBERED: number = 1 << 14;

/** Gives the cost of the chain that a state leads to, and builds that chain. */
export class Evaluator {
  readonly shape: Shape;
  readonly plans: PrefixPlans;
  readonly usesPrefixes: boolean;
  private readonly problem: Problem;
  private readonly digits: Digits;
  /** One for the exponent, and one for each partner. */
  private readonly scorers: readonly Scorer[];
  /** A hash table of states, each with a cost that it is known not to be below. Most moves have been tried before. */
  private readonly keys: Int32Array = new Int32Array(REMEMBERED);
  private readonly floors: Float64Array = new Float64Array(REMEMBERED);
  private evaluations: number = 0;

  constructor(problem: Problem) {
    const shapes = [problem.exponent, ...(problem.partners ?? [])].map((exponent) => new Shape(exponent));
    this.problem = problem;
    this.shape = shapes[0];
    this.plans = new PrefixPlans(this.shape);
    this.usesPrefixes = shapes.length === 1 && this.shape.isSelfSimilar;
    this.digits = new Digits(problem.signed);
    this.scorers = shapes.map((shape) => new Scorer(shape, this.digits, problem.squareCost));
  }

  get work(): number {
    return this.evaluations * WORK_PER_EVALUATION + this.scorers[0].work * this.scorers.length + this.plans.work / 4;
  }

  newState(): State {
    return {
      dictionary: new Dictionary(this.problem),
      prefixes: new Prefixes(this.shape),
      kept: this.problem.registers ? [1] : undefined,
    };
  }

  settle({ dictionary, prefixes }: State): void {
    dictionary.settle();
    if (!this.usesPrefixes) return;
    prefixes.findSeeds(dictionary);
    prefixes.follow();
  }

  /** The cost of a settled state, or REJECTED if it is not below `limit`. */
  evaluate(state: State, limit: number): number {
    const { dictionary, prefixes } = state;
    this.evaluations++;
    const key = fingerprint(state);
    const slot = key & (REMEMBERED - 1);
    if (this.keys[slot] === key && this.floors[slot] >= limit) return REJECTED;
    let cost = dictionary.cost;
    if (prefixes.steps > 0) {
      const doublings = prefixes.longest - prefixes.longestSeed - prefixes.sharedDoublings(dictionary);
      cost += prefixes.steps + this.problem.squareCost * doublings;
    }
    cost += this.scoreSums(state, limit - cost);
    this.keys[slot] = key;
    this.floors[slot] = Math.min(cost, limit);
    return cost;
  }

  /** Settles and scores a state whatever is remembered of it, so that the scorers hold its sums. */
  evaluateAfresh(state: State): number {
    this.settle(state);
    this.keys.fill(0);
    return this.evaluate(state, REJECTED);
  }

  /** Passes on the last evaluation, which must have been that of `state`. */
  inform(guide: Guide, { prefixes }: State): void {
    guide.reset(prefixes.steps > 0 ? this.shape.prefix(prefixes.longestSeed) : this.scorers[0].leadingDigit);
    for (const scorer of this.scorers) scorer.inform(guide);
  }

  build(state: State): Chain[] {
    this.evaluateAfresh(state);
    return this.chainsOf(state);
  }

  /** Whether the chain of the last evaluation, which must have been that of `state`, keeps to the limit on registers. */
  fits(state: State): boolean {
    if (!state.kept) return true;
    this.evaluations += this.shape.length / BITS_BUILT_PER_EVALUATION;
    return fits(this.chainsOf(state)[0], this.problem);
  }

  private chainsOf(state: State): Chain[] {
    return this.scorers.map((scorer) => {
      const builder = new ChainBuilder();
      state.dictionary.buildInto(builder);
      const prefixElements = state.prefixes.buildInto(builder, state.dictionary);
      return builder.finish(builder.sum(scorer.termsIn(builder, prefixElements)), "dictionary");
    });
  }

  private scoreSums({ dictionary, prefixes, kept }: State, limit: number): number {
    this.digits.collect(dictionary, prefixes, this.shape);
    if (kept && !this.digits.restrictTo(kept)) return REJECTED;
    let additions = 0;
    let doublings = 0;
    for (const scorer of this.scorers) {
      if (!scorer.score(prefixes, limit - additions)) return REJECTED;
      additions += scorer.additions;
      // Partners share their doublings, so only the longer run counts.
      doublings = Math.max(doublings, scorer.doublings);
    }
    const cost = additions + this.problem.squareCost * doublings;
    return cost < limit ? cost : REJECTED;
  }
}

export function copyState(from: State, to: State): void {
  to.dictionary.copyFrom(from.dictionary);
  to.prefixes.copyFrom(from.prefixes);
  to.kept = from.kept;
}

function fingerprint({ dictionary, prefixes, kept }: State): number {
  let hash = kept ? kept.reduce((sum, odd) => (sum + Math.imul(odd ^ (odd << 7), 0x2c1b3c6d)) | 0, 0) : 0;
  for (let i = 0; i < dictionary.size; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ dictionary.values[i], 0x9e3779b1);
  for (let i = 0; i < prefixes.size; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ prefixes.lengths[i], 0x85ebca6b);
  return hash ^ (hash >>> 16);
}
