// How wide windows are, and how a fixed base's table is laid out.
import { bitLength, range } from "../../math/bits.js";

/** A fixed base's tables take no more than this. Past it, rows serve several digits each, with doublings between. */
const MOST_TABLE_BYTES: number = 900_000;

/** About what a kernel takes for one residue: 8 bytes for each 28 bits, or for a large modulus 2 for each 14 and a gap. */
export function registerBytes(modulus: bigint): number {
  return Math.ceil(Math.min(bitLength(modulus) / 3.5 + 8, bitLength(modulus) / 7 + 96));
}

/** How a fixed base's digits are dealt to its rows. */
export interface Rows extends Readonly<Record<"rows" | "rounds" | "digits" | "rowBits", number>> {
  readonly hasRounds: boolean;
}

export function rowsFor(digits: number, width: number, rowBytes: number): Rows {
  const rounds = Math.ceil(digits / Math.max(1, Math.floor(MOST_TABLE_BYTES / rowBytes)));
  const rows = Math.ceil(digits / rounds);
  return { rows, rounds, digits: rows * rounds, rowBits: width * rounds, hasRounds: rounds > 1 };
}

export function cheapestWidth(most: number, costOf: (width: number) => number): number {
  return range(1, most).reduce((best, width) => (costOf(width) < costOf(best) ? width : best));
}

export const SHORT_EXPONENTS: string =
  "A short exponent costs as much as a full one, so that the time hides it. For a public one such as 65537, use `variableTime`; for short secrets, `bits`.";

/** For a function's comment, which can only speak of flags. */
export function exponentNote(variableTime: boolean | undefined): string {
  const advice = SHORT_EXPONENTS.replace("`variableTime`", "--variable-time").replace("`bits`", "--bits");
  return `${timingNote(variableTime, "e")}${variableTime ? "" : ` ${advice}`}`;
}

export function timingNote(variableTime: boolean | undefined, secret: string): string {
  return variableTime
    ? `Its time depends on ${secret}, which must be public.`
    : `On a kernel, no step or address depends on ${secret}, and memory is wiped afterwards. The fallback promises nothing.`;
}
