// The looped kernel's numbers. It multiplies with i32x4.dot_i16x8_s, which makes eight products of 16-bit digits in one
// instruction. That is more than twice the bits a cycle that any 64-bit multiplication in WebAssembly gives.
import { bitLength } from "../../math/bits.js";
import { bufferEnd } from "../wasm.js";
import { DIGIT_BITS } from "./bounds.js";

export interface Plan {
  readonly modulus: bigint;
  /** n, which is even, with R = 2^(14 n) at least 4 m. */
  readonly digits: number;
  /** Columns are summed a tile at a time, in this many vectors of eight. */
  readonly vectors: number;
  /** The bytes from one register to the next. Zeros lie between them, for a tile to read past either end. */
  readonly stride: number;
  readonly addresses: Readonly<Record<Place, number>>;
}

/** `pairs` areas hold (digit j, digit j - 1) for each j, ready to be spread over a vector. */
type Place = "product" | "quotient" | "masks" | "operandPairs" | "modulusPairs" | "inversePairs" | "registers";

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
