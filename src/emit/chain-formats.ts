import type { Chain } from "../chain/chain.js";
import { chainToJson } from "../chain/json.js";
import { InputError } from "../errors.js";
import { suggestOrList } from "../input/names.js";
import { chainToText } from "./chain-text.js";

const WRITERS = { text: chainToText, json: chainToJson } satisfies Record<string, (chain: Chain) => string>;

export type ChainFormat = keyof typeof WRITERS;

/** Throws for an unknown format, so a caller can find out before it searches. */
export function chainWriter(format: string): (chain: Chain) => string {
  if (Object.hasOwn(WRITERS, format)) return WRITERS[format as ChainFormat];
  throw new InputError(`format: not a known value; ${suggestOrList(format, Object.keys(WRITERS))}`);
}

export function formatChain(chain: Chain, format: ChainFormat = "text"): string {
  return chainWriter(format)(chain);
}
