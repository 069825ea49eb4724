// What each effort tries. An effort does all that the one below it does first, so it can never end up worse.
import { bitLength, range } from "../math/bits.js";
import { Shape } from "./anneal/shape.js";
import type { Attempt, Strategy } from "./attempt.js";
import { usefulFactorings } from "./factors.js";
import { EFFORTS, type Effort, type Problem, type Settings } from "./method.js";
import { irregularBits, isMostlyRegular, runsOfOnes } from "./outline.js";
import { productHeads } from "./product-head.js";

interface Level {
  readonly intensity: number;
  /** How often to anneal. Results on a regular exponent vary more and come sooner, so it gets more tries. */
  readonly tries: { readonly regular: number; readonly irregular: number };
  /** How often to anneal with detours, and with what intensity. */
  readonly detours: { readonly tries: number; readonly intensity: number };
  /** How many factorings to try. */
  readonly factorings: number;
  /** Steps in each share of the search from both ends. */
  readonly bothEndsWork: number;
  /** Comparisons in the exhaustive search. */
  readonly exactWork: number;
  /** Sums in the search for fewer additions. */
  readonly sumsWork: number;
}

/** The most irregular bits that an exponent with a pattern may have, and still be searched as a regular one. */
const MOST_IRREGULAR: number = 320;

export const LEVELS: Readonly<Record<Effort, Level>> = {
  fast: {
    intensity: 250,
    tries: { regular: 1, irregular: 1 },
    detours: { tries: 0, intensity: 0 },
    factorings: 0,
    bothEndsWork: 500_000,
    exactWork: 2_000_000,
    sumsWork: 0,
  },
  default: {
    intensity: 1600,
    tries: { regular: 8, irregular: 2 },
    detours: { tries: 8, intensity: 8000 },
    factorings: 2,
    bothEndsWork: 30_000_000,
    exactWork: 50_000_000,
    sumsWork: 500_000,
  },
  max: {
    intensity: 30_000,
    tries: { regular: 40, irregular: 10 },
    detours: { tries: 24, intensity: 40_000 },
    factorings: 4,
    bothEndsWork: 300_000_000,
    exactWork: 2_000_000_000,
    sumsWork: 30_000_000,
  },
};

/** Up to this size an unsigned proof always ends soon, so past the least effort it gets all the work that it needs. */
const WIDEST_FOR_PROOF: number = 14;
/** Up to this size, annealing finds no short unsigned chain that the search from both ends misses. */
const WIDEST_WITHOUT_ANNEALING: number = 22;

/** More irregular bits than this get no more work with detours. */
const FULL_DETOUR_BITS: number = 200;
const MOST_RUNS: number = 12;
const MOST_IRREGULAR_FOR_SHORT: number = 100;
/** A run of ones gains from a chain of its own above about this length, and surely above twice it. */
const LONG_RUN: number = 28;
/** Up to this size an exponent is quick to anneal, and gets as many tries as a regular one. */
const SHORT_EXPONENT: number = 72;

/** A new thread compiles the search again, which takes about as long as this much work. */
const LEAST_THREADED_WORK: number = 2_500_000;

/** The other searches of a batch are taken to be of the same size. */
export function paysForThreads(work: number, { batch }: Settings): boolean {
  return work * (batch?.size ?? 1) >= LEAST_THREADED_WORK;
}

export function exactWorkAt(effort: Effort, { exponent, signed }: Problem, lengthToBeat: number): number {
  const bits = bitLength(exponent);
  const { exactWork } = LEVELS[effort];
  if (signed) return exactWork;
  if (bits <= WIDEST_FOR_PROOF) return effort === "fast" ? exactWork : Number.POSITIVE_INFINITY;
  // Past that size, ruling out four steps beyond the doublings takes seconds.
  return effort !== "max" && lengthToBeat - bits >= 4 ? 0 : exactWork;
}

export function paysToAnneal(effort: Effort, { exponent, signed, squareCost }: Problem): boolean {
  return effort === "max" || signed || squareCost !== 1 || bitLength(exponent) > WIDEST_WITHOUT_ANNEALING;
}

export function effortsUpTo(effort: Effort): Effort[] {
  return EFFORTS.slice(0, EFFORTS.indexOf(effort) + 1);
}

