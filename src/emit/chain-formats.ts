import type { Chain } from "../chain/chain.js";
import { chainToJson } from "../chain/json.js";
import { InputError } from "../errors.js";
import { suggestOrList } from "../input/spelling.js";
import { chainToAcc, SIGNED_ACC } from "./chain-acc.js";
import { chainToSvg } from "./chain-picture.js";
import { chainToText } from "./chain-text.js";

const WRITERS = { text: chainToText, json: chainToJson, acc: chainToAcc, svg: chainToSvg } satisfies Record<
  string,
  (chain: Chain) => string
>;

export type ChainFormat = keyof typeof WRITERS;

/** Throws for a format that cannot serve, so a caller can find out before it searches. */
export function chainWriter(format: string, signed: boolean = false): (chain: Chain) => string {
  if (format === "acc" && signed) throw new InputError(SIGNED_ACC);
  if (Object.hasOwn(WRITERS, format)) return WRITERS[format as ChainFormat];
  throw new InputError(`format: not a known value; ${suggestOrList(format, Object.keys(WRITERS))}`);
}

export function formatChain(chain: Chain, format: ChainFormat = "text"): string {
  return chainWriter(format)(chain);
}
