import { MAX_BITS, MAX_INTERMEDIATE_BITS } from "../../limits.js";
import { abs, bitLength } from "../../math/bits.js";
import { gcd, mod, modInverse, modPow } from "../../math/modular.js";
import { lookUpConstant } from "../constants.js";
import { describePosition } from "../text.js";
import type { Token, Tokens } from "../tokens.js";
import type { Expression, Link } from "./syntax.js";

export interface Surroundings {
  /** The value of `p`. */
  readonly modulus: bigint | undefined;
  /** Where the number is a residue: the modulus in which it is worked out, and divided. */
  readonly field: bigint | undefined;
  readonly secret: boolean;
  readFile(path: string): bigint;
  warn(message: string): void;
}

/** What JavaScript, Rust, C and Java put after a literal to give its type. */
const SUFFIX: RegExp = /(?:n|_?[ui](?:8|16|32|64|128|256|size)|u?l{1,2}|l{1,2}u|u)$/i;
/** Functions that only turn their argument into a big integer, from text in the base of a second argument if there is one. */
const CONVERSION: RegExp =
  /^(?:BigInt|BigInteger|BN|Integer|ZZ|mpz|u?int\d*(?:_t|_C)?|big\.NewInt|BigInteger\.valueOf|\w+::from)$/i;
const INVERSE: RegExp = /^(?:inverse_mod|mod_inverse|modinv|invmod|inverse)$/i;

/** A modular power takes time in the cube of its size. This allows two of the largest. */
const MOST_WORK: number = 2 * MAX_BITS ** 3;

export class Evaluator {
  private readonly tokens: Tokens;
  private readonly surroundings: Surroundings;
  private workLeft: number = MOST_WORK;
  private hasWarnedOfZero: boolean = false;

  constructor(tokens: Tokens, surroundings: Surroundings) {
    this.tokens = tokens;
    this.surroundings = surroundings;
  }

  wholeOf(expression: Expression): bigint {
    return this.valueOf(expression, this.surroundings.field);
  }

  /** Given a modulus `m`, the value is only congruent to the expression, which may then hold inverses. */
  private valueOf(expression: Expression, m?: bigint): bigint {
    switch (expression.kind) {
      case "number":
        return this.literal(expression.token);
      case "text":
        return this.literal({ ...expression.token, text: expression.token.text.slice(1, -1) });
      case "name":
        return this.name(expression.token);
      case "file":
        return this.surroundings.readFile(expression.token.text.replace(/^@"?|"$/g, ""));
      case "negative":
        return -this.valueOf(expression.operand, m);
      case "power":
        return this.power(expression.token, this.valueOf(expression.base, m), this.valueOf(expression.exponent), m);
      case "mod": {
        const modulus = this.modulus(expression.token, expression.modulus);
        return mod(this.valueOf(expression.value, modulus), modulus);
      }
      case "call":
        return this.call(expression.token, expression.operands, m);
      case "run": {
        const inner = expression.rest.every((link) => this.keepsCongruence(link, m)) ? m : undefined;
        return expression.rest.reduce(
          (value, link) => this.apply(value, link, inner),
          this.valueOf(expression.first, inner),
        );
      }
    }
  }

  private keepsCongruence({ operator, token, operand }: Link, m: bigint | undefined): boolean {
    if (m === undefined || operator !== "/") return ["+", "-", "*"].includes(operator);
    this.spend(token, 64 * bitLength(m) ** 2);
    return gcd(mod(this.valueOf(operand, m), m), m) === 1n;
  }

  private apply(left: bigint, { operator, token, operand }: Link, m: bigint | undefined): bigint {
    const right = this.valueOf(operand, m);
    if (operator === "+" || operator === "-") return operator === "+" ? left + right : left - right;
    if (operator === "*") {
      if (m !== undefined) return (left * right) % m;
      this.requireBits(token, BigInt(bitLength(left) + bitLength(right) - 1));
      return left * right;
    }
    if (operator === "<<" || operator === ">>") {
      if (right < 0n) this.tokens.fail(token, "a negative shift");
      if (operator === ">>") return left >> (right > MAX_INTERMEDIATE_BITS ? BigInt(2 * MAX_INTERMEDIATE_BITS) : right);
      this.requireBits(token, BigInt(bitLength(left)) + right);
      return left << right;
    }
    if (m !== undefined) return (left * modInverse(right, m)) % m;
    if (right === 0n) this.tokens.fail(token, "division by zero");
    // As in Python, the quotient is rounded down.
    const remainder = ((left % right) + right) % right;
    if (operator === "/" && remainder !== 0n) this.tokens.fail(token, "inexact division", this.mendFor(left, right));
    return operator === "%" ? remainder : (left - remainder) / right;
  }

  private mendFor(dividend: bigint, divisor: bigint): string {
    if (this.surroundings.field !== undefined) return "the divisor has no inverse modulo p, or stands beside // or %";
    if (dividend !== 1n || this.surroundings.secret || bitLength(divisor) > 64)
      return "subtract the remainder first, or round down with //";
    return `for a root of that degree use the job root ${divisor}, whose exponent is ${divisor}^-1 mod (p - 1)`;
  }

