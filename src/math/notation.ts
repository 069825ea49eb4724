// Numbers as they appear in generated code and its comments.
import { abs, bitLength, powerOfTwo, toHex } from "./bits.js";

const SMALL: bigint = 1n << 22n;
const MOST_POWERS: number = 5;

export function literal(value: bigint): string {
  return `${abs(value) < SMALL ? value : toHex(value)}n`;
}

/** Decimal if small, a few powers of two if it is that sparse, or else hex. */
export function describeNumber(value: bigint): string {
  return asSparseSum(value, Math.min(MOST_POWERS, Math.floor(bitLength(value) / 16))) ?? literal(value).slice(0, -1);
}

export function asSparseSum(value: bigint, mostPowers: number): string | undefined {
  const terms: string[] = [];
  const leftOver = powerOfTwo(Math.min(22, bitLength(value) >> 2));
  let rest = value;
  while (abs(rest) >= (terms.length === 0 ? 1n << 16n : leftOver)) {
    if (terms.length >= mostPowers) return abs(value) < SMALL ? String(value) : undefined;
    const below = bitLength(rest) - 1;
    const nearest = below + Number((abs(rest) >> BigInt(below - 1)) & 1n);
    terms.push(`${rest < 0n ? "-" : "+"} 2^${nearest}`);
    rest += rest < 0n ? powerOfTwo(nearest) : -powerOfTwo(nearest);
  }
  if (rest !== 0n || terms.length === 0) terms.push(`${rest < 0n ? "-" : "+"} ${abs(rest)}`);
  return joinSigned(terms);
}

/** Joins terms that each start with "+ " or "- " into one sum. */
export function joinSigned(terms: readonly string[]): string {
  return terms.join(" ").replace(/^\+ /, "").replace(/^- /, "-");
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
