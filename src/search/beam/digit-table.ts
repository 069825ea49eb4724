import { bitLength, trailingZeros } from "../../math/bits.js";

export const WORD_BITS: number = 30;
export const WORD_MASK: number = (1 << WORD_BITS) - 1;

/** The odd part of a chain's element, or its negative. */
export interface Digit {
  readonly element: number;
  readonly negative: boolean;
  readonly odd: bigint;
  readonly zeros: number;
  readonly bits: number;
  /** The magnitude's words, negated for a negative digit. */
  readonly words: Int32Array;
}

/** Little-endian words. The last keeps the sign. */
export function toWords(value: bigint, count: number): Int32Array {
  const words = new Int32Array(count);
  let rest = value;
  for (let i = 0; i < count; i++, rest >>= BigInt(WORD_BITS)) {
    words[i] = Number(i === count - 1 ? rest : BigInt.asUintN(WORD_BITS, rest));
  }
  return words;
}

/** The digits that one positive element gives. */
export function digitsOfElement(element: number, value: bigint, signed: boolean): Digit[] {
  const zeros = trailingZeros(value);
  const odd = value >> BigInt(zeros);
  const bits = bitLength(odd);
  const words = toWords(odd, Math.ceil(bits / WORD_BITS));
  const digit = { element, negative: false, odd, zeros, bits, words };
  return signed ? [digit, { ...digit, negative: true, odd: -odd, words: words.map((word) => -word) }] : [digit];
}

/** Digits in order of their reversed low bits, so that those that agree modulo 2^k lie side by side. */
export class DigitTable {
  readonly digits: readonly Digit[];
  readonly lowWords: Int32Array;
  readonly bits: Int32Array;
  readonly zeros: Int32Array;
  readonly indexedBits: number;
  /** The digits that are r modulo 2^k lie from starts[2^k + r] up to ends[2^k + r]. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;

  constructor(digits: readonly Digit[]) {
    this.digits = digits.toSorted((left, right) => {
      const differing = left.words[0] ^ right.words[0];
      return differing === 0 ? left.bits - right.bits : left.words[0] & differing & -differing ? 1 : -1;
    });
    this.lowWords = Int32Array.from(this.digits, ({ words }) => words[0]);
    this.bits = Int32Array.from(this.digits, ({ bits }) => bits);
    this.zeros = Int32Array.from(this.digits, ({ zeros }) => zeros);
    this.indexedBits = 35 - Math.clz32(digits.length);
    this.starts = new Int32Array(2 << this.indexedBits);
    this.ends = new Int32Array(2 << this.indexedBits);
    for (const [index, word] of this.lowWords.entries()) {
      for (let modulus = 2; modulus <= 1 << this.indexedBits; modulus <<= 1) {
        const cell = modulus | (word & (modulus - 1));
        if (this.ends[cell] === 0) this.starts[cell] = index;
        this.ends[cell] = index + 1;
      }
    }
  }
}