  private power(token: Token, base: bigint, exponent: bigint, m: bigint | undefined): bigint {
    if (m !== undefined) {
      this.spend(token, (bitLength(exponent) + 64) * bitLength(m) ** 2);
      if (exponent < 0n && gcd(mod(base, m), m) !== 1n)
        this.tokens.fail(token, "no inverse", "the value shares a factor with the modulus");
      return modPow(exponent < 0n ? modInverse(base, m) : base, abs(exponent), m);
    }
    if (exponent < 0n) this.tokens.fail(token, "a negative power", "for an inverse, write 5^-1 mod (p - 1)");
    if (abs(base) <= 1n) return base ** (exponent === 0n ? 0n : 2n - (exponent & 1n));
    this.requireBits(token, BigInt(bitLength(base) - 1) * exponent);
    return base ** exponent;
  }

  private modulus(token: Token, expression: Expression): bigint {
    const modulus = this.valueOf(expression);
    return modulus < 1n ? this.tokens.fail(token, "a modulus below 1") : modulus;
  }

  private call(token: Token, operands: readonly Expression[], outer: bigint | undefined): bigint {
    const { text: name } = token;
    const [first, second, third] = operands;
    if (name === "pow" && (operands.length === 2 || operands.length === 3)) {
      const m = third ? this.modulus(token, third) : outer;
      return this.power(token, this.valueOf(first, m), this.valueOf(second), m);
    }
    if (INVERSE.test(name) && operands.length === 2)
      return this.power(token, this.valueOf(first), -1n, this.modulus(token, second));
    if (CONVERSION.test(name) && operands.length === 1) {
      const value = this.valueOf(first);
      // JavaScript rounds such a number before BigInt sees it, so the program may not mean what it says.
      const isRounded = first.kind === "number" && !first.token.text.endsWith("n") && value > Number.MAX_SAFE_INTEGER;
      if (name === "BigInt" && isRounded)
        this.tokens.fail(token, "JavaScript would round this", "put the digits in quotes");
      return value;
    }
    if (CONVERSION.test(name) && operands.length === 2 && first.kind === "text") {
      const prefix = { 2: "0b", 8: "0o", 10: "", 16: "0x" }[Number(this.valueOf(second))];
      const digits = first.token.text.slice(1, -1).replace(prefix === "0x" ? /^0x/i : /^$/, "");
      if (prefix !== undefined) return this.literal({ ...first.token, text: prefix + digits });
    }
    return this.tokens.fail(token, `an unknown function, or arguments that do not suit ${this.tokens.show(token)}`);
  }

  private literal(token: Token): bigint {
    const text = token.text.replace(SUFFIX, "").replace(/[_']/g, "");
    if (!/^(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(text)) this.notANumber(token, "write decimal, 0x or 0b digits");
    if (text.length > MAX_INTERMEDIATE_BITS) this.requireBits(token, BigInt(text.length));
    if (!this.hasWarnedOfZero && /^0+[1-9]\d/.test(text)) {
      this.hasWarnedOfZero = true;
      const place = describePosition(this.tokens.source, token.offset);
      this.surroundings.warn(
        `the number at ${place} starts with 0 and is read as decimal; write 0x before hex or 0o before octal`,
      );
    }
    const value = BigInt(text);
    this.requireBits(token, BigInt(bitLength(value)));
    return value;
  }

  private name(token: Token): bigint {
    const { modulus, secret } = this.surroundings;
    if (token.text === "p") return modulus ?? this.tokens.fail(token, '"p" has no value', "it stands for the modulus");
    const constant = lookUpConstant(token.text);
    if ("value" in constant) return constant.value;
    return this.notANumber(token, secret ? undefined : constant.hint);
  }

  private notANumber(token: Token, mend: string | undefined): never {
    const looksLikeHex = token.text.length > 1 && /^[\da-f_]+$/i.test(token.text);
    const [, digits, zeros] = (!this.surroundings.secret && /^(\d{1,20})e(\d{1,5})$/i.exec(token.text)) || [];
    const asPower = zeros ? `for a power of ten write ${digits === "1" ? "" : `${digits} * `}10^${zeros}; ` : "";
    return this.tokens.fail(
      token,
      `${looksLikeHex || /^\d/.test(token.text) ? "bad digits in" : "unknown name"} ${this.tokens.show(token)}`,
      looksLikeHex ? `${asPower}if it is hex, put 0x before it` : mend,
    );
  }

  private spend(token: Token, work: number): void {
    this.workLeft -= work + 2 ** 30;
    if (this.workLeft < 0) this.tokens.fail(token, "too much modular arithmetic", "write the result itself");
  }

  private requireBits(token: Token, bits: bigint): void {
    if (bits > MAX_INTERMEDIATE_BITS) this.tokens.fail(token, "too large a value", `the limit is ${MAX_BITS} bits`);
  }
}
