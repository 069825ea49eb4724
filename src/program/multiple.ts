// A multiple of a point, as an expression whose factors each need a chain.
import type { Chain } from "../chain/chain.js";
import type { Problem } from "../search/method.js";
import { interleave } from "./interleave.js";
import { lowerLadder } from "./ladder.js";
import { lowerChain } from "./lower.js";
import type { Instruction, Program } from "./program.js";

/** A node that appears twice is computed once. */
export type Multiple =
  | { readonly op: "point" }
  | { readonly op: "times"; readonly a: Multiple; readonly factor: Problem }
  | { readonly op: "add" | "sub"; readonly a: Multiple; readonly b: Multiple }
  | { readonly op: "negate" | "double" | "map"; readonly a: Multiple }
  | { readonly op: "ladder"; readonly scalar: bigint }
  /** The sum of the parts, each on the image of the point under a power of the endomorphism. */
  | { readonly op: "split"; readonly parts: readonly SignedFactor[] };

export interface SignedFactor {
  readonly factor: Problem;
  readonly negative: boolean;
  readonly power: number;
}

export const POINT: Multiple = { op: "point" };

export function times(factor: Problem, a: Multiple): Multiple {
  return { op: "times", factor, a };
}

export function add(a: Multiple, b: Multiple): Multiple {
  return { op: "add", a, b };
}

export function sub(a: Multiple, b: Multiple): Multiple {
  return { op: "sub", a, b };
}

export function negate(a: Multiple): Multiple {
  return { op: "negate", a };
}

export function double(a: Multiple): Multiple {
  return { op: "double", a };
}

export function map(a: Multiple): Multiple {
  return { op: "map", a };
}

export function problemsIn(node: Multiple): Problem[] {
  if (node.op === "split") return node.parts.map(({ factor }) => factor);
  const operands = [...("a" in node ? [node.a] : []), ...("b" in node ? [node.b] : [])];
  return [...new Set([...operands.flatMap(problemsIn), ...(node.op === "times" ? [node.factor] : [])])];
}

/** Lowers a multiple of a point, with each of its chains spliced in. */
export function lowerMultiple(root: Multiple, chainFor: (problem: Problem) => Chain): Program {
  const instructions: Instruction[] = [];
  const lowered = new Map<Multiple, number>();

  const splice = (program: Program, input: number): number => {
    const offset = instructions.length;
    const rename = (value: number): number => (value === 0 ? input : value + offset);
    for (const instruction of program.instructions) {
      const renamed = { ...instruction, out: rename(instruction.out), a: rename(instruction.a) };
      instructions.push("b" in renamed ? { ...renamed, b: rename(renamed.b) } : renamed);
    }
    return rename(program.result);
  };
  const lowerNode = (node: Multiple): number => {
    if (node.op === "point") return 0;
    if (node.op === "ladder") return splice(lowerLadder(node.scalar), 0);
    if (node.op === "split")
      return splice(interleave(node.parts.map((part) => ({ ...part, chain: chainFor(part.factor) }))), 0);
    const a = visit(node.a);
    if (node.op === "double") return instructions.push({ op: "double", out: instructions.length + 1, a, times: 1 });
    if (node.op === "times") return splice(lowerChain(chainFor(node.factor)), a);
    if (!("b" in node)) return instructions.push({ op: node.op, out: instructions.length + 1, a });
    const b = visit(node.b);
    return instructions.push({ op: node.op, out: instructions.length + 1, a, b });
  };
  const visit = (node: Multiple): number => {
    const value = lowered.get(node) ?? lowerNode(node);
    lowered.set(node, value);
    return value;
  };
  return { result: visit(root), instructions };
}
