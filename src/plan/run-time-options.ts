// The options of the jobs whose exponent may come at run time.

import type { FieldBackend } from "../emit/register-unit.js";
import { InputError } from "../errors.js";
import { MAX_BITS } from "../limits.js";
import { byteLength } from "../math/bits.js";
import { integerFrom, SEARCH_OPTION_SCHEMAS } from "../search/options.js";
import { type ChainOptions, VARIABLE_TIME } from "./options.js";

export const WINDOW_OPTIONS = {
  bits: integerFrom(1, MAX_BITS)
    .optional()
    .describe("The most bits of a run-time exponent. Defaults to those of the modulus or the order, in whole bytes."),
  ...VARIABLE_TIME,
} as const;

export const MODULUS_BITS = {
  modulusBits: integerFrom(1, MAX_BITS)
    .optional()
    .describe("For a modulus that comes at run time: the most bits that it may have."),
} as const;

export const CHAIN_KEYS: readonly string[] = ["chain", "signed", ...Object.keys(SEARCH_OPTION_SCHEMAS)];
export const WINDOW_KEYS: readonly string[] = ["base", "bits", "variableTime"];

export function refuseUnused(job: object, keys: readonly string[], reason: string): void {
  // A flag that is off asks for nothing.
  const unused = keys.find((key) => ((job as Record<string, unknown>)[key] ?? false) !== false);
  if (unused) throw new InputError(`${reason}, so \`${unused}\` would do nothing`);
}

export function anyModulusBackend({ backend, template }: ChainOptions): FieldBackend {
  if (backend === "generic" || template !== undefined)
    throw new InputError(
      "a template or the generic backend brings its own arithmetic, so `modulusBits` would do nothing",
    );
  return backend === "bigint" ? "bigint" : "wasm";
}

export function bitsFor(job: { readonly bits?: number }, size: bigint): number {
  return job.bits ?? 8 * byteLength(size);
}
