import { readFileSync } from "node:fs";
import type Handlebars from "handlebars";
import { describeNumber, literal } from "../math/notation.js";
import { IS_BUILT, inPackage, requireCommonJs } from "../package.js";

/** Output is code, not HTML, and a name that the data lacks is a mistake. */
export const COMPILE_OPTIONS: CompileOptions = { noEscape: true, strict: true };

/** A file in `templates/`, tied to the type of the view that it lays out. */
export interface Template<View> {
  readonly path: string;
  /** Never set: it only carries the type. */
  readonly view?: (view: View) => void;
}

export type TemplateHelpers = Readonly<Record<string, Handlebars.HelperDelegate>>;

export function readTemplate(path: string): string {
  const text = readFileSync(inPackage(`templates/${path}.hbs`), "utf8").replaceAll("\r\n", "\n");
  // After an `else if`, Handlebars would keep the indentation of the closing tag.
  return text.replace(/^ +(?=\{\{\/if\}\}$)/gm, "");
}

const compiled: Map<string, HandlebarsTemplateDelegate> = new Map();

/** The build compiles the templates. Run from its source, powsmith compiles each one when it needs it. */
function compile(path: string): HandlebarsTemplateDelegate {
  if (!IS_BUILT) return requireCommonJs<typeof Handlebars>("handlebars").compile(readTemplate(path), COMPILE_OPTIONS);
  const specifications = requireCommonJs<Record<string, TemplateSpecification>>("./templates.cjs");
  return requireCommonJs<typeof Handlebars>("handlebars/runtime").template(specifications[path]);
}

/** `{{> lines list}}` writes each line at the tag's own indentation. */
const PARTIALS = { lines: (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join("") } as const;

export function renderTemplate<View>({ path }: Template<View>, view: View, helpers: TemplateHelpers = {}): string {
  const template = compiled.get(path) ?? compile(path);
  compiled.set(path, template);
  return template(view, { helpers: { literal, describe: describeNumber, ...helpers }, partials: PARTIALS }).trim();
}
