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
import type { Problem } from "../search/method.js";
import { SEARCH_OPTION_SCHEMAS, type SearchOptions, searchOptionsOf } from "../search/options.js";
import { readLimited, shownPath } from "./host.js";
import type { OutputFile } from "./write.js";

const VERSION: number = 1;

/** What a chain was asked for with. Only the user's own options count, so a change of defaults moves nothing. */
interface Request {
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

  /** The pinned chain, or else the one that `search` finds, which is then pinned. */
  async chainFor(
    { exponent, partner, signed }: Problem,
    options: SearchOptions,
    search: () => Promise<Chain>,
  ): Promise<Chain> {
    const key = keyOf({
      exponent: toHex(exponent),
      partner: partner === undefined ? undefined : toHex(partner),
      signed,
      options,
    });
    if (!this.chains.has(key)) this.chains.set(key, await search());
    this.used.add(key);
    return this.chains.get(key) as Chain;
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

function keyOf({ exponent, partner, signed, options }: Request): string {
  return JSON.stringify({ exponent, partner, signed, options: searchOptionsOf(options) });
}
