// What all kernels share: registers, the conversion buffer and data segments.

import { bitLength } from "../math/bits.js";
import type { Interval } from "./interval.js";
import { int, plus } from "./wat.js";

/** A stretch of a kernel's memory. */
export interface Area {
  readonly start: number;
  readonly end: number;
  readonly holds: string;
  /** Whether calls leave values in it, which `wipe` must clear. */
  readonly isScratch: boolean;
}

/**
 * Arithmetic on numbered registers. It exports `mul(out, a, b)`, `sqr(out, a, times)`, and `enter(out)` and `leave(a)`,
 * which move a residue between a register and the little-endian buffer at address 0.
 */
export interface Core {
  /** Its functions and data, as WebAssembly text. */
  readonly fields: readonly string[];
  /** The address of register 0, and the bytes from one register to the next. */
  readonly origin: number;
  readonly stride: number;
  /** Where the stride follows a modulus that comes at run time: code for it. It is then a multiple of 64, and `stride` at most. */
  readonly strideCode?: string;
  /** Whether it needs SIMD anyway, so that other parts may use that too. */
  readonly hasVectors?: boolean;
  /** The first address that it does not use. */
  readonly end: number;
  /** All its memory but the buffer and the caller's registers. */
  readonly areas: readonly Area[];
  readonly numbers: Numbers;
  /** How it represents residues, for the reader of the generated file. */
  readonly description: string;
  /** The same in full, with its bounds, for the reader of its text. */
  readonly notes: readonly string[];
}

/** How a core holds its numbers. This goes into its contract. */
export interface Numbers {
  readonly kind: "unrolled" | "looped" | "rows";
  /** A register's value is the sum of limb i times 2^(width i), and stands for that over 2^radixBits. */
  readonly width: number;
  readonly radixBits: number;
  readonly bounds: { readonly limbs: readonly Interval[]; readonly value: Interval };
  /** The bytes of zeros on each side of a number. */
  readonly padding?: number;
  /** The bytes of the buffer, where it needs a longer one than `bufferEnd` gives. */
  readonly buffer?: number;
  /** The places that the prover must look at. */
  readonly addresses?: Readonly<Record<string, number>>;
  /** The bounds of the words in its areas, and where the area of masks starts. */
  readonly words?: Interval;
  readonly masks?: number;
}

export type Registers = Pick<Core, "origin" | "stride" | "strideCode">;

/** Code for the bytes that so many registers take. */
export function registerSpan({ stride, strideCode }: Registers, count: string): string {
  return `(i32.mul ${count} ${strideCode ?? int(stride)})`;
}

export function registerAddress(registers: Registers, register: string): string {
  return plus(registerSpan(registers, register), registers.origin);
}

/** For the reader of a kernel's text. */
export const FIELD_CONTRACTS = {
  mul: "out = a b. Exported functions take the numbers of registers, and `out` may be an operand too.",
  sqr: "out = a^(2^times), for `times` of 1 or more.",
  enter: "Reads the buffer's number, which is in [0, m), into a register.",
  leave: "Writes a register's residue to the buffer, in [0, m). There is no branch on its value.",
} as const;

/** A kernel takes a run-time modulus by these calls in this order. */
export const SETTER_CONTRACTS = {
  setSize:
    "Prepares for an odd modulus m of so many bits. Returns the bits of R, to which each number in the buffer must be filled.",
  setModulus: "Takes m from the buffer.",
  setInverse: "Takes -1 / m mod R from the buffer.",
  setRadixSquared: "Takes R^2 mod m from the buffer.",
} as const;

const PAGE_BYTES: number = 65_536;

/** The size of the conversion buffer, in 64-bit words. */
export function transferWords(modulus: bigint): number {
  return Math.ceil(bitLength(modulus) / 64);
}

/** Zeros follow the buffer, as limbs are read from it eight bytes at a time. */
export function bufferEnd(modulus: bigint): number {
  return 8 * (transferWords(modulus) + 2);
}

export function memoryFor(bytes: number, mayGrow: boolean = false): string {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  return `(memory $memory (export "memory") ${pages}${mayGrow ? "" : ` ${pages}`})`;
}

/** Integers of `size` bytes each, in two's complement. */
export function dataSegment(address: number, values: readonly bigint[], size: number): string {
  const escaped = (value: bigint): string =>
    Array.from({ length: size }, (_, byte) => {
      const hex = BigInt.asUintN(8, value >> BigInt(8 * byte)).toString(16);
      return `\\${hex.padStart(2, "0")}`;
    }).join("");
  return `(data (i32.const ${address}) "${values.map(escaped).join("")}")`;
}
