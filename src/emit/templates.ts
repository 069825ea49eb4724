import { readFileSync } from "node:fs";
import type Handlebars from "handlebars";
import { CheckError } from "../errors.js";
import { Equations } from "../formula/equations.js";
import type { Field } from "../formula/field.js";
import { describeNumber, literal } from "../math/notation.js";
import { IS_BUILT, inPackage, requireCommonJs } from "../package.js";
import { describeMistake, parseStrictly, type TemplateHelpers, withLines } from "./strict-names.js";

/** Output is code, not HTML, and a name that the data lacks is a mistake. */
export const COMPILE_OPTIONS: CompileOptions = { noEscape: true, strict: true };

export function readTemplate(path: string): string {
  const text = readFileSync(inPackage(`templates/${path}.hbs`), "utf8").replaceAll("\r\n", "\n");
  return (
    text
      // A line that ends in a backslash goes on. Its breaks move into a comment, so that errors name the right line.
      .replace(/^( *)((?:.*\\\n)+.*)/gm, (_, indent: string, line: string) => {
        const pieces = line.split(/\\\n */);
        return `${indent}{{!${"\n".repeat(pieces.length - 1)}}}${pieces.join("")}`;
      })
      // After an `else if`, Handlebars would keep the indentation of the closing tag.
      .replace(/^ +(?=\{\{\/if\}\}$)/gm, "")
  );
}

/** By its path where the build has compiled it, and otherwise by its text, which may change while tests run. */
const compiled: Map<string, HandlebarsTemplateDelegate> = new Map();

function load(path: string): HandlebarsTemplateDelegate {
  const key = IS_BUILT ? path : readTemplate(path);
  if (!compiled.has(key)) compiled.set(key, IS_BUILT ? loadCompiled(path) : compile(key));
  return compiled.get(key) as HandlebarsTemplateDelegate;
}

function loadCompiled(path: string): HandlebarsTemplateDelegate {
  const specifications = requireCommonJs<Record<string, TemplateSpecification>>("./templates.cjs");
  if (!specifications[path]) throw new CheckError(`the build has no templates/${path}.hbs`);
  return requireCommonJs<typeof Handlebars>("handlebars/runtime").template(specifications[path]);
}

function compile(text: string): HandlebarsTemplateDelegate {
  const engine = requireCommonJs<typeof Handlebars>("handlebars");
  return engine.compile(parseStrictly(engine, text), COMPILE_OPTIONS);
}

/** For a template that is named now and rendered later, so that a misspelt name is blamed on the one that gave it. */
export function requireTemplate(path: string): void {
  load(path);
}

/** `{{> lines list}}` writes each line at the tag's own indentation. The others do so in a comment. */
const PARTIALS = { lines: linesAfter(""), comment: linesAfter("* "), list: linesAfter("* - ") } as const;

function linesAfter(prefix: string): (lines: readonly string[]) => string {
  return (lines) => lines.map((line) => `${prefix}${line}\n`).join("");
}

/** `{{compute "2 * length + 1"}}` works out an expression in the view's numbers. */
function compute(this: Record<string, number>, expression: string): number {
  return new Equations(NUMBERS, this).values(expression)[0];
}

const NUMBERS: Field<number> = {
  constant: ([value]) => Number(value),
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  sqr: (a) => a * a,
  label: (a) => a,
  maps: {},
};

/** `{{scaled degree "i"}}` leaves out a factor of 1. */
function scaled(factor: number, code: string): string {
  return factor === 1 ? code : `${factor} * ${code}`;
}

export function renderTemplate<View>(path: string, view: View, helpers: TemplateHelpers = {}): string {
  const options = {
    helpers: withLines({ literal, describe: describeNumber, compute, scaled, ...helpers }),
    partials: PARTIALS,
  };
  try {
    return load(path)(view, options).trim();
  } catch (error) {
    throw new CheckError(`templates/${path}.hbs, ${describeMistake(error)}`);
  }
}
