import { type Dictionary, ENTRY_BITS } from "./dictionary.js";
import type { Prefixes } from "./prefixes.js";
import type { Shape } from "./shape.js";

/** A set of digits is a 32-bit mask. */
const CAPACITY: number = 32;
export const INDEXED_BITS: number = 7;

export function countTrailingZeros(value: number): number {
  return 31 - Math.clz32(value & -value);
}

/** The odd parts of a dictionary's entries, indexed by their low bits. */
export class Digits {
  readonly odd: Int32Array = new Int32Array(CAPACITY);
  /** The entry with the fewest trailing zeros that has this odd part, as a count of those zeros. */
  readonly zeros: Int32Array = new Int32Array(CAPACITY);
  /** A bit for the zeros of each such entry. The leading term saves that many doublings. */
  readonly allZeros: Int32Array = new Int32Array(CAPACITY);
  /** matching[2^k + r] holds the digits that are r modulo 2^k. */
  readonly matching: Int32Array = new Int32Array(2 << INDEXED_BITS);
  size: number = 0;
  /** The digits that may be subtracted. Any may lead. */
  usable: number = -1;
  private readonly signed: boolean;

  constructor(signed: boolean) {
    this.signed = signed;
  }

  /** Digits past the capacity are left out, which can only make a score worse. */
  collect(dictionary: Dictionary, prefixes: Prefixes, shape: Shape): void {
    this.matching.fill(0);
    this.size = 0;
    for (let i = 0; i < dictionary.size; i++) this.addEntry(dictionary.values[i]);
    for (let i = prefixes.seeds; i < prefixes.size && prefixes.lengths[i] <= ENTRY_BITS; i++) {
      this.addEntry(shape.prefix(prefixes.lengths[i]));
    }
  }

  /** Returns whether any digit is left. */
  restrictTo(kept: readonly number[]): boolean {
    this.usable = 0;
    for (let digit = 0; digit < this.size; digit++)
      if (kept.includes(Math.abs(this.odd[digit]))) this.usable |= 1 << digit;
    return this.usable !== 0;
  }

  /** -1 if the odd value is no digit. */
  indexOf(odd: number): number {
    for (
      let rest = this.matching[(1 << INDEXED_BITS) | (odd & ((1 << INDEXED_BITS) - 1))];
      rest !== 0;
      rest &= rest - 1
    ) {
      const digit = countTrailingZeros(rest);
      if (this.odd[digit] === odd) return digit;
    }
    return -1;
  }

  private addEntry(value: number): void {
    const zeros = countTrailingZeros(value);
    this.add(value >> zeros, zeros);
    if (this.signed) this.add(-(value >> zeros), zeros);
  }

  private add(odd: number, zeros: number): void {
    let digit = this.indexOf(odd);
    if (digit < 0) {
      if (this.size === CAPACITY) return;
      digit = this.size++;
      this.odd[digit] = odd;
      this.allZeros[digit] = 0;
      for (let modulus = 2; modulus <= 1 << INDEXED_BITS; modulus <<= 1)
        this.matching[modulus | (odd & (modulus - 1))] |= 1 << digit;
    }
    this.allZeros[digit] |= 1 << zeros;
    this.zeros[digit] = countTrailingZeros(this.allZeros[digit]);
  }
}
