// What a user can ask for: the same keys in the library, in a config file and, in kebab case, on the command line.
import type { Chain } from "../chain/chain.js";
import type { Numeric } from "../input/expression.js";
import type { CurveParameters } from "../input/user-curve.js";
import type { SearchOptions } from "../search/options.js";

export const BACKENDS = ["auto", "wasm", "bigint", "generic"] as const;
export type Backend = (typeof BACKENDS)[number];

export interface JobOptions extends SearchOptions {
  /** Defaults to "auto": whichever of "wasm" and "bigint" is faster for this job, by a fixed rule. */
  readonly backend?: Backend;
  /** A chain, or the path of a chain file, to use instead of searching. */
  readonly chain?: Chain | string;
  /** The path of a Handlebars template for any language, or "c" or "rust" for a built-in one. */
  readonly template?: string;
}

export interface SecretOption {
  /** Allows a secret into the output, which then gets mode 0600. */
  readonly embedSecret?: boolean;
}

export interface PowJob extends JobOptions, SecretOption {
  readonly job: "pow";
  readonly exponent: Numeric;
  /** Without it, the function takes the modulus as its second argument. */
  readonly modulus?: Numeric;
}

export interface CurveOptions extends JobOptions {
  /** A name such as "p256", the path of a JSON file of parameters, or the parameters themselves. */
  readonly curve: string | CurveParameters;
  /** Whether the chain may subtract. Defaults to true. */
  readonly signed?: boolean;
}

export interface MulJob extends CurveOptions, SecretOption {
  readonly job: "mul";
  readonly scalar: Numeric;
}

export interface CofactorJob extends CurveOptions {
  readonly job: "clear-cofactor" | "subgroup-check";
}

export interface GroupCheckJob extends JobOptions {
  readonly job: "subgroup-check";
  /** A name such as "ffdhe2048", or a safe prime. */
  readonly group: Numeric;
}

export interface FieldJob extends JobOptions {
  readonly job: "invert" | "sqrt" | "legendre";
  /** A prime. */
  readonly modulus: Numeric;
}

export interface RootJob extends JobOptions {
  readonly job: "root";
  readonly degree: Numeric;
  /** A prime. */
  readonly modulus: Numeric;
}

export interface KeyJob extends JobOptions, SecretOption {
  readonly job: "rsa" | "dh";
  /** The path of a key or certificate: PEM, DER or JWK. */
  readonly keyFile: string;
  /** The environment variable that holds an encrypted key's passphrase. Defaults to POWSMITH_PASSPHRASE. */
  readonly passphraseEnv?: string;
}

export type Job = PowJob | FieldJob | RootJob | MulJob | CofactorJob | GroupCheckJob | KeyJob;
