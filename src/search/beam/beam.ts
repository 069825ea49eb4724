// Writes a number as a short sum of shifted digits of any size. Subtracting a long digit scrambles the bits above it,
// so states seldom merge, and a wide beam finds far shorter sums than one pass could.
import type { Term } from "../../chain/builder.js";
import { abs, bitLength, trailingZeros } from "../../math/bits.js";
import { countTrailingZeros } from "../anneal/digits.js";
import { type DigitTable, toWords, WORD_BITS, WORD_MASK } from "./digit-table.js";

export interface Goal {
  readonly value: bigint;
  /** No term may be shifted further than this. */
  readonly highestShift: number;
  readonly mostTerms: number;
}

/** Level k's states have used k terms. State i has the odd remainder words[i * stride ...] at positions[i]. */
class Level {
  size: number = 0;
  stride: number = 0;
  readonly positions: Int32Array;
  readonly words: Int32Array;

  constructor(width: number, stride: number) {
    this.positions = new Int32Array(width);
    this.words = new Int32Array(width * stride + 1);
  }
}

/** Candidates are ranked by how far past the floor they reach, up to this. */
const RANKS: number = 32;
const CANDIDATES_PER_STATE: number = 6;

export class Beam {
  /** Words written since the start, plus a fixed share for each state. */
  work: number = 0;
  private readonly width: number;
  private readonly candidateStates: Int32Array;
  private readonly candidateDigits: Int32Array;
  /** Each rank's candidates form a linked list. */
  private readonly nextCandidate: Int32Array;
  private readonly firstOfRank: Int32Array = new Int32Array(RANKS);
  private readonly seen: Int32Array;
  private current: Level;
  private next: Level;
  private signed: boolean = false;
  private top: number = 0;

  constructor(width: number, mostBits: number) {
    const candidates = CANDIDATES_PER_STATE * width + 4096;
    const stride = wordsFor(mostBits + 2);
    this.width = width;
    [this.candidateStates, this.candidateDigits, this.nextCandidate] = [0, 0, 0].map(() => new Int32Array(candidates));
    this.seen = new Int32Array(4 << (32 - Math.clz32(width)));
    [this.current, this.next] = [new Level(width, stride), new Level(width, stride)];
  }

  /** The terms in order of falling shift, or nothing if none were found within the goal's limit. */
  solve({ value, highestShift, mostTerms }: Goal, table: DigitTable): Term[] | undefined {
    if (value === 0n) return [];
    this.signed = table.digits.some(({ negative }) => negative);
    this.top = bitLength(abs(value)) + Number(this.signed);
    const first = trailingZeros(value);
    Object.assign(this.current, { size: 1, stride: wordsFor(this.top - first) });
    this.current.positions[0] = first;
    this.current.words.set(toWords(value >> BigInt(first), this.current.stride));

    // For each level: the parent and the digit of each of its states, side by side.
    const history: Int32Array[] = [];
    while (history.length < mostTerms && this.current.size > 0) {
      const links = new Int32Array(2 * this.width);
      history.push(links);
      let floor = this.current.positions[this.current.size - 1] + table.indexedBits - 1;
      while (
        this.gather(table, floor, highestShift) < 1.5 * this.width &&
        floor > this.current.positions[this.current.size - 1] + 1
      )
        floor--;
      if (this.advance(table, links)) return trace(value, history, this.next.size, table);
      [this.current, this.next] = [this.next, this.current];
    }
    return undefined;
  }

  /** Lists the pairs of a state and a digit that reach `floor`, judging by their low words alone. */
  private gather(table: DigitTable, floor: number, highestShift: number): number {
    const { size, stride, positions, words } = this.current;
    const { starts, ends, lowWords, bits, zeros, indexedBits } = table;
    const { candidateStates, candidateDigits, nextCandidate, firstOfRank } = this;
    firstOfRank.fill(-1);
    let count = 0;
    for (let state = 0; state < size; state++) {
      const position = positions[state];
      const low = words[state * stride];
      const modulus = 1 << Math.max(1, Math.min(indexedBits, floor - position));
      const cell = modulus | (low & (modulus - 1));
      for (let digit = starts[cell]; digit < ends[cell]; digit++) {
        const shift = position - zeros[digit];
        if (position + bits[digit] > this.top || shift < 0 || shift > highestShift) continue;
        const difference = (low - lowWords[digit]) & WORD_MASK;
        const rank =
          difference === 0 ? RANKS - 1 : Math.min(RANKS - 1, position + countTrailingZeros(difference) - floor);
        if (rank < 0 || count === candidateStates.length) continue;
        candidateStates[count] = state;
        candidateDigits[count] = digit;
        nextCandidate[count] = firstOfRank[rank];
        firstOfRank[rank] = count++;
      }
    }
    this.work += size;
    return count;
  }

