import { readFileSync } from "node:fs";
import type Handlebars from "handlebars";
import { requireCommonJs } from "../common-js.js";
import { describeNumber, literal } from "./numbers.js";

/** Output is code, not HTML, and a name that the data lacks is a mistake. */
export const COMPILE_OPTIONS: CompileOptions = { noEscape: true, strict: true };

export function createEngine(): typeof Handlebars {
  return requireCommonJs<typeof Handlebars>("handlebars").create();
}

const engine: typeof Handlebars = createEngine();
engine.registerHelper({ literal, describe: describeNumber });

const compiled: Map<string, Handlebars.TemplateDelegate> = new Map();

export function readTemplate(name: string): string {
  return readFileSync(new URL(`../../templates/${name}.hbs`, import.meta.url), "utf8").replaceAll("\r\n", "\n");
}

/** Renders a built-in template. It calls `use` for each piece of run-time support that it refers to. */
export function renderTemplate(name: string, data: object, use?: (support: string) => string): string {
  const template = compiled.get(name) ?? engine.compile(readTemplate(name), COMPILE_OPTIONS);
  compiled.set(name, template);
  return template(data, { helpers: use && { use } }).trim();
}
