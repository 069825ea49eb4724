// Prints formulas as TypeScript on bigint, with the names that their sources use. A value is reduced only where a
// product has made it long, and then to about the size of p, of either sign.
import { type Formula, isNeededLastOnly } from "../formula/formula.js";
import { LARGEST_FACTOR, type Node } from "../formula/graph.js";
import { abs } from "../math/bits.js";
import type { FiniteField } from "../math/finite-field.js";
import { mod } from "../math/modular.js";
import { literal } from "../math/notation.js";
import { Identifiers } from "./identifiers.js";

// Sizes are in multiples of a reduced value.
const LARGEST_IN_REGISTER: number = 2 ** 10;
const LARGEST_OPERAND: number = 2 ** 20;
/** A sum of products that is reduced exceeds a product of reduced values by fewer bits than this. */
export const SPARE_BITS: number = 56;

/** What `templates/support/fp2-registers.hbs` gives. */
const FP2_OPERATIONS: readonly string[] = "read write add sub scale mul sqr conj re im tidy isZero".split(" ");

export interface FormulaView {
  readonly name: string;
  readonly note: string;
  /** Its equations, for a module that has no code on bigint to show them. */
  readonly equations: readonly string[];
  readonly parameters: string;
  readonly returns: string;
  readonly statements: readonly string[];
}

interface Expression {
  readonly text: string;
  readonly binding: "choice" | "sum" | "product" | "atom";
  readonly size: number;
  /** Whether it holds a product that is not reduced yet. */
  readonly isWide?: boolean;
}

/** Prints the formulas of one field, and collects what they refer to. */
export class FormulaPrinter {
  /** Declarations by their value. */
  private readonly constants: Map<string, string> = new Map();
  private readonly meanings: Map<string, string> = new Map();
  private readonly outer: Identifiers = new Identifiers();
  private readonly calls: Set<string> = new Set();
  private readonly field: FiniteField;
  private readonly prime: string;

  /** `prime` is the name of the field's characteristic. */
  constructor(field: FiniteField, prime: string) {
    this.field = field;
    this.prime = prime;
    for (const name of ["reg", "reduce", "left", "from", prime, ...FP2_OPERATIONS]) this.outer.fresh(name);
  }

  shared(): { constants: string[]; calls: string[] } {
    const type = this.field.degree === 2 ? " as const" : "";
    return {
      constants: [...this.constants].flatMap(([value, name]) => [
        ...(this.meanings.has(value) ? [`// ${this.meanings.get(value)}.`] : []),
        `const ${name} = ${value}${type};`,
      ]),
      calls: [...this.calls],
    };
  }

  print(formula: Formula): FormulaView {
    const { name, note, parameters, returns } = formula;
    const statements = this.statementsOf(formula);
    const repeated = [
      `for (let from = ${parameters[1]}, left = times; left > 0; from = ${parameters[0]}, left--) {`,
      ...statements.map((line) => `  ${line}`),
      "}",
    ];
    return {
      name,
      note,
      equations: formula.contract.slice(1),
      parameters: parameters.map((parameter) => `${parameter}: number`).join(", "),
      returns: returns ? "number" : "void",
      statements: formula.repeats ? repeated : statements,
    };
  }

  private statementsOf(formula: Formula): string[] {
    const { nodes, names, reads, results, returns, repeats } = formula;
    const known = new Map<Node, Expression>();
    const of = (node: Node): Expression => known.get(node) as Expression;
    // Constants come first, so that no local takes the name of one.
    for (const node of nodes)
      if (node.op === "constant") known.set(node, this.constant(node.value, names.get(node), formula.glossary));
    const locals = this.outer.inner(formula.parameters);
    const inputs = new Map<string, string[]>();
    const steps: string[] = [];
    const squared = new Set(this.field.degree === 1 ? nodes.map((node) => node.op === "sqr" && node.a) : []);

    for (const node of nodes) {
      if (node.op === "constant") continue;
      if (node.op === "flag") {
        known.set(node, { text: node.name, binding: "atom", size: 0 });
      } else if (node.op === "input") {
        const text = locals.fresh(names.get(node) as string);
        const register = this.register(repeats ? "from" : node.block, node.index);
        const value = this.field.degree === 2 ? this.call("read", register) : `reg[${register}] as bigint`;
        inputs.set(node.block, [...(inputs.get(node.block) ?? []), `${text} = ${value}`]);
        known.set(node, { text, binding: "atom", size: LARGEST_IN_REGISTER });
      } else if (names.has(node) || reads.get(node) !== 1 || squared.has(node)) {
        const { text, size } = this.narrow(this.expressionOf(node, of));
        const local = locals.fresh(names.get(node) ?? "t");
        steps.push(`const ${local} = ${text};`);
        if (node === returns && results.length > 0) steps.push(`if (${local}) return 0;`);
        known.set(node, { text: local, binding: "atom", size });
      } else {
        known.set(node, this.expressionOf(node, of));
      }
    }
    const writes = results.map(({ block, index, node }) => {
      const register = this.register(block, index);
      const { text } = this.narrow(of(node), LARGEST_IN_REGISTER);
      const write = this.field.degree === 2 ? `${this.call("write", register, text)};` : `reg[${register}] = ${text};`;
      return isNeededLastOnly(formula, node) ? `if (left === 1) ${write}` : write;
    });
    const verdict = returns ? [`return ${results.length > 0 ? 1 : `Number(${of(returns).text})`};`] : [];
    return [
      ...[...inputs.values()].map((components) => `const ${components.join(", ")};`),
      ...steps,
      ...writes,
      ...verdict,
    ];
  }

