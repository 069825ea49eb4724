import type { z } from "zod";
import { InputError } from "../errors.js";
import { quote, shorten } from "./quoting.js";
import { suggestOrList } from "./spelling.js";

interface Problem {
  readonly path: PropertyKey[];
  readonly message: string;
}

const PARSING = { error: explain, jitless: true } as const;
const SHORT_LIST: number = 1000;

/** Parses with a schema, and reports the first problem by its key. Values are never quoted: one may be a secret. */
export function validate<T>(schema: z.ZodType<T>, value: unknown): T {
  const start = withShortLists(value);
  if (start) parse(schema, start);
  try {
    return parse(schema, value);
  } catch (error) {
    // zod passes its list of problems as arguments, and the stack holds only so many.
    throw error instanceof RangeError ? new InputError("too many of its entries are not valid to list them") : error;
  }
}

/** zod lists every problem, which is slow for a million bad entries. The start of a long list most often shows one. */
function withShortLists(value: unknown): object | undefined {
  const lists = Object.entries(value?.constructor === Object ? value : {}).flatMap(([key, member]) =>
    Array.isArray(member) && member.length > SHORT_LIST ? [[key, member.slice(0, SHORT_LIST)]] : [],
  );
  return lists.length > 0 ? { ...(value as object), ...Object.fromEntries(lists) } : undefined;
}

function parse<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value, PARSING);
  if (result.success) return result.data;
  const { path, message } = causeOf(result.error);
  throw new InputError(path.length === 0 ? message : `${formatPath(path)}: ${message}`);
}

/** For a schema that picks another by the value, and passes on its complaint. */
export function problemIn(schema: z.ZodType, value: unknown): Problem | undefined {
  const { error } = schema.safeParse(value, PARSING);
  return error && causeOf(error);
}

/** A misspelt key also shows as a missing one, and the misspelling is the cause. */
function causeOf({ issues }: z.ZodError): Problem {
  const { path, message } = innermost(issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0]);
  return { path, message };
}

/** Where one member of a union has the value's type, its complaint says more than the union's. */
function innermost(issue: z.core.$ZodIssue): Problem {
  if (issue.code !== "invalid_union") return issue;
  const fitting = issue.errors.filter((issues) =>
    issues.some(({ code, path }) => code !== "invalid_type" || path.length > 0),
  );
  const [complaints = []] = fitting;
  const inner = complaints.find(({ code }) => code === "unrecognized_keys") ?? complaints[0];
  return inner ? { path: [...issue.path, ...inner.path], message: inner.message } : issue;
}

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "unrecognized_keys": {
      const known = Object.keys((issue.inst as z.ZodObject).shape);
      return `unknown key ${quote(issue.keys[0])}; ${suggestOrList(issue.keys[0], known)}`;
    }
    case "invalid_value":
      if (issue.input === "generic" && issue.values.includes("wasm"))
        return `this job has no generic form; choose from ${issue.values.join(", ")}`;
      return `not a known value; ${suggestOrList(textOf(issue.input), issue.values.map(String))}`;
    case "invalid_type":
      return issue.input === undefined
        ? "this is required"
        : `expected ${issue.expected === "record" ? "object" : issue.expected}`;
    case "invalid_union":
      return issue.input === undefined ? "this is required" : explainDiscriminator(issue);
    default:
      return undefined;
  }
}

function explainDiscriminator(issue: z.core.$ZodRawIssue<z.core.$ZodIssueInvalidUnion>): string {
  const key = issue.discriminator;
  if (key === undefined) return "this has the wrong type";
  const known = [...((issue.inst as z.ZodType)._zod.propValues?.[key] ?? [])].map(String);
  const given = (issue.input as Record<string, unknown>)[key];
  return `${given === undefined ? "this is required" : "not a known value"}; ${suggestOrList(textOf(given), known)}`;
}

/** `String` would throw for an object such as {"toString": 1}. */
function textOf(value: unknown): string {
  return typeof value === "string" ? value : "";
}

export function formatPath(path: readonly PropertyKey[]): string {
  const parts = path
    .map((key) => (typeof key === "number" ? key : shorten(String(key), 200)))
    .map((key) => (/^[a-z_$][\w$]*$/i.test(String(key)) ? `.${key}` : `[${JSON.stringify(key)}]`));
  return parts.join("").replace(/^\./, "");
}
