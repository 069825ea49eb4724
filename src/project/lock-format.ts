// The lock file's text. Version 2 adds to version 1, and is written only where a file needs what it adds.

import * as z from "zod";
import { type Chain, chainFromSteps, isSigned, requireExponent } from "../chain/chain.js";
import { stepsFromCompact } from "../chain/compact.js";
import { InputError, within } from "../errors.js";
import { validate } from "../input/validate.js";
import { MAX_BITS } from "../limits.js";
import { toHex } from "../math/bits.js";
import { fits } from "../search/method.js";
import { SEARCH_OPTION_SCHEMAS, searchOptionsOf } from "../search/options.js";
import type { Request } from "../search/together.js";

export const NEWEST_VERSION: number = 2;

const hex = z
  .string()
  .max(2 + MAX_BITS / 4)
  .regex(/^0x[\da-f]+$/, "expected a hex number");

const ENTRY_SCHEMA = z.strictObject({
  exponent: hex,
  partner: hex.optional(),
  partners: z.array(hex).optional(),
  signed: z.boolean(),
  options: z.strictObject(SEARCH_OPTION_SCHEMAS),
  configs: z.array(z.string()).optional(),
  steps: z.string(),
});

const LOCK_SCHEMA = z.strictObject({
  version: z.literal([1, NEWEST_VERSION]),
  unmarked: z.array(z.string()).optional(),
  chains: z.array(ENTRY_SCHEMA),
});

export interface Pin {
  /** What the chain was asked for with, as JSON. Only the user's own options count, so a change of defaults moves nothing. */
  readonly key: string;
  readonly steps: string;
  readonly chain: Chain;
  /** The configs that use it. With none, it may be any config's. */
  readonly configs: readonly string[];
}

export interface LockContent {
  /** The outputs whose template leaves out the header that shows powsmith wrote them. */
  readonly unmarked: readonly string[];
  readonly pins: readonly Pin[];
}

export function keyFor({ problem: { exponent, partners = [], signed }, options }: Request): string {
  const hexes = partners.map(toHex);
  const others = hexes.length > 1 ? { partners: hexes } : { partner: hexes[0] };
  return keyOf({ exponent: toHex(exponent), ...others, signed, options });
}

function keyOf({ exponent, partner, partners, signed, options }: Omit<z.output<typeof ENTRY_SCHEMA>, "steps">): string {
  return JSON.stringify({ exponent, partner, partners, signed, options: searchOptionsOf(options) });
}

/** Verifies every chain. */
export function contentOf(data: unknown): LockContent {
  const { chains, unmarked = [] } = validate(LOCK_SCHEMA, data);
  return { unmarked, pins: chains.map((entry, index) => within(`chains[${index}]`, () => verify(entry))) };
}

/** Verifies one entry by itself. */
export function pinOf(data: unknown): Pin {
  return verify(validate(ENTRY_SCHEMA, data));
}

function verify(entry: z.output<typeof ENTRY_SCHEMA>): Pin {
  const chain = requireExponent(chainFromSteps(stepsFromCompact(entry.steps), "locked"), BigInt(entry.exponent));
  if (isSigned(chain) && !entry.signed) throw new InputError("an unsigned chain subtracts");
  if (!fits(chain, entry.options)) throw new InputError("it needs too many registers");
  return { key: keyOf(entry), steps: entry.steps, chain, configs: entry.configs ?? [] };
}

export function textOf({ unmarked, pins }: LockContent): string {
  const chains = pins
    .toSorted((left, right) => (left.key + left.steps < right.key + right.steps ? -1 : 1))
    .map(({ key, steps, configs }) => ({
      ...JSON.parse(key),
      configs: configs.length > 0 ? configs.toSorted() : undefined,
      steps,
    }));
  const version = chains.some(({ configs, partners, options }) => configs || partners || options.registers)
    ? NEWEST_VERSION
    : 1;
  return `${JSON.stringify({ version, unmarked: unmarked.length > 0 ? unmarked.toSorted() : undefined, chains }, null, 2)}\n`;
}
