// Integer expressions. From loosest to tightest: <<, then + and -, * and /, a sign, and ^ or ** (to the right).
import { z } from "zod";
import { InputError, within } from "../errors.js";
import { MAX_BITS, MAX_INTERMEDIATE_BITS } from "../limits.js";
import { abs, bitLength } from "../math/bits.js";
import { lookUpConstant } from "./constants.js";
import type { Host } from "./host.js";
import { joinDigitBlock } from "./number-file.js";
import { decodeText } from "./text.js";
import { type Syntax, type Token, Tokens } from "./tokens.js";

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

const SYNTAX: Syntax = {
  space: /[\s\u200B]*/y,
  token:
    /@"[^"]*"|@[^\s)}]*|\d\w*|(?:p-\d{3}|bls12-38\d(?:-g\d)?|bn254-g\d)\.\w+|[a-z_]\w*(?:\.\w+)?|\*\*|<<|[⁰¹²³⁴-⁹]+|./isuy,
  mostTokens: 10_000,
};

const MINUS: readonly string[] = ["-", "\u2212", "\u2013", "\u2010", "\u2011"];
const TIMES: readonly string[] = ["*", "\u00D7", "\u00B7", "\u22C5"];
const CLOSERS: ReadonlyMap<string, string> = new Map([
  ["(", ")"],
  ["{", "}"],
]);

/** Reads a number that must fit the limit on exponents and moduli. `role` names it in errors. */
export function readNumber(role: string, input: Numeric, scope: Scope = {}): bigint {
  const value = within(role, () => evaluate(input, scope));
  if (BigInt.asUintN(MAX_BITS, abs(value)) !== abs(value)) {
    throw new InputError(`${role}: the value has more than ${MAX_BITS} bits, which is the limit`);
  }
  return value;
}

function evaluate(input: Numeric, scope: Scope): bigint {
  if (typeof input === "bigint") return input;
  if (typeof input === "number") {
    if (Number.isSafeInteger(input)) return BigInt(input);
    throw new InputError("this number is not an exact integer; write it as a string");
  }
  if (typeof input !== "string") throw new InputError("expected a bigint or a string");
  if (isLonePath(input)) return evaluateFile(input.slice(1), scope);
  return new Parser(input, scope).parse();
}

/** Whether the text is one @path and no expression. Such a path may hold spaces and brackets without quotes. */
export function isLonePath(text: string): boolean {
  return /^@[^"]/.test(text) && !/\s[-+*/^<\u2212]/.test(text);
}

function evaluateFile(path: string, scope: Scope): bigint {
  if (!scope.host) throw new InputError("@file cannot be used here; write the number itself");
  const text = decodeText(scope.host.readFile(path));
  return within(path, () => new Parser(joinDigitBlock(text), { ...scope, host: undefined }).parse());
}

class Parser {
  private readonly tokens: Tokens;
  private readonly scope: Scope;

  constructor(text: string, scope: Scope) {
    this.tokens = new Tokens(text, SYNTAX, scope.secret);
    this.scope = scope;
  }

  parse(): bigint {
    const value = this.shifts();
    this.tokens.expect("", "an operator");
    return value;
  }

  private shifts(): bigint {
    let value = this.sum();
    for (let operator = this.tokens.accept("<<"); operator; operator = this.tokens.accept("<<")) {
      const count = this.sum();
      if (count < 0n) this.tokens.fail(operator, "a negative shift");
      this.requireBits(operator, BigInt(bitLength(value)) + count);
      value <<= count;
    }
    return value;
  }

  private sum(): bigint {
    let value = this.product();
    for (;;) {
      if (this.tokens.accept("+")) value += this.product();
      else if (this.tokens.accept(...MINUS)) value -= this.product();
      else return value;
    }
  }

  private product(): bigint {
    let value = this.signed();
    for (let operator = this.tokens.accept("/", ...TIMES); operator; operator = this.tokens.accept("/", ...TIMES)) {
      const operand = this.signed();
      if (operator.text === "/") {
        if (operand === 0n) this.tokens.fail(operator, "division by zero");
        if (value % operand !== 0n) this.tokens.fail(operator, "inexact division", "subtract the remainder first");
        value /= operand;
      } else {
        this.requireBits(operator, BigInt(bitLength(value) + bitLength(operand) - 1));
        value *= operand;
      }
    }
    return value;
  }

  private signed(): bigint {
    if (this.tokens.accept(...MINUS)) return -this.tokens.nested(() => this.signed());
    if (this.tokens.accept("+")) return this.tokens.nested(() => this.signed());
    const base = this.atom();
    const operator = this.tokens.next;
    if (this.tokens.accept("^", "**"))
      return this.power(
        operator,
        base,
        this.tokens.nested(() => this.signed()),
      );
    if (!/^[⁰¹²³⁴-⁹]/.test(operator.text)) return base;
    return this.power(operator, base, this.literal({ ...operator, text: this.tokens.take().text.normalize("NFKC") }));
  }

  private power(operator: Token, base: bigint, exponent: bigint): bigint {
    if (exponent < 0n) this.tokens.fail(operator, "a negative power");
    if (abs(base) <= 1n) return base ** (exponent === 0n ? 0n : 2n - (exponent & 1n));
    this.requireBits(operator, BigInt(bitLength(base) - 1) * exponent);
    return base ** exponent;
  }

  private atom(): bigint {
    const token = this.tokens.take();
    const closer = CLOSERS.get(token.text);
    if (closer) {
      const value = this.tokens.nested(() => this.shifts());
      this.tokens.expect(closer);
      return value;
    }
    if (token.text.startsWith("@")) return evaluateFile(token.text.replace(/^@"?|"$/g, ""), this.scope);
    if (/^\d/.test(token.text)) return this.literal(token);
    if (/^[a-z_]/i.test(token.text)) return this.name(token);
    return this.tokens.unexpected(token, "a number");
  }

  private literal(token: Token): bigint {
    const text = token.text.replace(/n$/, "").replaceAll("_", "");
    if (!/^(\d+|0x[\da-f]+|0b[01]+)$/i.test(text)) this.notANumber(token, "write decimal, 0x or 0b digits");
    if (text.length > MAX_INTERMEDIATE_BITS) this.requireBits(token, BigInt(text.length));
    const value = BigInt(text);
    this.requireBits(token, BigInt(bitLength(value)));
    return value;
  }

  private name(token: Token): bigint {
    if (token.text === "p")
      return this.scope.modulus ?? this.tokens.fail(token, '"p" has no value', "it stands for the modulus");
    const constant = lookUpConstant(token.text);
    if ("value" in constant) return constant.value;
    return this.notANumber(token, this.scope.secret ? undefined : constant.hint);
  }

  private notANumber(token: Token, mend: string | undefined): never {
    const looksLikeHex = token.text.length > 1 && /^[\da-f_]+$/i.test(token.text);
    return this.tokens.fail(
      token,
      `${looksLikeHex || /^\d/.test(token.text) ? "bad digits in" : "unknown name"} ${this.tokens.show(token)}`,
      looksLikeHex ? "if it is hex, put 0x before it" : mend,
    );
  }

  private requireBits(token: Token, bits: bigint): void {
    if (bits > MAX_INTERMEDIATE_BITS) this.tokens.fail(token, "too large a value", `the limit is ${MAX_BITS} bits`);
  }
}
