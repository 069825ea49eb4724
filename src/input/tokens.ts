import { InputError } from "../errors.js";
import { MAX_NESTING } from "../limits.js";
import { quote } from "./quoting.js";
import { describePosition } from "./text.js";

export interface Token {
  /** Empty at the end of the input. */
  readonly text: string;
  readonly offset: number;
}

export interface Syntax {
  /** Both are sticky. `token` matches wherever text is left. */
  readonly space: RegExp;
  readonly token: RegExp;
  readonly mostTokens: number;
}

/** A cursor for recursive-descent parsers, which positions their errors and bounds their depth and length. */
export class Tokens {
  next: Token = { text: "", offset: 0 };
  readonly source: string;
  private readonly syntax: Syntax;
  private readonly secret: boolean;
  private count: number = 0;
  private depth: number = 0;

  /** Errors in a `secret` text say where, and never what. */
  constructor(source: string, syntax: Syntax, secret: boolean = false) {
    this.source = source;
    this.syntax = syntax;
    this.secret = secret;
    this.take();
  }

  take(): Token {
    const taken = this.next;
    const match = (pattern: RegExp, offset: number): string => {
      pattern.lastIndex = offset;
      return pattern.exec(this.source)?.[0] ?? "";
    };
    const end = taken.offset + taken.text.length;
    const offset = end + match(this.syntax.space, end).length;
    this.next = { text: match(this.syntax.token, offset), offset };
    if (++this.count > this.syntax.mostTokens) this.fail(this.next, `more than ${this.syntax.mostTokens} terms`);
    return taken;
  }

  /** The text from the next token on. */
  ahead(length: number): string {
    return this.source.slice(this.next.offset, this.next.offset + length);
  }

  accept(...texts: string[]): Token | undefined {
    return texts.includes(this.next.text) ? this.take() : undefined;
  }

  expect(text: string, description: string = quote(text)): void {
    if (!this.accept(text)) this.unexpected(this.next, description);
  }

  nested<T>(parse: () => T): T {
    if (++this.depth > MAX_NESTING) this.fail(this.next, `nesting deeper than ${MAX_NESTING}`);
    const result = parse();
    this.depth--;
    return result;
  }

  show({ text }: Token): string {
    if (text === "") return "the end";
    return this.secret ? "the text" : quote(text);
  }

  unexpected(token: Token, expected: string): never {
    return this.fail(token, `expected ${expected} but found ${this.show(token)}`);
  }

  fail(token: Token, problem: string, mend?: string): never {
    throw new InputError(`${problem} at ${describePosition(this.source, token.offset)}${mend ? `; ${mend}` : ""}`);
  }
}
