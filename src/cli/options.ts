// Flags, from the schemas of the options that they set.
import type { Options } from "yargs";
import * as z from "zod";
import { kebabCase } from "../input/letter-case.js";
import type { Shape } from "../plan/definition.js";
import { CHAIN_OPTIONS } from "../plan/options.js";
import { SEARCH_OPTION_SCHEMAS } from "../search/options.js";

type OptionSet = Readonly<Record<string, Options>>;

export function text(describe: string): Options {
  return { type: "string", describe };
}

export function flag(describe: string): Options {
  return { type: "boolean", describe };
}

/** The heading of a command's own options, which help shows first. */
export const OWN: string = "Options:";

export const WORKERS: Options = {
  type: "number",
  describe: "The most search threads. Defaults to the cores, up to 4.",
};

export const FORCE: Options = flag("Replace files that powsmith did not write.");

export function flagsOf(shape: Shape): OptionSet {
  const flags = Object.entries(shape).map(([key, schema]) => {
    const isSearch = key === "chain" || key in SEARCH_OPTION_SCHEMAS;
    const isOfOutput = key in CHAIN_OPTIONS;
    const hidden = `no${key[0].toUpperCase()}${key.slice(1)}` in shape;
    return [kebabCase(key), { ...flagOf(schema), hidden, group: isSearch ? "Search:" : isOfOutput ? "Output:" : OWN }];
  });
  return Object.fromEntries(flags);
}

/** Integers that may be long are strings here, as the parser would round them to floats. */
function flagOf(schema: z.ZodType): Options {
  const inner = schema instanceof z.ZodOptional ? (schema.unwrap() as z.ZodType) : schema;
  const describe = schema.description ?? inner.description ?? "";
  if (inner instanceof z.ZodBoolean) return flag(describe);
  if (inner instanceof z.ZodNumber) return { type: "number", describe };
  return text(inner instanceof z.ZodEnum ? `${describe} One of: ${inner.options.join(", ")}.` : describe);
}
