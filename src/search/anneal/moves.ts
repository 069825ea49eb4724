// The annealer's changes to a dictionary.
import type { Random } from "../../math/random.js";
import { type Dictionary, ENTRY_BITS } from "./dictionary.js";
import { countTrailingZeros } from "./digits.js";
import type { Guide } from "./guide.js";
import type { Shape } from "./shape.js";

/** The most candidates that the guide is asked about for one move. */
const MOST_INSERTION_DRAWS: number = 24;
const MOST_REMOVAL_DRAWS: number = 3;
const MOST_FREE_DOUBLINGS: number = 9;

export interface MoveContext {
  readonly random: Random;
  readonly shape: Shape;
  readonly guide: Guide;
  readonly signed: boolean;
  readonly registers: number | undefined;
}

/** Mostly replaces one entry; sometimes adds or removes one, or trades two. */
export function changeEntries(dictionary: Dictionary, context: MoveContext): void {
  const kind = context.random.below(20);
  if (kind >= 3) removeEntry(dictionary, context);
  if (kind >= 17) removeEntry(dictionary, context);
  if (context.random.below(8) === 0 && insertPrefix(dictionary, context)) return;
  if (kind < 3 || kind >= 5) insertEntry(dictionary, context, kind === 2 || kind === 17 ? 1 : 0);
  if (kind >= 18) insertEntry(dictionary, context, 0);
}

/** Mostly takes the new entries in, and then leaves one register for the sum. */
export function changeKept(
  kept: readonly number[],
  now: Dictionary,
  before: Dictionary,
  context: MoveContext,
): number[] {
  const { random, guide, registers = 0 } = context;
  const entries = [...now.values.subarray(0, now.size)];
  const wanted = entries.filter((value) =>
    before.includes(value) ? random.below(2 * now.size) === 0 : random.below(4) > 0,
  );
  const odd = entries.map(oddPartOf);
  const next = [...new Set([...kept.filter((entry) => odd.includes(entry)), ...wanted.map(oddPartOf)])];
  while (next.length >= registers) {
    const one = random.below(next.length);
    const other = random.below(next.length);
    const worth = (place: number): number =>
      kept.includes(next[place]) ? guide.uses(next[place]) : Number.POSITIVE_INFINITY;
    next.splice(worth(one) < worth(other) ? one : other, 1);
  }
  return next;
}

function oddPartOf(value: number): number {
  return value >> countTrailingZeros(value);
}

/** Leans towards an entry that the sum hardly uses. */
function removeEntry(dictionary: Dictionary, { random, guide }: MoveContext): void {
  if (dictionary.size === 1) return;
  let chosen = 0;
  let fewest = Number.POSITIVE_INFINITY;
  for (let draws = 1 + random.below(MOST_REMOVAL_DRAWS); draws > 0; draws--) {
    const index = 1 + random.below(dictionary.size - 1);
    const uses = guide.uses(oddPartOf(dictionary.values[index]));
    if (uses < fewest) [chosen, fewest] = [index, uses];
  }
  dictionary.removeAt(chosen);
}

/** Inserts the most promising of some random sums a * 2^doublings + b, or differences. */
function insertEntry(dictionary: Dictionary, context: MoveContext, paidDoublings: number): void {
  const { random, guide, signed } = context;
  const { values, size } = dictionary;
  let bestGain = -1;
  let bestValue = 0;
  let bestBase = 0;
  let bestDoublings = 0;
  for (let draws = random.below(4) === 0 ? 1 : 1 + random.below(MOST_INSERTION_DRAWS); draws > 0; draws--) {
    const fromLeader = random.below(3) === 0;
    const base = fromLeader ? guide.leader : values[random.below(size)];
    const doublings = fromLeader ? 1 + random.below(MOST_FREE_DOUBLINGS) : paidDoublings;
    if (32 - Math.clz32(base) + doublings >= ENTRY_BITS) continue;
    const other = values[random.below(size)];
    const value = signed && random.below(3) === 0 ? Math.abs((base << doublings) - other) : (base << doublings) + other;
    const gain = guide.gain(oddPartOf(value)) + (signed ? guide.gain(-oddPartOf(value)) : 0);
    if (gain <= bestGain || dictionary.includes(value)) continue;
    bestGain = gain;
    bestValue = value;
    bestBase = base;
    bestDoublings = doublings;
  }
  insertSum(dictionary, bestBase, bestDoublings, bestValue);
}

/** Inserts one of the exponent's prefixes, if it is a * 2^doublings + b for entries a and b. A longer leader saves doublings. */
function insertPrefix(dictionary: Dictionary, { random, shape }: MoveContext): boolean {
  const prefix = shape.prefix(1 + random.below(Math.min(shape.length, 1 + random.below(ENTRY_BITS))));
  if (dictionary.includes(prefix)) return false;
  const first = random.below(dictionary.size);
  for (let doublings = 0; doublings <= 3; doublings++) {
    for (let turn = 0; turn < dictionary.size; turn++) {
      const base = dictionary.values[(first + turn) % dictionary.size];
      if (base << doublings >= prefix || !dictionary.includes(prefix - (base << doublings))) continue;
      insertSum(dictionary, base, doublings, prefix);
      return true;
    }
  }
  return false;
}

function insertSum(dictionary: Dictionary, base: number, doublings: number, sum: number): void {
  for (let done = 1; done <= doublings; done++) dictionary.insert(base << done);
  dictionary.insert(sum);
}
