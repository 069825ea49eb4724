// Reads formulas written as their sources print them, one `name = expression` after another, and runs them in any field.
//
// An expression has + - * ^2, integers, parentheses and the field's maps. Where the field has flags, `zero(a, b)` is set
// when all its values are zero, and `flag ? a : b` chooses.
import { type Syntax, Tokens } from "../input/tokens.js";
import type { Field } from "./field.js";

export interface Flags<T> {
  zero(values: readonly T[]): T;
  choose(flag: T, a: T, b: T): T;
}

const SYNTAX: Syntax = { space: /[\s;]*/y, token: /\w+|./y, mostTokens: Number.POSITIVE_INFINITY };

export class Equations<T> {
  private readonly field: Field<T>;
  private readonly flags: Flags<T> | undefined;
  private readonly scope: Map<string, T>;

  constructor(field: Field<T>, given: Readonly<Record<string, T>>, flags?: Flags<T>) {
    this.field = field;
    this.flags = flags;
    this.scope = new Map(Object.entries(given));
  }

  /** Gives each name its value. */
  run(steps: string): this {
    for (const tokens = new Tokens(steps, SYNTAX); tokens.next.text !== ""; ) {
      const { text: name } = tokens.take();
      tokens.expect("=");
      this.scope.set(name, this.field.label(this.choice(tokens), name));
    }
    return this;
  }

  /** The values of expressions with commas between them. */
  values(expressions: string): T[] {
    const tokens = new Tokens(expressions, SYNTAX);
    const values = this.list(tokens);
    tokens.expect("");
    return values;
  }

  private list(tokens: Tokens): T[] {
    const values = [this.choice(tokens)];
    while (tokens.accept(",")) values.push(this.choice(tokens));
    return values;
  }

  private choice(tokens: Tokens): T {
    const value = this.sum(tokens);
    if (!this.flags || !tokens.accept("?")) return value;
    const ifSet = this.sum(tokens);
    tokens.expect(":");
    return this.flags.choose(value, ifSet, this.choice(tokens));
  }

  private sum(tokens: Tokens): T {
    let value = tokens.next.text === "-" ? this.field.constant([0n]) : this.product(tokens);
    for (let sign = tokens.accept("+", "-"); sign; sign = tokens.accept("+", "-"))
      value = this.field[sign.text === "+" ? "add" : "sub"](value, this.product(tokens));
    return value;
  }

  private product(tokens: Tokens): T {
    let value = this.power(tokens);
    while (tokens.accept("*")) value = this.field.mul(value, this.power(tokens));
    return value;
  }

  private power(tokens: Tokens): T {
    const base = this.atom(tokens);
    if (!tokens.accept("^")) return base;
    tokens.expect("2");
    return this.field.sqr(base);
  }

  private atom(tokens: Tokens): T {
    const token = tokens.take();
    const { text } = token;
    if (/^\d/.test(text)) return this.field.constant([BigInt(text)]);
    if (text !== "(" && !tokens.accept("(")) return this.scope.get(text) ?? tokens.unexpected(token, "a known name");
    const values = this.list(tokens);
    tokens.expect(")");
    if (text === "zero" && this.flags) return this.flags.zero(values);
    return text === "(" ? values[0] : this.field.maps[text](values[0]);
  }
}
