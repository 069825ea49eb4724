// A formula as a list of operations in the prime field, each of which is one call in the kernel.
import { type Formula, isNeededLastOnly } from "../../formula/formula.js";
import { LARGEST_FACTOR, type Node } from "../../formula/graph.js";
import { abs } from "../../math/bits.js";
import { centredMod, mod } from "../../math/modular.js";
import { memoised } from "../../memo.js";

export type Value =
  | { readonly op: "input"; readonly block: string; readonly slot: number }
  | { readonly op: "constant"; readonly value: bigint }
  | { readonly op: "flag"; readonly name: string }
  | Operation;

export type Operation =
  | { readonly op: "sum"; readonly factors: readonly bigint[]; readonly operands: readonly Value[] }
  | { readonly op: "mul" | "square" | "zero"; readonly operands: readonly Value[] }
  | { readonly op: "choose"; readonly flag: Value; readonly operands: readonly Value[] };

export interface Operations {
  readonly formula: Formula;
  readonly operations: readonly Operation[];
  readonly results: readonly { block: string; slot: number; value: Value; lastOnly: boolean }[];
  readonly returns: Value | undefined;
  /** What the formula's source calls a value, or a small multiple of it. */
  readonly names: ReadonlyMap<Value, string>;
}

/** A sum that has not been written down yet, so that additions and small factors merge into one operation. */
type Linear = ReadonlyMap<Value, bigint>;

/** A factor this small is moved from an operand to the product, where it merges with later sums. */
const LARGEST_MOVED_FACTOR: bigint = 16n;

/** Each shape of sum is a function in the kernel, and long sums come in too many shapes. */
const LONGEST_MERGED_SUM: number = 3;

export const lowerFormula: (formula: Formula) => Operations = memoised(lower);

function lower(formula: Formula): Operations {
  const { field, nodes, reads } = formula;
  const recorder = new Recorder(field.p, centredMod(field.nonResidue, field.p));
  const components = new Map<Node, readonly Linear[]>();
  const componentsOf = (node: Node): readonly Linear[] => components.get(node) as readonly Linear[];
  for (const node of nodes) {
    const sums = recorder.lower(node, field.degree, componentsOf);
    // A sum that is read twice is worth writing down.
    const isMerged = (sum: Linear): boolean => reads.get(node) === 1 && sum.size <= LONGEST_MERGED_SUM;
    components.set(
      node,
      sums.map((sum) => (isMerged(sum) ? sum : recorder.share(sum))),
    );
  }
  const results = formula.results.flatMap(({ block, index, node }) =>
    componentsOf(node).map((sum, component) => ({
      block,
      slot: index * field.degree + component,
      value: recorder.resultAt(index * field.degree + component, sum, block === formula.parameters[0]),
      lastOnly: isNeededLastOnly(formula, node),
    })),
  );
  const returns = formula.returns && recorder.write(componentsOf(formula.returns)[0]);

  const names = new Map<Value, string>();
  for (const [node, name] of formula.names) {
    for (const [component, sum] of (components.get(node) ?? []).entries()) {
      const [value, factor] = recorder.asOneValue(sum) ?? [];
      if (value && !names.has(value))
        names.set(value, `${name}${field.degree === 1 ? "" : `.c${component}`}${factor === 1n ? "" : ` / ${factor}`}`);
    }
  }

  const needed = new Set([returns, ...results.map(({ value }) => value)]);
  for (const operation of recorder.operations.toReversed()) {
    if (!needed.has(operation)) continue;
    for (const operand of operation.operands) needed.add(operand);
    if (operation.op === "choose") needed.add(operation.flag);
  }
  return {
    formula,
    operations: recorder.operations.filter((operation) => needed.has(operation)),
    results,
    returns,
    names,
  };
}

class Recorder {
  readonly operations: Operation[] = [];
  private readonly p: bigint;
  private readonly nonResidue: Linear;
  private readonly written: Map<Linear, Value> = new Map();

  constructor(p: bigint, nonResidue: bigint) {
    this.p = p;
    this.nonResidue = this.constant(nonResidue);
  }

  /** One sum for an element of Fp, and two for one of Fp2. */
  lower(node: Node, degree: number, componentsOf: (node: Node) => readonly Linear[]): readonly Linear[] {
    const a = "a" in node ? componentsOf(node.a) : [];
    const b = "b" in node ? componentsOf(node.b) : [];
    switch (node.op) {
      case "input":
        return [0, 1].slice(0, degree).map((component) => termOf({ ...node, slot: node.index * degree + component }));
      case "constant":
        return node.value.map((component) => this.constant(component));
      case "flag":
        return [termOf(node)];
      case "add":
      case "sub":
        return a.map((component, i) => add(component, scale(node.op === "add" ? 1n : -1n, b[i])));
      case "scale":
        return a.map((component) => this.mul(this.constant(node.factor), component));
      case "mul":
        return degree === 1 ? [this.mul(a[0], b[0])] : this.mulInFp2(a, b);
      case "sqr":
        return degree === 1 ? [this.mul(a[0], a[0])] : this.sqrInFp2(a);
      case "conjugate":
        return [a[0], scale(-1n, a[1])];
      case "real":
      case "imaginary":
        return [a[node.op === "real" ? 0 : 1], NOTHING];
      case "zero":
        return [this.record({ op: "zero", operands: node.values.flatMap(componentsOf).map((sum) => this.write(sum)) })];
      case "choose": {
        const flag = this.write(componentsOf(node.flag)[0]);
        return a.map((component, i) =>
          this.record({ op: "choose", flag, operands: [this.write(component), this.write(b[i])] }),
        );
      }
    }
  }

