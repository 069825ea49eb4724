// The data and helpers that a user's own template gets. Both are public: see docs/templates.md.

import { createHash } from "node:crypto";
import type Handlebars from "handlebars";
import { type Chain, isSigned } from "../chain/chain.js";
import { InputError } from "../errors.js";
import { kebabCase } from "../input/letter-case.js";
import { bitLength, range, toHex } from "../math/bits.js";
import { requireCommonJs } from "../package.js";
import { countOperations, type Program, registerCount } from "../program/program.js";
import { chainToAcc } from "./chain-acc.js";
import { describeMistake, parseStrictly, withLines } from "./strict-names.js";
import { COMPILE_OPTIONS } from "./templates.js";

/** All that a template for another language gets of a job: x^e, or [k]P. */
export interface BareChain {
  readonly isCurve: boolean;
  readonly exponent: bigint;
  readonly modulus: bigint | undefined;
  readonly program: Program;
}

interface Language {
  readonly extensions: readonly string[];
  /** The names that it keeps, beyond those that JavaScript does. */
  readonly reserved: string;
  /** How it writes a name. */
  spell(name: string): string;
}

export const BUILT_IN_TEMPLATES: ReadonlyMap<string, Language> = new Map([
  [
    "c",
    {
      extensions: [".h", ".c", ".inc", ".hpp", ".cpp", ".cc", ".cu", ".cuh"],
      reserved: `auto bool char double element extern float goto inline int long main point register restrict short signed sizeof
      struct typedef union unsigned volatile element_mul element_sqr point_add point_sub point_double point_negate`,
      spell: snakeCase,
    },
  ],
  [
    "rust",
    {
      extensions: [".rs"],
      reserved: `abstract as async become box crate dyn extern final fn gen impl loop macro match mod move mut override priv pub
      ref self struct trait type unsafe unsized use virtual where`,
      spell: snakeCase,
    },
  ],
  [
    "go",
    {
      extensions: [".go"],
      reserved: "Element Point _ chan defer fallthrough func go goto init main map range select struct type",
      spell: (name: string): string => name,
    },
  ],
]);

function snakeCase(text: string): string {
  return kebabCase(text).replaceAll("-", "_");
}

export function requireNamesFit(names: readonly string[], template: string): void {
  const { reserved, spell } = BUILT_IN_TEMPLATES.get(template) as Language;
  const taken = new Set(reserved.split(/\s+/));
  const clash = names.find((name, index) => names.map(spell).indexOf(spell(name)) < index);
  if (clash) throw new InputError(`two functions would be named "${spell(clash)}" in ${template}; rename "${clash}"`);
  for (const name of names.map(spell)) {
    if (taken.has(name) || !/^\w+$/.test(name))
      throw new InputError(`the name "${name}" is taken or not allowed in ${template}; choose another`);
  }
}

const HELPERS: Readonly<Record<string, Handlebars.HelperDelegate>> = {
  eq: (left: unknown, right: unknown) => left === right,
  plus: (left: number, right: number) => left + right,
  range: (from: number, to: number) => range(from, to - 1),
  lines: (text: string) => text.trimEnd().split("\n"),
  snakeCase,
  upperCase: (text: string) => text.toUpperCase(),
};

export function functionData({ isCurve, exponent, modulus, program }: BareChain, chain: Chain | undefined): object {
  const modulusData = modulus === undefined ? null : numberData(modulus);
  const acc = chain && !isSigned(chain) ? chainToAcc(chain) : null;
  return { isCurve, exponent: numberData(exponent), modulus: modulusData, acc, ...programData(program) };
}

/** It differs for files that differ, so that a clash of names is an error and never hides a function. */
export function guardFor(data: object): string {
  return `POWSMITH_${createHash("sha256").update(JSON.stringify(data)).digest("hex").slice(0, 12).toUpperCase()}_H`;
}

function numberData(value: bigint): object {
  return { decimal: String(value), hex: toHex(value), bits: bitLength(value) };
}

function programData(program: Program): object {
  const { double, add, sub } = countOperations(program);
  return {
    instructions: program.instructions,
    registers: registerCount(program),
    result: program.result,
    doublings: double,
    additions: add + sub,
  };
}

/** An instruction has one of these or neither, so a template may well test for them. */
const OPTIONAL_NAMES: readonly string[] = ["b", "times"];

export function renderUserTemplate(source: string, data: object, warn: (message: string) => void): string {
  const warnings = new Set<string>();
  const onMissing = (name: string, line: number): void => {
    if (!OPTIONAL_NAMES.includes(name))
      warnings.add(`line ${line}: "${name}" is not defined here, so it counts as empty`);
  };
  const engine = requireCommonJs<typeof Handlebars>("handlebars").create();
  // It would print to the console, where a secret must not go.
  engine.unregisterHelper("log");
  engine.registerHelper(withLines({ ...engine.helpers, ...HELPERS }, onMissing));
  try {
    const text = engine.compile(parseStrictly(engine, source), COMPILE_OPTIONS)(data);
    for (const warning of warnings) warn(warning);
    return text;
  } catch (error) {
    const other = /\{\{-?\s*(?:(?:range|if|with)\s+[.$]|\.[A-Z]|end\s*-?\}\})/.test(source)
      ? "Go"
      : /\{%.{0,200}%\}/.test(source) && "Jinja";
    if (other)
      throw new InputError(
        `this is a ${other} template; ours are Handlebars, as in {{#each instructions}} ... {{/each}}`,
      );
    throw new InputError(describeMistake(error));
  }
}
