// Options that several commands share. Integers are strings here: yargs would round a long one to a float.
import type { Options } from "yargs";
import { EFFORTS, METHOD_NAMES } from "../search/method.js";

type OptionSet = Readonly<Record<string, Options>>;

export function text(describe: string): Options {
  return { type: "string", describe };
}

export function flag(describe: string): Options {
  return { type: "boolean", describe };
}

function number(describe: string): Options {
  return { type: "number", describe };
}

function grouped(group: string, options: OptionSet): OptionSet {
  return Object.fromEntries(Object.entries(options).map(([name, option]) => [name, { ...option, group }]));
}

export const WORKERS: Options = number("Most search threads; the result is the same");

export const SEARCH_OPTIONS: OptionSet = grouped("Search:", {
  method: text(METHOD_NAMES.join(", ")),
  effort: text(EFFORTS.join(", ")),
  "square-cost": number("Cost of a doubling, with an addition at 1"),
  window: number("Window length for window, cwm and cwm-asa"),
  gap: number("Gap length for cwm and cwm-asa"),
  branch: number("Branch base for sptm"),
  chain: text("Use this chain (JSON or .acc) instead of searching"),
  workers: WORKERS,
});

export const FORCE: Options = flag("Replace files that powsmith did not write");

export const OUTPUT_OPTIONS: OptionSet = grouped("Output:", {
  backend: text("auto, wasm, bigint, generic"),
  name: text("The function's name"),
  out: { ...text("File to write: .ts, or .js, .mjs, .cjs with declarations"), alias: "o" },
  template: text("A Handlebars template for another language, or c or rust"),
  force: FORCE,
});

export const EMBED_SECRET: OptionSet = { "embed-secret": flag("Allow a secret into the output, with mode 0600") };

export const CURVE_OPTIONS: OptionSet = {
  curve: text("A name such as p256, or parameters as JSON or in a .json file"),
  signed: flag("Allow subtractions (the default); --no-signed forbids them"),
};

export const PRIME_MODULUS: OptionSet = { modulus: text("A prime, as a number or an expression") };

export const KEY_OPTIONS: OptionSet = {
  "passphrase-env": text("The variable with the key's passphrase (POWSMITH_PASSPHRASE)"),
  ...EMBED_SECRET,
};
