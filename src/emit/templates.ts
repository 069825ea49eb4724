import { readFileSync } from "node:fs";
import type Handlebars from "handlebars";
import { requireCommonJs } from "../common-js.js";
import { describeNumber, literal } from "./numbers.js";

/** Output is code, not HTML, and a name that the data lacks is a mistake. */
export const COMPILE_OPTIONS: CompileOptions = { noEscape: true, strict: true };

export function readTemplate(name: string): string {
  return readFileSync(new URL(`../../templates/${name}.hbs`, import.meta.url), "utf8").replaceAll("\r\n", "\n");
}

/**
 * Renders a built-in template, which the build has compiled. It calls `use` for each piece of run-time support that it
 * refers to.
 */
export function renderTemplate(name: string, data: object, use?: (support: string) => string): string {
  const specifications = requireCommonJs<Record<string, TemplateSpecification>>("./templates.cjs");
  const template = requireCommonJs<typeof Handlebars>("handlebars/runtime").template(specifications[name]);
  return template(data, { helpers: { literal, describe: describeNumber, ...(use && { use }) } }).trim();
}
