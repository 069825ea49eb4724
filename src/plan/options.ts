// Options that several jobs share.
import * as z from "zod";
import type { Chain } from "../chain/chain.js";
import { WASM_FORMS } from "../emit/module.js";
import { InputError } from "../errors.js";
import { CURVE_SHAPES } from "../input/curve-shapes.js";
import { NUMERIC } from "../input/expression.js";
import { SEARCH_OPTION_SCHEMAS } from "../search/options.js";
import type { OptionsOf } from "./definition.js";

const BACKENDS = ["auto", "wasm", "bigint", "generic"] as const;
export type Backend = (typeof BACKENDS)[number];

/** What a file's header must do with an option's value: make it portable, or withhold it. */
export const ROLES: z.core.$ZodRegistry<{ role: "path" | "secret" }> = z.registry();

export function withRole<T extends z.ZodType>(role: "path" | "secret", schema: T): T {
  ROLES.add(schema, { role });
  return schema;
}

export function flag(description: string): z.ZodOptional<z.ZodBoolean> {
  return z.boolean().optional().describe(description);
}

/** An option that is on by default has a second key, "no...", to match its flag. */
export function isSwitchedOn(key: string, on: boolean | undefined, off: boolean | undefined): boolean {
  if (on !== undefined && on === off)
    throw new InputError(`"${key}" is both asked for and ruled out; keep one of its two keys`);
  return on ?? !off;
}

function backend(choices: readonly Backend[]): z.ZodOptional<z.ZodType<Backend>> {
  return z.enum(choices).optional().describe("What supplies the arithmetic. Defaults to auto, the faster one.");
}

const chain = z.union([z.string(), z.looseObject({ steps: z.array(z.unknown()) })]) as z.ZodType as z.ZodType<
  Chain | string
>;

export const BACKEND_OPTIONS = {
  backend: backend(["auto", "wasm", "bigint"]),
  wasm: z
    .enum(WASM_FORMS)
    .optional()
    .describe(
      "Where kernels go: inline (the default), or in .wasm files that the module imports, plainly or with ?module.",
    ),
  wide: flag("Add a second kernel in WebAssembly's wide arithmetic, which is taken where the engine has it."),
  wat: flag("Also write each kernel as commented WebAssembly text, beside the module."),
  fallback: flag("Whether functions run on bigint where WebAssembly cannot. Defaults to true."),
  noFallback: flag("Leave the bigint fallback out. Where WebAssembly cannot run, throw and say why."),
} as const;

/** For jobs that can also run on the caller's own arithmetic. */
export const GENERIC_BACKEND = { backend: backend(BACKENDS) } as const;

/** For jobs that run several chains. */
export const SEARCHING_OPTIONS = { ...BACKEND_OPTIONS, ...SEARCH_OPTION_SCHEMAS } as const;

const GO_KEYWORDS: string = `break case chan const continue default defer else fallthrough for func go goto if import
  interface map package range return select struct switch type var`;
const WORD = z.string().regex(/^[A-Za-z]\w*$/, "expected letters, digits and _, starting with a letter");

/** For jobs that may come down to one chain. */
export const CHAIN_OPTIONS = {
  ...BACKEND_OPTIONS,
  chain: withRole("path", chain.optional().describe("A chain file (JSON or .acc) to use instead of searching.")),
  template: withRole(
    "path",
    z.string().optional().describe("A Handlebars template for another language, or c, go or rust."),
  ),
  prefix: WORD.optional().describe("With a template: what the names of your types start with."),
  package: WORD.refine((word) => !GO_KEYWORDS.split(/\s+/).includes(word), "it is a keyword of Go")
    .optional()
    .describe("With a template: the Go package. Defaults to field."),
  runHooks: flag("With a template: make a run of squarings or doublings one call of your own function."),
  ...SEARCH_OPTION_SCHEMAS,
} as const;

export type ChainOptions = OptionsOf<typeof CHAIN_OPTIONS>;

export const PRIME_OPTIONS = {
  modulus: NUMERIC.describe("A prime, as a number or an expression."),
  ...CHAIN_OPTIONS,
} as const;

export const FP2_OPTIONS = {
  fp2: flag("Work on { c0, c1 } in Fp[u] / (u^2 - N), for an odd prime modulus."),
  nonResidue: NUMERIC.optional().describe("With fp2: N, which must not be a square. Defaults to -1."),
} as const;

export const VARIABLE_TIME = {
  variableTime: flag("The inputs are public, so the function may branch on them."),
} as const;

export const ASSUME_SUBGROUP = {
  assumeSubgroup: flag("The caller promises points of the prime-order subgroup, which allows more endomorphisms."),
} as const;

export const CURVE = z
  .union([z.string(), ...CURVE_SHAPES])
  .describe("A name such as p256, or parameters: as JSON, or the path of a JSON, PEM or DER file.");

export const CURVE_OPTIONS = {
  curve: CURVE,
  signed: flag("Whether the chain may subtract. Defaults to true."),
  ...CHAIN_OPTIONS,
  ...GENERIC_BACKEND,
} as const;

export const EMBED_SECRET = {
  embedSecret: flag("Allow a secret into the output, which then gets mode 0600."),
} as const;

export const KEY_OPTIONS = {
  keyFile: withRole("path", z.string().describe("A key or certificate: PEM, DER or JWK.")),
  kid: z
    .union([z.string(), z.number()])
    .optional()
    .describe("The key to take from a file that holds several: its name or number."),
  passphraseEnv: z
    .string()
    .optional()
    .describe("The environment variable that holds the key's passphrase. Defaults to POWSMITH_PASSPHRASE."),
  ...EMBED_SECRET,
  ...CHAIN_OPTIONS,
} as const;

export type KeyOptions = OptionsOf<typeof KEY_OPTIONS>;
