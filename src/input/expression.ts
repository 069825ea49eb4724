// Where every number that a user gives is read.

import * as z from "zod";
import { InputError, messageOf, within } from "../errors.js";
import { mod } from "../math/modular.js";
import { describeNumber } from "../math/notation.js";
import { type Host, readIfThere } from "./host.js";
import { groupIn, parametersIn } from "./keys/parameters.js";
import { Evaluator, type Surroundings } from "./numbers/evaluate.js";
import { formsIn, proseBesideDigits } from "./numbers/file.js";
import { ExpressionParser } from "./numbers/syntax.js";
import { shortenNumber } from "./quoting.js";
import { requireBits } from "./size.js";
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
  /** The number is a residue, so / divides modulo `modulus`. */
  readonly isResidue?: boolean;
}

/** Reads a number that must fit the limit on exponents and moduli. `role` names it in errors and warnings. */
export function readNumber(role: string, input: Numeric, scope: Scope = {}): bigint {
  const { host, modulus, secret = false } = scope;
  const warn = (message: string): void => host?.warn(`${role}: ${message}`);
  // An expression may name one file thousands of times.
  const files = new Map<string, bigint>();
  const readFile = (path: string): bigint => {
    const known = files.get(path);
    if (known !== undefined) return known;
    if (!host) return refuseFile();
    // The name of a missing file would go into the error.
    if (secret && /^(?:0x)?[\da-f]{16,}$/i.test(path) && !readIfThere(path, host))
      throw new InputError("there is no such file; @ goes before a file's name, and not before a number");
    const bytes = host.readFile(path);
    const value = within(
      path,
      () =>
        primeOfParameters(bytes, role) ?? evaluateFile(decodeText(bytes), { ...surroundings, readFile: refuseFile }),
    );
    files.set(path, value);
    return value;
  };
  const surroundings: Surroundings = { modulus, secret, readFile, warn, field: scope.isResidue ? modulus : undefined };
  const value = within(role, () => evaluate(input, surroundings));
  requireBits(`${role}: the value`, value);
  return value;
}

/** A coefficient, a coordinate or a base, in [0, modulus). */
export function readResidue(role: string, input: Numeric, scope: Scope & { readonly modulus: bigint }): bigint {
  return mod(readNumber(role, input, { ...scope, isResidue: true }), scope.modulus);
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
  if (isLonePath(input)) return surroundings.readFile(input.slice(1));
  // A line that was pasted from a program is read as it would be from a file.
  const isDeclaration = /=|;\s*$/.test(input) && !input.includes("@");
  return isDeclaration
    ? evaluateForms(formsIn(input), surroundings)
    : evaluateText(input.replace(/;\s*$/, ""), surroundings);
}

/** A group's parameters stand for its prime, where a modulus is asked for. */
function primeOfParameters(bytes: Uint8Array, role: string): bigint | undefined {
  const text = decodeText(bytes);
  const isOtherPem = text.includes("-----BEGIN ") && !/(?:DH|DSA) PARAMETERS-----/.test(text);
  if (isOtherPem)
    throw new InputError(
      "it is a PEM file, and no number; give a key to rsa or dh, and a curve's parameters as `curve`",
    );
  const der = parametersIn(bytes, "DH");
  if (!der) return undefined;
  const group = ["modulus", "p"].includes(role) ? groupIn(der) : undefined;
  if (!group)
    throw new InputError(
      "it holds parameters or a key, and no number; a group's parameters serve as `modulus` or `group`",
    );
  return group.p;
}

function evaluateFile(text: string, surroundings: Surroundings): bigint {
  try {
    return evaluateForms(formsIn(text), surroundings);
  } catch (error) {
    const line = error instanceof InputError ? proseBesideDigits(text) : undefined;
    if (line === undefined) throw error;
    throw new InputError(`line ${line} is text beside a block of digits; remove it, or put # before it`);
  }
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
  const shown = (value: bigint): string => (secret ? "another value" : shortenNumber(describeNumber(value)));
  const advice = `Go binds a shift tighter, and reads ${inGo === undefined ? "no number" : shown(inGo)}; add parentheses`;
  let value: bigint;
  try {
    value = new Evaluator(parser.tokens, surroundings).wholeOf(expression);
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
    return new Evaluator(parser.tokens, { ...surroundings, warn: () => {} }).wholeOf(parser.parse());
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
