// The looped kernel's numbers. It multiplies with i32x4.dot_i16x8_s, which makes eight products of 16-bit digits in one
// instruction. That is more than twice the bits a cycle that a 64-bit product gives, where only its lower half is kept.

import { bitLength } from "../../math/bits.js";
import { bufferEnd } from "../wasm.js";
import { int, plus } from "../wat.js";
import { DIGIT_BITS } from "./digits.js";

export interface Plan {
  /** n, which is even, with R = 2^(14 n) at least 4 m. Where the modulus comes at run time, the most that it may be. */
  readonly digits: number;
  /** Columns are summed a tile at a time, in this many vectors of eight. */
  readonly vectors: number;
  /** The bytes from one register to the next. Zeros lie between them, for a tile to read past either end. */
  readonly stride: number;
  readonly padding: number;
  /** Code for n and for the stride: constants, or globals where the modulus comes at run time. */
  readonly code: { readonly digits: string; readonly stride: string };
  readonly addresses: Readonly<Record<Place, number>>;
}

/** `pairs` areas hold (digit j, digit j - 1) for each j, ready to be spread over a vector. */
type Place =
  | "product"
  | "quotient"
  | "operandPairs"
  | "scratch"
  | "modulusPairs"
  | "inversePairs"
  | "radixSquared"
  | "one"
  | "masks"
  | "registers";

/** A wider tile needs fewer loads for each product, and wastes more of them at the edges. It pays above this size. */
export const MOST_BITS_FOR_NARROW_TILES: number = 1930;

export function planLooped(modulus: bigint, takesModulus: boolean = false): Plan {
  const digits = 2 * Math.ceil((bitLength(modulus) + 2) / (2 * DIGIT_BITS));
  const vectors = bitLength(modulus) <= MOST_BITS_FOR_NARROW_TILES ? 2 : 3;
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
    operandPairs: place(pairBytes),
    scratch: place(2 * digits),
    modulusPairs: place(pairBytes),
    inversePairs: place(pairBytes),
    radixSquared: place(2 * digits),
    one: place(2 * digits),
    masks: place(16),
    registers: place(0),
  };
  const stride = 64 * Math.ceil((2 * digits + padding) / 64);
  const code = takesModulus
    ? { digits: "(global.get $digits)", stride: "(global.get $stride)" }
    : { digits: int(digits), stride: int(stride) };
  return { digits, vectors, stride, padding, code, addresses };
}

/** Code for factor * n + offset. */
export function inDigits({ code }: Plan, factor: number, offset: number = 0): string {
  return plus(`(i32.mul ${code.digits} ${int(factor)})`, offset);
}
