// Writes an exponent as a short sum of shifted digits, which may overlap and carry. From the low end: subtract a
// digit, strip the zeros, and keep the few states that got furthest with each number of terms.
import type { ChainBuilder, Term } from "../../chain/builder.js";
import { ENTRY_BITS } from "./dictionary.js";
import { countTrailingZeros, type Digits, INDEXED_BITS } from "./digits.js";
import type { Guide } from "./guide.js";
import type { Prefixes } from "./prefixes.js";
import { type Shape, WINDOW_BITS } from "./shape.js";

const WIDTH: number = 8;
/** States this many bits behind the leader are not kept. */
const LAG: number = 4;
/** A term from this number up is a prefix; below it, a digit. */
const FIRST_PREFIX: number = 32;

export class Scorer {
  /** The last score, apart: the terms below the leading one, and the leading one's shift. */
  additions: number = 0;
  doublings: number = 0;
  /** States visited since the start. */
  work: number = 0;

  // A state says that (exponent >> position) + carry, which is odd, remains. Level k's states have used k terms, and
  // lie at k * WIDTH onwards, furthest first.
  private readonly positions: Int32Array;
  private readonly carries: Int32Array;
  private readonly parents: Int32Array;
  private readonly terms: Int32Array;
  private readonly sizes: Int32Array;
  private readonly shape: Shape;
  private readonly digits: Digits;
  private readonly squareCost: number;

  private nextLevel: number = 0;
  private nextSize: number = 0;
  /** A new state must reach this position. */
  private floor: number = 0;
  /** The position of the longest built prefix, which must lead. -1 if any entry may. */
  private ceiling: number = -1;
  private bestCost: number = 0;
  private lastState: number = 0;
  private lastTerm: number = 0;
  private leader: number = 0;
  private leaderZeros: number = 0;

  constructor(shape: Shape, digits: Digits, squareCost: number) {
    const states = (shape.length + 3) * WIDTH;
    [this.positions, this.carries, this.parents, this.terms] = [0, 0, 0, 0].map(() => new Int32Array(states));
    this.sizes = new Int32Array(shape.length + 3).fill(1, 0, 1);
    this.shape = shape;
    this.digits = digits;
    this.squareCost = squareCost;
  }

  /** Whether it found a sum that costs less than `limit`. */
  score(prefixes: Prefixes, limit: number): boolean {
    const { shape, positions } = this;
    this.ceiling = prefixes.steps > 0 ? shape.length - prefixes.longest : -1;
    this.bestCost = limit;
    const leastDoublings = this.ceiling >= 0 ? this.ceiling : shape.length - this.widestEntry();
    positions[0] = shape.nextOne[0];
    this.nextLevel = 0;
    this.tryFinish(-1, 0, positions[0], 0);
    for (let level = 0, size = 1; size > 0 && level <= shape.length; level++, size = this.nextSize) {
      if (level + 1 + this.squareCost * leastDoublings >= this.bestCost) break;
      this.nextLevel = level + 1;
      this.nextSize = 0;
      this.floor = this.firstFloor(level * WIDTH, leastDoublings);
      for (let state = level * WIDTH; state < level * WIDTH + size; state++) {
        this.subtractDigits(state, positions[state] >= leastDoublings - INDEXED_BITS);
        if (prefixes.steps > 0 && this.carries[state] === 0) this.subtractPrefixes(state, prefixes);
      }
      this.sizes[level + 1] = this.nextSize;
      this.work += size;
    }
    return this.bestCost < limit;
  }

  /** The last score's terms, in order of falling shift. */
  termsIn(builder: ChainBuilder, prefixElements: readonly number[]): Term[] {
    const { odd, zeros } = this.digits;
    const entry = (digit: number, shift: number): number =>
      builder.indexOf(BigInt(Math.abs(odd[digit])) << BigInt(shift));
    const terms: Term[] = [];
    for (let state = this.lastState, term = this.lastTerm; state >= 0; state = state === 0 ? -1 : this.parents[state]) {
      const position = this.positions[state];
      if (term >= FIRST_PREFIX) terms.push({ element: prefixElements[term - FIRST_PREFIX], shift: position });
      else terms.push({ element: entry(term, zeros[term]), shift: position - zeros[term], negative: odd[term] < 0 });
      term = this.terms[state];
    }
    const element =
      this.ceiling >= 0 ? prefixElements[prefixElements.length - 1] : entry(this.leader, this.leaderZeros);
    return [{ element, shift: this.doublings }, ...terms.sort((left, right) => right.shift - left.shift)];
  }

  /** Tells the guide about the last score. */
  inform(guide: Guide): void {
    const { positions, carries, sizes, shape } = this;
    for (let level = 0; level < this.additions; level++) {
      const furthest = positions[(sizes[level + 1] > 0 ? level + 1 : level) * WIDTH];
      for (let state = level * WIDTH; state < level * WIDTH + sizes[level]; state++) {
        guide.noteState(shape.windows[positions[state]] + carries[state], Math.max(3, furthest - positions[state] + 1));
      }
    }
    for (let state = this.lastState, term = this.lastTerm; state >= 0; state = state === 0 ? -1 : this.parents[state]) {
      if (term < FIRST_PREFIX) guide.noteTerm(this.digits.odd[term]);
      term = this.terms[state];
    }
  }

