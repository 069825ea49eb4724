import * as z from "zod";
import { EFFORTS, type Effort, METHOD_NAMES, type MethodName, type PaperParameters } from "./method.js";

/** The choices that decide which chain is found. */
export interface SearchOptions extends PaperParameters {
  /** Defaults to "auto", which never costs more than any other method. */
  readonly method?: MethodName;
  /** An amount of work, never of time. More of it never gives a worse chain. */
  readonly effort?: Effort;
  /** The cost of a doubling, with an addition at 1. */
  readonly squareCost?: number;
  /** The most registers that the chain may need. */
  readonly registers?: number;
}

export function integerFrom(least: number, most: number): z.ZodNumber {
  const error = `expected a whole number from ${least} to ${most}`;
  return z.number({ error }).int(error).min(least, error).max(most, error);
}

const COST_RANGE: string = "expected a number from 0.01 to 100";

export const SEARCH_OPTION_SCHEMAS = {
  method: z.enum(METHOD_NAMES).optional().describe("How to find the chain. Defaults to auto."),
  effort: z.enum(EFFORTS).optional().describe("How much work the search does. Defaults to default."),
  squareCost: z
    .number({ error: COST_RANGE })
    .min(0.01, COST_RANGE)
    .max(100, COST_RANGE)
    .optional()
    .describe("The cost of a doubling, with an addition at 1. Defaults to the backend's, and for chain to 1."),
  window: integerFrom(1, 20).optional().describe("The window length of window, cwm and cwm-asa."),
  gap: integerFrom(0, 20).optional().describe("The gap inside a cross window of cwm and cwm-asa."),
  branch: integerFrom(1, 63)
    .refine((value) => value % 2 === 1, "expected an odd number")
    .optional()
    .describe("The branch base of sptm."),
  registers: integerFrom(1, 4096).optional().describe("The most values that a chain may hold at one time."),
} satisfies Record<keyof SearchOptions, z.ZodType>;

const SEARCH_OPTION_KEYS = Object.keys(SEARCH_OPTION_SCHEMAS) as readonly (keyof SearchOptions)[];

/** Just the search options that are set, in a fixed order. */
export function searchOptionsOf(source: SearchOptions): SearchOptions {
  return Object.fromEntries(
    SEARCH_OPTION_KEYS.flatMap((key) => (source[key] === undefined ? [] : [[key, source[key]]])),
  );
}
