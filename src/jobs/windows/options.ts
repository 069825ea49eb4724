// What the jobs with an exponent that is known only at run time share.
import { InputError } from "../../errors.js";
import { MAX_BITS } from "../../limits.js";
import { bitLength, byteLength, powerOfTwo, range } from "../../math/bits.js";
import type { Random } from "../../math/random.js";
import { integerFrom, SEARCH_OPTION_SCHEMAS } from "../../search/options.js";
import { VARIABLE_TIME } from "../options.js";

export const WINDOW_OPTIONS = {
  bits: integerFrom(1, MAX_BITS)
    .optional()
    .describe("The most bits of a run-time exponent. Defaults to those of the modulus or the order, in whole bytes."),
  ...VARIABLE_TIME,
} as const;

export const CHAIN_KEYS: readonly string[] = ["chain", "signed", ...Object.keys(SEARCH_OPTION_SCHEMAS)];
export const WINDOW_KEYS: readonly string[] = ["base", "bits", "variableTime"];

/** A fixed base's tables take no more than this. Past it, rows serve several digits each, with doublings between. */
const MOST_TABLE_BYTES: number = 900_000;

export function refuseUnused(job: object, keys: readonly string[], reason: string): void {
  // A flag that is off asks for nothing.
  const unused = keys.find((key) => ((job as Record<string, unknown>)[key] ?? false) !== false);
  if (unused) throw new InputError(`${reason}, so \`${unused}\` would do nothing`);
}

export function bitsFor(job: { readonly bits?: number }, size: bigint): number {
  return job.bits ?? 8 * byteLength(size);
}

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

export function timingNote(variableTime: boolean | undefined, secret: string): string {
  return variableTime
    ? `Its time depends on ${secret}, which must be public.`
    : `In a kernel, neither the operations nor their addresses depend on ${secret}. Steps on bigint promise nothing.`;
}

/** Both ends of the range, and a value between. */
export function trialScalars(bits: number, random: Random): bigint[] {
  return [0n, powerOfTwo(bits) - 1n, random.bigintBelow(powerOfTwo(bits))];
}
