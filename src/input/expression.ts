// Where every number that a user gives is read.
import * as z from "zod";
import { InputError, messageOf, within } from "../errors.js";
import { MAX_BITS } from "../limits.js";
import { abs } from "../math/bits.js";
import { describeNumber } from "../math/notation.js";
import type { Host } from "./host.js";
import { Evaluator, type Surroundings } from "./numbers/evaluate.js";
import { formsIn } from "./numbers/file.js";
import { ExpressionParser } from "./numbers/syntax.js";
import { decodeText, describePosition } from "./text.js";

/** An integer, or an expression such as "2^255 - 19". */
export type Numeric = bigint | number | string;

export const NUMERIC: z.ZodType<Numeric> = z.union([
  z.string(),
  z.bigint(),
  z.number().refine(Number.isSafeInteger, "this number is not an exact integer; write it as a string"),
]);

export interface Scope {
  readonly host?: Host;
  /** The value of `p`. */
  readonly modulus?: bigint;
  readonly secret?: boolean;
}

/** Reads a number that must fit the limit on exponents and moduli. `role` names it in errors and warnings. */
export function readNumber(role: string, input: Numeric, scope: Scope = {}): bigint {
  const { host, modulus, secret = false } = scope;
  const warn = (message: string): void => host?.warn(`${role}: ${message}`);
  const readFile = (path: string): bigint => {
    if (!host) return refuseFile();
    const text = decodeText(host.readFile(path));
    return within(path, () => evaluateForms(formsIn(text), { ...surroundings, readFile: refuseFile }));
  };
  const surroundings: Surroundings = { modulus, secret, readFile, warn };
  const value = within(role, () => evaluate(input, surroundings));
  if (BigInt.asUintN(MAX_BITS, abs(value)) !== abs(value)) {
    throw new InputError(`${role}: the value has more than ${MAX_BITS} bits, which is the limit`);
  }
  return value;
}

function refuseFile(): never {
  throw new InputError("@file cannot be used here; write the number itself");
}

function evaluate(input: Numeric, surroundings: Surroundings): bigint {
  if (typeof input === "bigint") return input;
  if (typeof input === "number") {
    if (Number.isSafeInteger(input)) return BigInt(input);
    throw new InputError("this number is not an exact integer; write it as a string");
  }
  if (typeof input !== "string") throw new InputError("expected a bigint or a string");
  return isLonePath(input) ? surroundings.readFile(input.slice(1)) : evaluateText(input, surroundings);
}

/** Whether the text is one @path and no expression. Such a path may hold spaces and brackets without quotes. */
export function isLonePath(text: string): boolean {
  return /^@[^"]/.test(text) && !/\s(?:[-+*/^<>%\u2212]|mod\s)/.test(text);
}

function evaluateForms(forms: readonly string[], surroundings: Surroundings): bigint {
  const [value, ...others] = forms.map((form) => evaluateText(form, surroundings));
  if (others.some((other) => other !== value))
    throw new InputError("it gives the number in several forms, and they do not agree; keep the right one");
  return value;
}

/** A shift binds as in C, which is released. Where Go would read the text otherwise, the user hears of both readings. */
function evaluateText(text: string, surroundings: Surroundings): bigint {
  const { secret, warn } = surroundings;
  const parser = new ExpressionParser(text, secret);
  const expression = parser.parse();
  const inGo = /<<|>>/.test(text) ? readAsGo(text, surroundings) : undefined;
  const shown = (value: bigint): string => (secret ? "another value" : describeNumber(value));
  const advice = `Go binds a shift tighter, and reads ${inGo === undefined ? "no number" : shown(inGo)}; add parentheses`;
  let value: bigint;
  try {
    value = new Evaluator(parser.tokens, surroundings).valueOf(expression);
  } catch (error) {
    throw parser.mixedShift && error instanceof InputError ? new InputError(`${messageOf(error)}. ${advice}`) : error;
  }
  if (parser.mixedShift || (inGo !== undefined && inGo !== value)) {
    const place = describePosition(text, parser.mixedShift?.offset ?? text.search(/<<|>>/));
    warn(
      `the shift at ${place} is taken last, as in C and Python${secret ? "" : `, which gives ${shown(value)}`}. ${advice}`,
    );
  }
  return value;
}

function readAsGo(text: string, surroundings: Surroundings): bigint | undefined {
  try {
    const parser = new ExpressionParser(text, surroundings.secret, true);
    return new Evaluator(parser.tokens, { ...surroundings, warn: () => {} }).valueOf(parser.parse());
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