  /** The sum as one value. */
  write(sum: Linear): Value {
    const [only] = sum;
    if (sum.size === 1 && only[1] === 1n) return only[0];
    if (sum.size === 0) return { op: "constant", value: 0n };
    if (!this.written.has(sum)) {
      // With a positive term first nothing is subtracted from zero, and in one order more sums share a function.
      const terms = [...sum].sort(([, left], [, right]) => Number(right - left));
      const factors = terms.map(([, factor]) => factor);
      const [value] = this.record({ op: "sum", factors, operands: terms.map(([operand]) => operand) }).keys();
      this.written.set(sum, value);
    }
    return this.written.get(sum) as Value;
  }

  /** The value and its factor, where the sum is one term or has been written down. */
  asOneValue(sum: Linear): readonly [Value, bigint] | undefined {
    const written = this.written.get(sum);
    return written ? [written, 1n] : sum.size === 1 ? [...sum][0] : undefined;
  }

  /** An input that goes to another slot or to a further output is copied first, as a result may overwrite it. */
  resultAt(slot: number, sum: Linear, isFirstOutput: boolean): Value {
    const value = this.write(sum);
    const moves = value.op === "input" && (value.slot !== slot || !isFirstOutput);
    return moves ? this.write(this.record({ op: "sum", factors: [1n], operands: [value] })) : value;
  }

  share(sum: Linear): Linear {
    return sum.size > 1 ? termOf(this.write(sum)) : sum;
  }

  private constant(value: bigint): Linear {
    return value % this.p === 0n ? NOTHING : termOf({ op: "constant", value: mod(value, this.p) });
  }

  private mul(a: Linear, b: Linear): Linear {
    const scaled = this.scaleByConstant(a, b) ?? this.scaleByConstant(b, a);
    if (scaled) return scaled;
    const [left, leftFactor] = this.operand(a);
    const [right, rightFactor] = this.operand(b);
    const operation: Operation =
      left === right ? { op: "square", operands: [left] } : { op: "mul", operands: [left, right] };
    return scale(leftFactor * rightFactor, this.record(operation));
  }

  /**
   * Karatsuba's three products. Four that share two reductions are as few multiplications, but their code crowds the
   * processor's caches and takes a third longer.
   */
  private mulInFp2(a: readonly Linear[], b: readonly Linear[]): Linear[] {
    const [a0, a1, b0, b1] = [...a, ...b].map((component) => this.share(component));
    const low = this.mul(a0, b0);
    const high = this.mul(a1, b1);
    // The parts of a constant are often zero or small, and then most of the four products fall away.
    const cross = [a0, a1, b0, b1].some((component) => this.smallConstant(component) !== undefined)
      ? add(this.mul(a0, b1), this.mul(a1, b0))
      : add(this.mul(add(a0, a1), add(b0, b1)), scale(-1n, add(low, high)));
    return [add(low, this.mul(this.nonResidue, high)), cross];
  }

  /** (a0 + a1)(a0 + n a1) = a0^2 + n a1^2 + (n + 1) a0 a1. */
  private sqrInFp2(a: readonly Linear[]): Linear[] {
    const [a0, a1] = a.map((component) => this.share(component));
    if (a1.size === 0) return [this.mul(a0, a0), NOTHING];
    const cross = this.mul(a0, a1);
    const whole = this.mul(add(a0, a1), add(a0, this.mul(this.nonResidue, a1)));
    return [add(whole, scale(-1n, add(cross, this.mul(this.nonResidue, cross)))), scale(2n, cross)];
  }

  private smallConstant(sum: Linear): bigint | undefined {
    let total = 0n;
    for (const [value, factor] of sum) {
      if (value.op !== "constant") return undefined;
      total += factor * value.value;
    }
    return abs(centredMod(total, this.p)) <= LARGEST_FACTOR ? centredMod(total, this.p) : undefined;
  }

  private scaleByConstant(constant: Linear, other: Linear): Linear | undefined {
    const factor = this.smallConstant(constant);
    if (factor === undefined) return undefined;
    const fits = [...other.values()].every((weight) => abs(weight * factor) <= LARGEST_FACTOR);
    return scale(factor, fits ? other : termOf(this.write(other)));
  }

  private operand(sum: Linear): [Value, bigint] {
    const [only] = sum;
    return sum.size === 1 && abs(only[1]) <= LARGEST_MOVED_FACTOR ? only : [this.write(sum), 1n];
  }

  private record(operation: Operation): Linear {
    this.operations.push(operation);
    return termOf(operation);
  }
}

const NOTHING: Linear = new Map();

function termOf(value: Value): Linear {
  return new Map([[value, 1n]]);
}

function add(a: Linear, b: Linear): Linear {
  const sum = new Map(a);
  for (const [value, factor] of b) sum.set(value, (sum.get(value) ?? 0n) + factor);
  return new Map([...sum].filter(([, factor]) => factor !== 0n));
}

function scale(factor: bigint, a: Linear): Linear {
  return factor === 1n ? a : new Map(factor === 0n ? [] : [...a].map(([value, weight]) => [value, weight * factor]));
}
