// The data and helpers that a user's own template gets. Both are public: see docs/templates.md.
import type Handlebars from "handlebars";
import { InputError, messageOf } from "../errors.js";
import { kebabCase } from "../input/names.js";
import { bitLength, range, toHex } from "../math/bits.js";
import { requireCommonJs } from "../package.js";
import { countOperations, type Program, registerCount } from "../program/program.js";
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
}

export const BUILT_IN_TEMPLATES: ReadonlyMap<string, Language> = new Map([
  [
    "c",
    {
      extensions: [".h", ".c", ".inc", ".hpp", ".cpp", ".cc", ".cu", ".cuh"],
      reserved: `auto bool char double element extern float goto inline int long main point register restrict short signed sizeof
      struct typedef union unsigned volatile element_mul element_sqr point_add point_sub point_double point_negate`,
    },
  ],
  [
    "rust",
    {
      extensions: [".rs"],
      reserved: `abstract as async become box crate dyn extern final fn gen impl loop macro match mod move mut override priv pub
      ref self struct trait type unsafe unsized use virtual where`,
    },
  ],
]);

function snakeCase(text: string): string {
  return kebabCase(text).replaceAll("-", "_");
}

/** The built-in templates write names in snake case. */
export function requireNamesFit(names: readonly string[], template: string): void {
  const taken = new Set(BUILT_IN_TEMPLATES.get(template)?.reserved.split(/\s+/));
  for (const name of names.map(snakeCase)) {
    if (taken.has(name) || !/^\w+$/.test(name))
      throw new InputError(`the name "${name}" is taken or not allowed in ${template}; choose another`);
    taken.add(name);
  }
}

const HELPERS: Readonly<Record<string, Handlebars.HelperDelegate>> = {
  eq: (left: unknown, right: unknown) => left === right,
  plus: (left: number, right: number) => left + right,
  range: (from: number, to: number) => range(from, to - 1),
  snakeCase,
  upperCase: (text: string) => text.toUpperCase(),
};

export function functionData({ isCurve, exponent, modulus, program }: BareChain): object {
  const modulusData = modulus === undefined ? null : numberData(modulus);
  return { isCurve, exponent: numberData(exponent), modulus: modulusData, ...programData(program) };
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

export function renderUserTemplate(source: string, data: object): string {
  const engine = requireCommonJs<typeof Handlebars>("handlebars").create();
  // It would print to the console, where a secret must not go.
  engine.unregisterHelper("log");
  engine.registerHelper(HELPERS);
  try {
    return engine.compile(source, COMPILE_OPTIONS)(data);
  } catch (error) {
    const other = /\{\{-?\s*(?:(?:range|if|with)\s+[.$]|\.[A-Z]|end\s*-?\}\})/.test(source)
      ? "Go"
      : /\{%.*%\}/.test(source) && "Jinja";
    if (other)
      throw new InputError(
        `this is a ${other} template; ours are Handlebars, as in {{#each instructions}} ... {{/each}}`,
      );
    const lines = messageOf(error)
      .replace(/ in \[object Object\]| in undefined/, "")
      .replace(/^Cannot read properties of \w+ \(reading '(.*)'\)/, 'the name before ".$1" is not defined')
      .split("\n");
    throw new InputError(lines.length > 1 ? `${lines[0]} ${lines[lines.length - 1]}` : lines[0]);
  }
}
