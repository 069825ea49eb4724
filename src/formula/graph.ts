// A formula as a graph of operations in Fp or Fp2, which each backend lowers in its own way.
import { abs } from "../math/bits.js";
import type { FieldElement } from "../math/curve.js";
import type { FiniteField } from "../math/finite-field.js";
import { centredMod } from "../math/modular.js";
import type { Field } from "./field.js";

export type Node =
  | { readonly op: "input"; readonly block: string; readonly index: number }
  | { readonly op: "constant"; readonly value: FieldElement }
  | { readonly op: "add" | "sub" | "mul"; readonly a: Node; readonly b: Node }
  | { readonly op: "sqr" | "conjugate" | "real" | "imaginary"; readonly a: Node }
  | { readonly op: "scale"; readonly a: Node; readonly factor: bigint }
  /** a if the flag is set, or else b, with no branch. */
  | { readonly op: "choose"; readonly flag: Node; readonly a: Node; readonly b: Node }
  // These two are flags, not elements.
  | { readonly op: "flag"; readonly name: string }
  | { readonly op: "zero"; readonly values: readonly Node[] };

/** Constants up to this size multiply limb by limb, with no field multiplication. */
export const LARGEST_FACTOR: bigint = 1n << 18n;

export function operandsOf(node: Node): readonly Node[] {
  if (node.op === "zero") return node.values;
  if (node.op === "choose") return [node.flag, node.a, node.b];
  if (!("a" in node)) return [];
  return "b" in node ? [node.a, node.b] : [node.a];
}

/** A field that does no arithmetic but on constants, and lists the operations asked of it. */
export class Graph implements Field<Node> {
  readonly nodes: Node[] = [];
  readonly names: Map<Node, string> = new Map();
  readonly maps: Field<Node>["maps"] = {
    conj: (a) => this.project("conjugate", a),
    re: (a) => this.project("real", a),
    im: (a) => this.project("imaginary", a),
  };
  private readonly field: FiniteField;

  constructor(field: FiniteField) {
    this.field = field;
  }

  record(node: Node): Node {
    this.nodes.push(node);
    return node;
  }

  label(a: Node, name: string): Node {
    if (!this.names.has(a)) this.names.set(a, name);
    return a;
  }

  constant([c0, c1]: FieldElement): Node {
    return this.record({
      op: "constant",
      value: this.field.of(c0, c1).map((component) => centredMod(component, this.field.p)),
    });
  }

  add(a: Node, b: Node): Node {
    if (a.op === "constant" && b.op === "constant") return this.constant(this.field.add(a.value, b.value));
    if (smallInteger(a) === 0n) return b;
    if (smallInteger(b) === 0n) return a;
    if (b.op === "scale" && b.factor < 0n) return this.sub(a, this.scale(-b.factor, b.a));
    return this.record({ op: "add", a, b });
  }

  sub(a: Node, b: Node): Node {
    if (a.op === "constant" && b.op === "constant") return this.constant(this.field.sub(a.value, b.value));
    if (smallInteger(a) === 0n) return this.scale(-1n, b);
    if (smallInteger(b) === 0n) return a;
    if (b.op === "scale" && b.factor < 0n) return this.add(a, this.scale(-b.factor, b.a));
    return this.record({ op: "sub", a, b });
  }

  mul(a: Node, b: Node): Node {
    if (a.op === "constant" && b.op === "constant") return this.constant(this.field.mul(a.value, b.value));
    const left = smallInteger(a);
    const right = smallInteger(b);
    if (left !== undefined) return this.scale(left, b);
    return right === undefined ? this.record({ op: "mul", a, b }) : this.scale(right, a);
  }

  sqr(a: Node): Node {
    return a.op === "constant" ? this.mul(a, a) : this.record({ op: "sqr", a });
  }

  private scale(factor: bigint, a: Node): Node {
    if (factor === 0n) return this.constant([0n]);
    return factor === 1n ? a : this.record({ op: "scale", a, factor });
  }

  /** A prime field is its own conjugate and its own real part. */
  private project(op: "conjugate" | "real" | "imaginary", a: Node): Node {
    if (this.field.degree === 2) return this.record({ op, a });
    return op === "imaginary" ? this.constant([0n]) : a;
  }
}

function smallInteger(node: Node): bigint | undefined {
  if (node.op !== "constant") return undefined;
  const [real, imaginary = 0n] = node.value;
  return imaginary === 0n && abs(real) <= LARGEST_FACTOR ? real : undefined;
}