  /** Fills the next level with the best distinct candidates. Returns true when the one it was adding left nothing. */
  private advance(table: DigitTable, links: Int32Array): boolean {
    const { current, next, seen } = this;
    let lowest = current.positions[0];
    for (let state = 1; state < current.size; state++) lowest = Math.min(lowest, current.positions[state]);
    next.stride = Math.min(current.stride, wordsFor(this.top - lowest));
    next.size = 0;
    seen.fill(0);
    for (let rank = RANKS - 1; rank >= 0; rank--) {
      for (let at = this.firstOfRank[rank]; at >= 0 && next.size < this.width; at = this.nextCandidate[at]) {
        links[2 * next.size] = this.candidateStates[at];
        links[2 * next.size + 1] = this.candidateDigits[at];
        const hash = this.subtract(this.candidateStates[at], table.digits[this.candidateDigits[at]].words);
        if (hash === FINISHED) return true;
        const slot = (hash >>> 1) & (seen.length - 1);
        if (hash === OVERDRAWN || seen[slot] === hash) continue;
        seen[slot] = hash;
        next.size++;
      }
    }
    this.work += next.size * (next.stride + 8);
    return false;
  }

  /** Writes (remainder - digit), without its trailing zeros, as the next level's next state. Returns an odd hash of it. */
  private subtract(state: number, digit: Int32Array): number {
    const { words: from, stride } = this.current;
    const { words: to, stride: nextStride, size } = this.next;
    const source = state * stride;
    const target = size * nextStride;
    // `word` is the lowest word of the difference that is not written yet, and `borrow` is what it owes upwards.
    let read = 0;
    let word = 0;
    let borrow = 0;
    for (; word === 0 && read < stride; read++) {
      const sum = from[source + read] - (read < digit.length ? digit[read] : 0) + borrow;
      word = sum & WORD_MASK;
      borrow = sum >> WORD_BITS;
    }
    if (word === 0) return borrow === 0 ? FINISHED : OVERDRAWN;
    const shift = countTrailingZeros(word);
    const position = this.current.positions[state] + (read - 1) * WORD_BITS + shift;
    let hash = position;
    for (let written = 0; written < nextStride; written++, read++) {
      const sum = (read < stride ? from[source + read] : 0) - (read < digit.length ? digit[read] : 0) + borrow;
      const out = (word >> shift) | ((sum << (WORD_BITS - shift)) & WORD_MASK);
      to[target + written] = out;
      hash = Math.imul(hash ^ out, 0x9e3779b1) ^ (hash >>> 15);
      word = sum & WORD_MASK;
      borrow = sum >> WORD_BITS;
    }
    // The last word holds the sign.
    const last = target + nextStride - 1;
    to[last] = (to[last] << 2) >> 2;
    if ((to[last] < 0 && !this.signed) || position > this.top) return OVERDRAWN;
    this.next.positions[size] = position;
    return (hash ^ (hash >>> 13)) | 1;
  }
}

const FINISHED: number = 0;
const OVERDRAWN: number = 2;

/** Leaves room for the sign and for what signed digits add. */
function wordsFor(bits: number): number {
  return Math.ceil((bits + 4) / WORD_BITS);
}

/** Follows the links back for the digits, then subtracts them again for their shifts. */
function trace(value: bigint, history: readonly Int32Array[], last: number, table: DigitTable): Term[] {
  const used: number[] = [];
  for (let level = history.length - 1, state = last; level >= 0; state = history[level--][2 * state]) {
    used.unshift(history[level][2 * state + 1]);
  }
  let rest = value;
  const terms = used.map((index): Term => {
    const { element, negative, odd, zeros } = table.digits[index];
    const position = trailingZeros(rest);
    rest -= odd << BigInt(position);
    return { element, negative, shift: position - zeros };
  });
  return terms.sort((left, right) => right.shift - left.shift);
}
