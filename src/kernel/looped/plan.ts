// The looped kernel's numbers. It multiplies with i32x4.dot_i16x8_s, which makes eight products of 16-bit digits in one
// instruction. That is more than twice the bits a cycle that any 64-bit multiplication in WebAssembly gives.
import { bitLength } from "../../math/bits.js";
import { bufferEnd } from "../wasm.js";

export const DIGIT_BITS: number = 14;
export const DIGIT_MASK: number = (1 << DIGIT_BITS) - 1;
export const HALF_RADIX: number = 1 << (DIGIT_BITS - 1);

/** Digits are centred on zero, and the carry into one is left in it. */
export const LARGEST_DIGIT: number = HALF_RADIX + 1;

/** How many dot products a 32-bit lane can take, on top of a digit, before its upper part must move out. */
export const STEPS_PER_FLUSH: number = Math.floor((2 ** 31 - 1 - DIGIT_MASK) / (2 * LARGEST_DIGIT ** 2));

export interface Plan {
  readonly modulus: bigint;
  /** n, which is even. With R = 2^(14 n) at least 4m, a product of two values in (-m, m) is there too. */
  readonly digits: number;
  /** Columns are summed a tile at a time, in this many vectors of eight. */
  readonly vectors: number;
  /** The bytes from one register to the next. Zeros lie between them, for a tile to read past either end. */
  readonly stride: number;
  readonly addresses: Readonly<Record<Area, number>>;
}

/** `pairs` areas hold (digit j, digit j - 1) for each j, ready to be spread over a vector. */
type Area = "product" | "quotient" | "masks" | "operandPairs" | "modulusPairs" | "inversePairs" | "registers";

export function planLooped(modulus: bigint): Plan {
  const digits = 2 * Math.ceil((bitLength(modulus) + 2) / (2 * DIGIT_BITS));
  // A wider tile needs fewer loads for each product, and wastes more of them at the edges.
  const vectors = digits < 140 ? 2 : 3;
  const padding = 16 * (vectors + 1);
  let end = bufferEnd(modulus);
  const place = (bytes: number): number => {
    const start = 64 * Math.ceil((end + padding) / 64);
    end = start + bytes + padding;
    return start;
  };
  const pairBytes = 4 * (digits + 8 * vectors);
  const addresses = {
    product: place(4 * digits),
    quotient: place(2 * digits),
    masks: place(16),
    operandPairs: place(pairBytes),
    modulusPairs: place(pairBytes),
    inversePairs: place(pairBytes),
    registers: place(0),
  };
  return { modulus, digits, vectors, stride: 64 * Math.ceil((2 * digits + padding) / 64), addresses };
}