  /** The odd part of the last score's leading term, if that is a dictionary entry. */
  get leadingDigit(): number {
    return this.digits.odd[this.leader];
  }

  private widestEntry(): number {
    const { odd, allZeros, size } = this.digits;
    let widest = 0;
    for (let digit = 0; digit < size; digit++) {
      widest = Math.max(widest, 63 - Math.clz32(Math.abs(odd[digit])) - Math.clz32(allZeros[digit]));
    }
    return Math.min(widest, ENTRY_BITS, this.shape.length);
  }

  /** A floor that the leading state is sure to clear. Near the top, getting further is no longer better. */
  private firstFloor(state: number, leastDoublings: number): number {
    const position = this.positions[state];
    if (position >= leastDoublings - 2 * INDEXED_BITS || position < ENTRY_BITS) return 0;
    const rest = this.shape.windows[position] + this.carries[state];
    let matched = INDEXED_BITS;
    const { matching, usable } = this.digits;
    while ((matching[(1 << matched) | (rest & ((1 << matched) - 1))] & usable) === 0) matched--;
    return position + matched - LAG;
  }

  private subtractDigits(state: number, tryAll: boolean): void {
    const { windows, length } = this.shape;
    const { odd, zeros, matching, usable } = this.digits;
    const from = this.positions[state];
    const modulus = 1 << (tryAll ? 1 : Math.max(1, Math.min(INDEXED_BITS, this.floor - from)));
    const rest = windows[from] + this.carries[state];
    for (let set = matching[modulus | (rest & (modulus - 1))] & usable; set !== 0; set &= set - 1) {
      const digit = countTrailingZeros(set);
      if (zeros[digit] > from) continue;
      let position = from;
      let value = rest - odd[digit];
      while ((value & ((1 << WINDOW_BITS) - 1)) === 0 && position < length) {
        position += WINDOW_BITS;
        value = windows[position] + (value >> WINDOW_BITS);
      }
      if (value <= 0 && position + WINDOW_BITS >= length) continue;
      const shift = countTrailingZeros(value);
      this.offer(
        state,
        digit,
        position + shift,
        (value - windows[position] + (windows[position] & ((1 << shift) - 1))) >> shift,
      );
    }
  }

  /** A long prefix serves as a digit only where the exponent repeats it exactly. */
  private subtractPrefixes(state: number, { lengths, seeds, size }: Prefixes): void {
    const { length, repeats, nextOne } = this.shape;
    const from = this.positions[state];
    for (let i = size - 1; i >= seeds && lengths[i] > ENTRY_BITS; i--) {
      const offset = length - from - lengths[i];
      if (offset > 0 && repeats[offset] >= lengths[i])
        this.offer(state, FIRST_PREFIX + i, nextOne[from + lengths[i]], 0);
    }
  }

  private offer(parent: number, term: number, position: number, carry: number): void {
    if (position >= (this.ceiling >= 0 ? this.ceiling : this.shape.length - ENTRY_BITS - 1)) {
      this.tryFinish(parent, term, position, carry);
      if (this.ceiling >= 0 || position >= this.shape.length) return;
    }
    if (position < this.floor) return;
    const { positions, carries, parents, terms } = this;
    const first = this.nextLevel * WIDTH;
    let place = first + this.nextSize;
    for (; place > first && positions[place - 1] <= position; place--) {
      if (positions[place - 1] === position && carries[place - 1] === carry) return;
    }
    if (this.nextSize < WIDTH) this.nextSize++;
    for (let i = first + this.nextSize - 1; i > place; i--) {
      positions[i] = positions[i - 1];
      carries[i] = carries[i - 1];
      parents[i] = parents[i - 1];
      terms[i] = terms[i - 1];
    }
    positions[place] = position;
    carries[place] = carry;
    parents[place] = parent;
    terms[place] = term;
    if (this.nextSize === WIDTH) this.floor = positions[first + WIDTH - 1] + 1;
  }

  /** Ends the sum if what remains is the leading term. */
  private tryFinish(parent: number, term: number, position: number, carry: number): void {
    let leader = 0;
    let zeros = 0;
    if (this.ceiling >= 0) {
      if (position !== this.ceiling || carry !== 0) return;
    } else {
      if (position + WINDOW_BITS < this.shape.length) return;
      leader = this.digits.indexOf(this.shape.windows[position] + carry);
      // An entry's trailing zeros save doublings only down to the next term.
      const room = Math.min(position - (parent < 0 ? 0 : this.positions[parent]), ENTRY_BITS);
      const usable = leader < 0 ? 0 : this.digits.allZeros[leader] & ((2 << room) - 1);
      if (usable === 0) return;
      zeros = 31 - Math.clz32(usable);
    }
    const cost = this.nextLevel + this.squareCost * (position - zeros);
    if (cost >= this.bestCost) return;
    this.bestCost = cost;
    this.additions = this.nextLevel;
    this.doublings = position - zeros;
    this.lastState = parent;
    this.lastTerm = term;
    this.leader = leader;
    this.leaderZeros = zeros;
  }
}
