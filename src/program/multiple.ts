import type { Chain } from "../chain/chain.js";
import type { Multiple, SignedFactor } from "../job/routine.js";
import type { Problem } from "../search/method.js";
import { type Half, interleave } from "./interleave.js";
import { lowerLadder } from "./ladder.js";
import { lowerChain } from "./lower.js";
import type { Instruction, Program } from "./program.js";

export type ChainFinder = (problem: Problem) => Promise<Chain>;

/** Lowers a multiple of a point, with each of its chains spliced in. */
export async function lowerMultiple(root: Multiple, findChain: ChainFinder): Promise<Program> {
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
  const lowerNode = async (node: Multiple): Promise<number> => {
    if (node.op === "point") return 0;
    if (node.op === "ladder") return splice(lowerLadder(node.scalar), 0);
    if (node.op === "split") {
      const half = async ({ factor, negative }: SignedFactor): Promise<Half> => ({
        chain: await findChain(factor),
        negative,
      });
      return splice(interleave([await half(node.halves[0]), await half(node.halves[1])]), 0);
    }
    const a = await visit(node.a);
    if (node.op === "double") return instructions.push({ op: "double", out: instructions.length + 1, a, times: 1 });
    if (node.op === "times") return splice(lowerChain(await findChain(node.factor)), a);
    if (!("b" in node)) return instructions.push({ op: node.op, out: instructions.length + 1, a });
    const b = await visit(node.b);
    return instructions.push({ op: node.op, out: instructions.length + 1, a, b });
  };
  const visit = async (node: Multiple): Promise<number> => {
    const value = lowered.get(node) ?? (await lowerNode(node));
    lowered.set(node, value);
    return value;
  };
  return { result: await visit(root), instructions };
}
