// Gets what verifies out of a lock that cannot be read whole: one that is damaged, or the sides of a merge conflict.

import type * as Jsonc from "jsonc-parser";
import { InputError } from "../errors.js";
import { parseJson } from "../input/json.js";
import { requireCommonJs } from "../package.js";
import { type LockContent, type Pin, pinOf } from "./lock-format.js";

export interface Salvage extends LockContent {
  /** The highest format version that the text names. */
  readonly version: number;
  /** The entries that do not verify, each by its exponent where that can be read. */
  readonly lost: readonly string[];
  /** How many chains gave way to another for the same request. */
  readonly displaced: number;
}

/** The pieces of a lock's text. None has been verified. */
interface Pieces {
  version: number;
  readonly unmarked: string[];
  readonly entries: string[];
}

export function salvage(sides: readonly string[]): Salvage {
  const pieces = sides.map(piecesOf);
  const verified: Pin[] = [];
  const lost: string[] = [];
  for (const entry of new Set(pieces.flatMap(({ entries }) => entries))) {
    try {
      verified.push(pinOf(parseJson(entry)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [, start, more] = /"exponent": ?"(0x[\da-f]{1,16})([\da-f]?)/.exec(entry) ?? [];
      lost.push(start ? `${start}${more && "..."}` : "an unknown exponent");
    }
  }
  return {
    version: Math.max(...pieces.map(({ version }) => version)),
    unmarked: [...new Set(pieces.flatMap(({ unmarked }) => unmarked))],
    lost,
    ...withoutRivals(verified),
  };
}

/** Goes by tokens, so that damage costs only the entry that it is in. */
function piecesOf(text: string): Pieces {
  const scanner = requireCommonJs<typeof Jsonc>("jsonc-parser").createScanner(text, true);
  const pieces: Pieces = { version: 0, unmarked: [], entries: [] };
  let braces: number[] = [];
  let entry: { start: number; depth: number; keys: Set<string> } | undefined;
  let key = "";
  let previous = "";
  const endEntry = (end: number): void => {
    if (entry) pieces.entries.push(text.slice(entry.start, end));
    entry = undefined;
  };
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const offset = scanner.getTokenOffset();
    const first = text[offset];
    const value = scanner.getTokenValue();
    if (first === "{") braces.push(offset);
    else if (first === "}") {
      if (entry && braces.length <= entry.depth) {
        endEntry(offset + 1);
        braces = [];
      } else braces.pop();
    } else if (first === ":") {
      // A string that turns out to be a key was not in the list.
      if (key === "unmarked" && pieces.unmarked.at(-1) === previous) pieces.unmarked.pop();
      key = previous;
      if (key !== "exponent" && key !== "steps") continue;
      // An entry that has lost its end stops where the next one starts.
      const brace = braces.at(-1) ?? offset;
      if (entry && (entry.keys.has(key) || (brace > entry.start && key === "exponent")))
        endEntry(Math.max(brace, entry.start));
      entry ??= { start: brace, depth: braces.length, keys: new Set() };
      entry.keys.add(key);
    } else if (first === '"') {
      previous = value;
      if (key === "unmarked") pieces.unmarked.push(value);
    } else if (key === "version" && /\d/.test(first)) pieces.version = Math.max(pieces.version, Number(value) || 0);
  }
  endEntry(text.length);
  return pieces;
}

/** A config keeps one chain for each request: the shortest, so that the direction of a merge does not matter. */
function withoutRivals(pins: readonly Pin[]): Pick<Salvage, "pins" | "displaced"> {
  const kept = new Map<string, Pin>();
  const chosen = new Map<string, string>();
  const displaced = new Set<string>();
  const byLength = (a: Pin, b: Pin): number =>
    a.chain.steps.length - b.chain.steps.length || (a.steps < b.steps ? -1 : 1);
  for (const pin of pins.toSorted(byLength)) {
    const id = pin.key + pin.steps;
    for (const config of pin.configs.length > 0 ? pin.configs : [""]) {
      if ((chosen.get(pin.key + config) ?? id) !== id) displaced.add(id);
      else {
        chosen.set(pin.key + config, id);
        kept.set(id, { ...pin, configs: [...new Set([...(kept.get(id)?.configs ?? []), config])].filter(Boolean) });
      }
    }
  }
  return { pins: [...kept.values()], displaced: displaced.size };
}