  private register(block: string, index: number): string {
    return index === 0 ? block : `${block} + ${index * this.field.degree}`;
  }

  private constant(value: readonly bigint[], name: string | undefined, glossary: Formula["glossary"]): Expression {
    const isSmall = value.every((component) => abs(component) <= LARGEST_FACTOR);
    const components = value.map((component) =>
      literal(abs(component) <= LARGEST_FACTOR ? component : mod(component, this.field.p)),
    );
    const text = components.length === 1 ? components[0] : `[${components.join(", ")}]`;
    if (isSmall && name === undefined) return { text, binding: "product", size: 1 };
    if (!this.constants.has(text)) {
      this.constants.set(text, this.outer.fresh(name ?? "constant"));
      if (name && Object.hasOwn(glossary, name)) this.meanings.set(text, glossary[name]);
    }
    return { text: this.constants.get(text) as string, binding: "atom", size: 1 };
  }

  private expressionOf(node: Node, of: (node: Node) => Expression): Expression {
    if (node.op === "zero") {
      const tests = node.values.map((value) =>
        this.field.degree === 2
          ? this.call("isZero", of(value).text)
          : `${bound(of(value), "product")} % ${this.prime} === 0n`,
      );
      return { text: tests.join(" && "), binding: "sum", size: 0 };
    }
    if (node.op === "choose") {
      const [a, b] = [node.a, node.b].map((operand) => this.narrow(of(operand)));
      const text = `${of(node.flag).text} ? ${bound(a, "sum")} : ${b.text}`;
      return { text, binding: "choice", size: Math.max(a.size, b.size) };
    }
    if (!("a" in node)) throw new Error("a leaf has no expression");
    const a = of(node.a);
    const b = of("b" in node ? node.b : node.a);
    return this.field.degree === 2 ? this.inFp2(node, a, b) : this.inFp(node, a, b);
  }

  private inFp(node: Node, a: Expression, b: Expression): Expression {
    if (node.op === "scale") {
      const scaled = abs(node.factor) > LARGEST_IN_REGISTER ? this.narrow(a) : a;
      const text = `${node.factor === -1n ? "-" : `${literal(node.factor)} * `}${bound(scaled, "product")}`;
      return { ...scaled, text, binding: "product", size: scaled.size * Number(abs(node.factor)) };
    }
    if (node.op === "add" || node.op === "sub") {
      const text = `${bound(a, "sum")} ${node.op === "add" ? "+" : "-"} ${bound(b, "product")}`;
      return { text, binding: "sum", size: a.size + b.size, isWide: a.isWide || b.isWide };
    }
    const [left, right] = [a, b].map((operand) => this.narrow(operand));
    const text = `${bound(left, "product")} * ${bound(right, "product")}`;
    return { text, binding: "product", size: left.size * right.size, isWide: true };
  }

  private inFp2(node: Node, a: Expression, b: Expression): Expression {
    const call = (name: string, size: number, ...operands: string[]): Expression => ({
      text: this.call(name, ...operands),
      binding: "atom",
      size,
    });
    if (node.op === "scale") return call("scale", a.size * Number(abs(node.factor)), literal(node.factor), a.text);
    if (node.op === "add" || node.op === "sub") return call(node.op, a.size + b.size, a.text, b.text);
    if (node.op === "mul") return call("mul", 1, a.text, b.text);
    if (node.op === "sqr") return call("sqr", 1, a.text);
    return call(node.op === "conjugate" ? "conj" : node.op.slice(0, 2), a.size, a.text);
  }

  private narrow(expression: Expression, largest: number = LARGEST_OPERAND): Expression {
    const { text, size, isWide } = expression;
    if (!isWide && size <= largest) return expression;
    if (size >= 2 ** SPARE_BITS) throw new Error("a formula's sum outgrows what a fold can reduce");
    return { text: this.call(this.field.degree === 2 ? "tidy" : "reduce", text), binding: "atom", size: 1 };
  }

  private call(name: string, ...operands: string[]): string {
    this.calls.add(name);
    return `${name}(${operands.join(", ")})`;
  }
}

const BINDINGS: readonly Expression["binding"][] = ["choice", "sum", "product", "atom"];

/** In parentheses, unless it binds at least this tightly. */
function bound({ text, binding }: Expression, least: Expression["binding"]): string {
  return BINDINGS.indexOf(binding) < BINDINGS.indexOf(least) || (least === "product" && text.startsWith("-"))
    ? `(${text})`
    : text;
}
