// Integer expressions as programs and papers write them. From loosest to tightest: mod; << and >>; + and -; * / // % and
// factors side by side; a sign; ^ or ** (to the right).
import { type Syntax, type Token, Tokens } from "../tokens.js";

export type Expression =
  | { readonly kind: "number" | "name" | "file" | "text"; readonly token: Token }
  | { readonly kind: "negative"; readonly operand: Expression }
  | { readonly kind: "power"; readonly token: Token; readonly base: Expression; readonly exponent: Expression }
  | { readonly kind: "mod"; readonly token: Token; readonly value: Expression; readonly modulus: Expression }
  | { readonly kind: "call"; readonly token: Token; readonly operands: readonly Expression[] }
  /** Operations of one precedence, from left to right. */
  | { readonly kind: "run"; readonly first: Expression; readonly rest: readonly Link[] };

export interface Link {
  readonly operator: string;
  readonly token: Token;
  readonly operand: Expression;
}

const TOKENS: readonly string[] = [
  String.raw`@"[^"]*"|@[^\s)}]*`,
  String.raw`"[^"\n]*"|'[^'\n]*'`,
  // A coefficient before a name, as in 4p.
  String.raw`\d+(?=p\b|[a-z]\w*\.[a-z]\b)`,
  String.raw`\d(?:\w|'(?=\w))*`,
  String.raw`(?:p-\d{3}|bls12-3\d\d(?:-g\d)?|bn254-g\d|mersenne-31)\.\w+`,
  String.raw`[a-z_]\w*(?:(?:\.|::)\w+)?|\\[a-z]+`,
  String.raw`\*\*|<<|>>|\/\/|⁻?[⁰¹²³⁴-⁹]+|.`,
];

const SYNTAX: Syntax = {
  // TeX's spacing, its dollars and the sizes of its brackets mean nothing.
  space: /(?:[\s\u200B$~]+|\\[,;! ]|\\(?:left|right|[bB]igg?[lr]?|q?quad)\b){0,1000}/y,
  token: new RegExp(TOKENS.join("|"), "isuy"),
  mostTokens: 10_000,
};

const SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  "+": ["+"],
  "-": ["-", "\u2212", "\u2013", "\u2010", "\u2011"],
  "*": ["*", "\u00D7", "\u00B7", "\u22C5", "\u2219", "\u2217", "\\cdot", "\\times"],
  "/": ["/", "\u00F7", "\\div"],
  "//": ["//"],
  "%": ["%"],
  "<<": ["<<", "\u226A", "\\ll"],
  ">>": [">>", "\u226B", "\\gg"],
};
const MOD: readonly string[] = ["mod", "\\bmod", "\\mod"];
const SUPERSCRIPT: RegExp = /^[⁻⁰¹²³⁴-⁹]/;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "{": "}" };
const LIMBS: string = "a list may be limbs, whose order and width are unknown; write the number itself, with no commas";

/** Names that take arguments. Any other name before a bracket is a factor. */
const FUNCTION: RegExp = /^(?!p$|\w+\.[a-z]$)[a-z_][\w.:]*$/i;

export class ExpressionParser {
  readonly tokens: Tokens;
  /** The first shift that stands beside + or - without parentheses. */
  mixedShift: Token | undefined;
  private readonly shiftsAsInGo: boolean;
  private readonly bracketed: WeakSet<Expression> = new WeakSet();
  private previous: Token = { text: "", offset: 0 };

  /** In Go a shift binds as tightly as a product. */
  constructor(text: string, secret: boolean, shiftsAsInGo: boolean = false) {
    this.tokens = new Tokens(text, SYNTAX, secret);
    this.shiftsAsInGo = shiftsAsInGo;
  }

  parse(): Expression {
    const expression = this.residue();
    this.close("", "an operator");
    return expression;
  }

  private residue(): Expression {
    const value = this.shifts();
    const { tokens } = this;
    const token = tokens.next;
    if (tokens.accept("\\pmod")) return { kind: "mod", token, value, modulus: this.atom() };
    if (this.isAtBracketedMod()) {
      tokens.take();
      tokens.take();
      const modulus = tokens.nested(() => this.shifts());
      this.close(")");
      return { kind: "mod", token, value, modulus };
    }
    if (!tokens.accept(...MOD)) return value;
    const modulus = this.shifts();
    if (this.isBareRun(modulus))
      tokens.fail(token, "it is unclear how far the modulus reaches", "put it in parentheses");
    return { kind: "mod", token, value, modulus };
  }