export function attemptsAt(effort: Effort, problem: Problem): Attempt[] {
  const { exponent, signed } = problem;
  const level = LEVELS[effort];
  const irregular = irregularBits(exponent, signed);
  const isRegular = isMostlyRegular(exponent, signed) || bitLength(exponent) <= SHORT_EXPONENT;
  const tries = isRegular && irregular <= MOST_IRREGULAR ? level.tries.regular : level.tries.irregular;
  const dictionaries = range(1, tries).map((): Strategy => ({ kind: "dictionary" }));
  const factorings =
    level.factorings === 0 || (effort !== "max" && isFewLongRuns(problem))
      ? []
      : usefulFactorings(exponent).slice(0, level.factorings);
  const heads = productHeads(exponent, signed);
  const strategies: Strategy[] = [
    ...dictionaries,
    ...runStrategies(problem),
    ...(isRegular && irregular <= MOST_IRREGULAR_FOR_SHORT ? [{ kind: "short-dictionaries" } as const] : []),
    ...factorings.map((factoring): Strategy => ({ kind: "factors", factoring })),
    ...(heads.length > 0 ? [{ kind: "product-head", heads } as const] : []),
  ];
  const scale = effort === "max" ? scaleOfMax(irregular, isRegular) : 1;
  const firstSeed = firstSeedOf(effort);
  const detours = range(1, isRegular && paysForDetours(problem) ? level.detours.tries : 0);
  return [
    ...strategies.map((strategy) => ({ strategy, intensity: Math.round(scale * level.intensity) })),
    ...detours.map(() => ({
      strategy: { kind: "detours" } as const,
      intensity: Math.round(level.detours.intensity * Math.min(1, FULL_DETOUR_BITS / irregular)),
    })),
  ].map((attempt, index) => ({ problem, ...attempt, seed: firstSeed + index }));
}

/** A leading run or pattern must be reached anyway, and a tail without structure can use all the digits on the way. */
function paysForDetours({ exponent, signed }: Problem): boolean {
  const irregular = irregularBits(exponent, signed);
  return (
    !signed && irregular > MOST_IRREGULAR_FOR_SHORT && irregular <= MOST_IRREGULAR && new Shape(exponent).isSelfSimilar
  );
}

/** Under a limit on registers, a chain over run lengths may happen to fit. Annealing keeps to it. */
export function attemptsWithin(effort: Effort, problem: Problem): Attempt[] {
  const { tries, intensity } = LEVELS[effort];
  const annealings = range(1, 2 * tries.irregular).map((): Strategy => ({ kind: "few-registers" }));
  return [...annealings, ...runStrategies(problem).filter(({ kind }) => kind === "run-lengths")].map(
    (strategy, index) => ({
      problem,
      strategy,
      seed: firstSeedOf(effort) + index,
      intensity: Math.round(intensity * (effort === "max" ? 0.2 : 1)),
    }),
  );
}

/** Such an exponent's factors only spell its runs another way, and the strategies for runs do that better. */
function isFewLongRuns({ exponent, signed }: Problem): boolean {
  const isLong = bitLength(exponent) > MOST_IRREGULAR_FOR_SHORT;
  return !signed && isLong && irregularBits(exponent, signed) <= 48 && runsOfOnes(exponent).length <= MOST_RUNS;
}

/** Holds the greatest effort to about a minute, and to less where there is so little to search that it would not help. */
function scaleOfMax(irregular: number, isRegular: boolean): number {
  if (irregular <= SHORT_EXPONENT) return 0.25;
  return Math.max(0.2, Math.min(1, isRegular ? 160 / irregular : 550 / (irregular + 290)));
}

/** With subtractions a run of ones costs one step, so it needs no strategy. */
function runStrategies({ exponent, signed }: Problem): Strategy[] {
  if (signed) return [];
  const runs = runsOfOnes(exponent);
  const [long, veryLong] = [LONG_RUN, 2 * LONG_RUN].map((least) =>
    runs.slice(1).filter(({ length }) => length >= least),
  );
  const strategies: Strategy[] = runs.length <= MOST_RUNS ? [{ kind: "run-lengths", runs }] : [];
  if (veryLong.length > 0) strategies.push({ kind: "inner-runs", runs: veryLong });
  if (long.length > veryLong.length) strategies.push({ kind: "inner-runs", runs: long });
  return strategies;
}

/** Each effort has seeds of its own, so that it repeats no attempt of a lower one. */
export function firstSeedOf(effort: Effort): number {
  return 1000 * EFFORTS.indexOf(effort);
}
