// powsmith.lock.json pins each public chain, so that neither time nor a new release changes the generated code.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { type Chain, chainFromSteps, isSigned, requireExponent } from "../chain/chain.js";
import { stepsFromCompact, stepsToCompact } from "../chain/compact.js";
import { InputError, messageOf, within } from "../errors.js";
import { parseJson } from "../input/json.js";
import { decodeText } from "../input/text.js";
import { validate } from "../input/validate.js";
import { MAX_BITS, MAX_LOCK_BYTES } from "../limits.js";
import { toHex } from "../math/bits.js";
import { SEARCH_OPTION_SCHEMAS, type SearchOptions, searchOptionsOf } from "../search/options.js";
import type { Request } from "../search/together.js";
import { readLimited, shownPath } from "./host.js";
import type { OutputFile } from "./write.js";

const VERSION: number = 1;

/** What a chain was asked for with. Only the user's own options count, so a change of defaults moves nothing. */
interface Entry {
  readonly exponent: string;
  readonly partner?: string;
  readonly signed: boolean;
  readonly options: SearchOptions;
}

const hex = z
  .string()
  .max(2 + MAX_BITS / 4)
  .regex(/^0x[\da-f]+$/, "expected a hex number");

const LOCK_SCHEMA = z.strictObject({
  version: z.literal(VERSION),
  unmarked: z.array(z.string()).optional(),
  chains: z.array(
    z.strictObject({
      exponent: hex,
      partner: hex.optional(),
      signed: z.boolean(),
      options: z.strictObject(SEARCH_OPTION_SCHEMAS),
      steps: z.string(),
    }),
  ),
});

export class Lock {
  readonly path: string;
  /** The outputs whose template leaves out the header that shows powsmith wrote them. */
  unmarked: readonly string[] = [];
  /** By the JSON of their request. */
  private readonly chains: Map<string, Chain> = new Map();
  private readonly used: Set<string> = new Set();
  private asRead: string | undefined;

  /** With `update`, chains are dropped and damage is passed over. A newer format is refused all the same. */
  constructor(directory: string, update: boolean = false) {
    this.path = join(directory, "powsmith.lock.json");
    if (!existsSync(this.path)) return;
    const shown = shownPath(this.path);
    const text = decodeText(readLimited(this.path, shown, MAX_LOCK_BYTES));
    let version: unknown;
    try {
      const data = parseJson(text);
      version = (data as { version?: unknown } | null)?.version;
      this.load(data);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (typeof version === "number" && version > VERSION) {
        throw new InputError(
          `${shown} has format version ${version}, from a newer powsmith; this one reads up to ${VERSION}, so upgrade it`,
        );
      }
      if (!update)
        throw new InputError(
          `${shown} is damaged: ${messageOf(error)}\nRestore it, or search anew with: powsmith generate --update`,
        );
    }
    if (update) this.chains.clear();
  }

  chainFor(request: Request): Chain | undefined {
    const key = keyOf(entryOf(request));
    if (this.chains.has(key)) this.used.add(key);
    return this.chains.get(key);
  }

  /** Requests that differ only in a default share an entry, and the first of them fills it. */
  pin(request: Request, chain: Chain): void {
    if (!this.chainFor(request)) this.chains.set(keyOf(entryOf(request)), chain);
  }

  /** Nothing, where the file needs no change. A build of part of a config must keep "all". */
  toFiles(keep: "used" | "all"): OutputFile[] {
    const keys = [...(keep === "used" ? this.used : this.chains.keys())].sort();
    if (keys.length + this.unmarked.length === 0 && !existsSync(this.path)) return [];
    const chains = keys.map((key) => ({
      ...JSON.parse(key),
      steps: stepsToCompact((this.chains.get(key) as Chain).steps),
    }));
    const unmarked = this.unmarked.length > 0 ? this.unmarked.toSorted() : undefined;
    const file = {
      path: this.path,
      text: `${JSON.stringify({ version: VERSION, unmarked, chains }, null, 2)}\n`,
      secret: false,
    };
    // A formatter may have been over the file, which is no reason to call it stale.
    return JSON.stringify(JSON.parse(file.text)) === this.asRead ? [] : [file];
  }

  private load(data: unknown): void {
    const { chains, unmarked = [] } = validate(LOCK_SCHEMA, data);
    this.unmarked = unmarked;
    for (const [index, { steps, ...request }] of chains.entries()) {
      within(`chains[${index}]`, () => {
        const chain = requireExponent(chainFromSteps(stepsFromCompact(steps), "locked"), BigInt(request.exponent));
        if (isSigned(chain) && !request.signed) throw new InputError("an unsigned chain subtracts");
        this.chains.set(keyOf(request), chain);
      });
    }
    this.asRead = JSON.stringify(data);
  }
}

function entryOf({ problem: { exponent, partners, signed }, options }: Request): Entry {
  return { exponent: toHex(exponent), partner: partners && toHex(partners[0]), signed, options };
}

function keyOf({ exponent, partner, signed, options }: Entry): string {
  return JSON.stringify({ exponent, partner, signed, options: searchOptionsOf(options) });
}