  private isAtBracketedMod(): boolean {
    return this.tokens.next.text === "(" && /^\(\s*mod\b/.test(this.tokens.ahead(20));
  }

  private isBareRun(expression: Expression, ...operators: string[]): boolean {
    if (expression.kind !== "run" || this.bracketed.has(expression)) return false;
    return operators.length === 0 || operators.includes(expression.rest[0].operator);
  }

  private shifts(): Expression {
    const run = this.run(this.shiftsAsInGo ? [] : ["<<", ">>"], () => this.run(["+", "-"], () => this.product()));
    if (run.kind === "run" && this.isBareRun(run, "<<", ">>")) {
      const operands = [run.first, ...run.rest.map(({ operand }) => operand)];
      if (operands.some((operand) => this.isBareRun(operand, "+", "-"))) this.mixedShift ??= run.rest[0].token;
    }
    return run;
  }

  private product(): Expression {
    const operators = ["*", "/", "//", "%", ...(this.shiftsAsInGo ? ["<<", ">>"] : [])];
    return this.run(operators, () => this.signed(), true);
  }

  private run(operators: readonly string[], operand: () => Expression, joinsFactors: boolean = false): Expression {
    const first = operand();
    const rest: Link[] = [];
    for (;;) {
      const token = this.tokens.next;
      const operator = operators.find((known) => this.tokens.accept(...SPELLINGS[known]));
      if (!operator && !(joinsFactors && this.startsFactor()))
        return rest.length > 0 ? { kind: "run", first, rest } : first;
      if (!operator && rest.length > 0 && rest[rest.length - 1].operator !== "*")
        this.tokens.fail(token, "it is ambiguous whether the divisor includes the factor", "add parentheses or *");
      rest.push({ operator: operator ?? "*", token, operand: operand() });
    }
  }

  /** Two numbers in a row are no product: they may be one number in groups. */
  private startsFactor(): boolean {
    const { text } = this.tokens.next;
    if (/^\d/.test(text)) return /^[)}]$/.test(this.previous.text) || SUPERSCRIPT.test(this.previous.text);
    return (text === "(" && !this.isAtBracketedMod()) || /^(p|[a-z][\w-]*\.[a-z]|\\frac)$/i.test(text);
  }

  private signed(): Expression {
    const { tokens } = this;
    if (tokens.accept(...SPELLINGS["-"])) return { kind: "negative", operand: tokens.nested(() => this.signed()) };
    if (tokens.accept("+")) return tokens.nested(() => this.signed());
    const base = this.atom();
    const token = tokens.next;
    if (SUPERSCRIPT.test(token.text)) {
      this.previous = tokens.take();
      const digits: Expression = {
        kind: "number",
        token: { ...token, text: token.text.replace("⁻", "").normalize("NFKC") },
      };
      return {
        kind: "power",
        token,
        base,
        exponent: token.text.startsWith("⁻") ? { kind: "negative", operand: digits } : digits,
      };
    }
    if (!tokens.accept("^", "**")) return base;
    const exponent = tokens.nested(() => this.signed());
    const isTouching = tokens.next.offset === this.previous.offset + this.previous.text.length;
    if (isTouching && /^\w/.test(this.previous.text) && this.startsFactor())
      tokens.fail(tokens.next, "it is ambiguous whether the exponent includes the factor", "add braces or *");
    return { kind: "power", token, base, exponent };
  }

  private atom(): Expression {
    const { tokens } = this;
    const token = tokens.take();
    const { text } = token;
    this.previous = token;
    if (Object.hasOwn(CLOSERS, text)) {
      const inner = tokens.nested(() => this.residue());
      this.close(CLOSERS[text]);
      this.bracketed.add(inner);
      return inner;
    }
    if (/^\\[dt]?frac$/.test(text)) {
      const [first, operand] = [0, 1].map(() => tokens.nested(() => this.atom()));
      const fraction: Expression = { kind: "run", first, rest: [{ operator: "/", token, operand }] };
      this.bracketed.add(fraction);
      return fraction;
    }
    if (text === "new" && FUNCTION.test(tokens.next.text)) return tokens.nested(() => this.atom());
    if (FUNCTION.test(text) && tokens.accept("(")) {
      const operands: Expression[] = [];
      do operands.push(tokens.nested(() => this.residue()));
      while (tokens.accept(","));
      this.close(")");
      return { kind: "call", token, operands };
    }
    if (text === "[") tokens.fail(token, "a bracket", LIMBS);
    if (text.startsWith("@")) return { kind: "file", token };
    if (/^["']./.test(text)) return { kind: "text", token };
    if (/^\w/.test(text)) return { kind: /^\d/.test(text) ? "number" : "name", token };
    return tokens.unexpected(token, "a number");
  }

  private close(closer: string, description?: string): void {
    this.previous = this.tokens.next;
    if (this.previous.text === ",") this.tokens.fail(this.previous, "a comma", LIMBS);
    this.tokens.expect(closer, description);
  }
}
