// A move that takes another way from an entry to the leader. Many ways are about as short, and each passes through other
// digits, but no change of one entry leads from one of them to the next.
import { range } from "../../math/bits.js";
import { Random } from "../../math/random.js";
import type { Dictionary } from "./dictionary.js";
import type { MoveContext } from "./moves.js";

const LEAST_FACTOR: number = 5;
const START_DRAWS: number = 6;
const CHAIN_DRAWS: number = 600;

/** For each factor, chains of at most one step more than the shortest that was drawn. They depend on the factor alone. */
const WAYS: Map<number, readonly number[][]> = new Map();

/** Returns whether there was a way to change. */
export function takeDetour(dictionary: Dictionary, { random, guide: { leader } }: MoveContext): boolean {
  if (leader <= LEAST_FACTOR) return false;
  const draws = range(1, START_DRAWS).map(() => dictionary.values[random.below(dictionary.size)]);
  const start = draws.find((value) => leader % value === 0 && leader >= LEAST_FACTOR * value) ?? 1;
  for (let index = dictionary.size - 1; index > 0; index--) {
    const value = dictionary.values[index];
    const isOnTheWay = value > start && value < leader && value % start === 0;
    if (isOnTheWay && (start > 1 || random.below(2) === 0)) dictionary.removeAt(index);
  }
  for (const factor of random.pick(waysTo(leader / start))) dictionary.insert(factor * start);
  return true;
}

function waysTo(factor: number): readonly number[][] {
  if (!WAYS.has(factor)) {
    const random = new Random(factor);
    const chains = range(1, CHAIN_DRAWS).map(() => randomChain(factor, random));
    const shortest = Math.min(...chains.map(({ length }) => length));
    const short = chains.filter(({ length }) => length <= shortest + 1);
    WAYS.set(factor, [...new Map(short.map((chain) => [String(chain), chain])).values()]);
  }
  return WAYS.get(factor) as readonly number[][];
}

/** By the continued fraction of n / k for a random k (Bergeron, Berstel, Brlek and Duboc, 1989). */
function randomChain(n: number, random: Random): number[] {
  if (n <= 3) return range(1, n);
  return (n & (n - 1)) === 0 ? [...randomChain(n / 2, random), n] : through(n, 2 + random.below((n >> 1) - 1), random);
}

function through(n: number, k: number, random: Random): number[] {
  if (k === 1) return randomChain(n, random);
  const rest = n % k;
  const below = rest === 0 ? randomChain(k, random) : through(k, rest, random);
  const multiples = randomChain((n - rest) / k, random).map((value) => value * k);
  return [...below, ...multiples.slice(1), ...(rest === 0 ? [] : [n])];
}
