// Reads the scripts of mmcloughlin/addchain, and the subtractions that gnark-crypto adds to them.
import { type Syntax, type Token, Tokens } from "../input/tokens.js";
import { MAX_CHAIN_STEPS, MAX_ELEMENT_BITS } from "../limits.js";
import { type Chain, chainFromSteps, type Step } from "./chain.js";
import { stepsLeadingTo } from "./prune.js";

// A name and its equals sign are one token, which tells an assignment from the last expression.
const SYNTAX: Syntax = {
  space: /\s*(?:(?:#|\/\/).*\s*){0,1000}/y,
  token: /[a-z_]\w*[ \t]*=|\w+|<<|./isuy,
  mostTokens: 8 * MAX_CHAIN_STEPS,
};

const MINUS: readonly string[] = ["-", "\u2212", "\u2013", "sub"];
const SIGNS: readonly string[] = ["+", "add", ...MINUS];
const TIMES: readonly string[] = ["*", "\u00B7", "\u00D7", "\u22C5"];

export function chainFromAcc(text: string): Chain {
  return new AccParser(text).parse();
}

class AccParser {
  private readonly tokens: Tokens;
  private readonly names: Map<string, number> = new Map();
  private readonly steps: Step[] = [];
  /** A bound on the base-2 logarithm of each element, to refuse a value before it is made. */
  private readonly sizes: number[] = [0];

  constructor(text: string) {
    this.tokens = new Tokens(text, SYNTAX);
  }

  parse(): Chain {
    while (/^\w.*=$/s.test(this.tokens.next.text)) {
      const token = this.tokens.take();
      const name = token.text.slice(0, -1).trimEnd();
      if (this.names.has(name))
        this.tokens.fail(token, `a second definition of ${this.tokens.show({ ...token, text: name })}`);
      this.names.set(name, this.sum());
    }
    this.tokens.accept("return");
    const result = this.sum();
    this.tokens.expect("", "the end of the script");
    return chainFromSteps(result === this.steps.length ? this.steps : stepsLeadingTo(this.steps, result), "given");
  }

  private sum(): number {
    let total = this.shifted();
    for (let sign = this.tokens.accept(...SIGNS); sign; sign = this.tokens.accept(...SIGNS))
      total = this.add(sign, total, this.shifted());
    return total;
  }

  /** Unlike in C, a shift binds tighter than a sum. */
  private shifted(): number {
    const doubler = this.tokens.accept("2", "dbl");
    if (doubler) {
      if (doubler.text === "2" && !this.tokens.accept(...TIMES)) this.tokens.expect("*");
      const element = this.operand();
      return this.add(doubler, element, element);
    }
    let element = this.operand();
    const times = this.tokens.accept(...TIMES);
    if (times) {
      this.tokens.expect("2", "2, as a script can only double");
      return this.add(times, element, element);
    }
    const shift = this.tokens.accept("<<", "shl");
    for (let count = shift ? this.count() : 0; shift && count > 0; count--) element = this.add(shift, element, element);
    return element;
  }

  private operand(): number {
    const token = this.tokens.take();
    if (token.text === "1") return 0;
    if (token.text === "(" || token.text === "[") {
      const element = token.text === "(" ? this.tokens.nested(() => this.sum()) : this.count();
      this.tokens.expect(token.text === "(" ? ")" : "]");
      if (element > this.steps.length) this.tokens.fail(token, "an element that has not been made yet");
      return element;
    }
    if (!/^[a-z_]\w*$/i.test(token.text)) this.tokens.unexpected(token, "1, a name or [index]");
    return this.names.get(token.text) ?? this.tokens.fail(token, `${this.tokens.show(token)} is not defined`);
  }

  /** As in addchain, a leading zero means octal. */
  private count(): number {
    const token = this.tokens.take();
    if (!/^(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.test(token.text)) this.tokens.unexpected(token, "a count");
    return Number(token.text.replace(/^0(?=\d)/, "0o"));
  }

  private add(token: Token, a: number, b: number): number {
    const larger = Math.max(this.sizes[a], this.sizes[b]);
    const smaller = Math.min(this.sizes[a], this.sizes[b]);
    const size = larger + Math.log2(1 + 2 ** (smaller - larger));
    if (size > MAX_ELEMENT_BITS - 1)
      this.tokens.fail(token, "too large a value", `the limit is ${MAX_ELEMENT_BITS} bits`);
    if (this.steps.length === MAX_CHAIN_STEPS)
      this.tokens.fail(token, "too many steps", `the limit is ${MAX_CHAIN_STEPS}`);
    this.sizes.push(size);
    return this.steps.push({ op: MINUS.includes(token.text) ? "sub" : "add", a, b });
  }
}
