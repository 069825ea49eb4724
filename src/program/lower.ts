import { type Chain, isDoubling } from "../chain/chain.js";
import type { Instruction, Program } from "./program.js";

/** One instruction for each step; value k is element k. */
export function lowerChain({ steps }: Chain): Program {
  const instructions = steps.map(
    (step, index): Instruction =>
      isDoubling(step) ? { op: "double", out: index + 1, a: step.a, times: 1 } : { ...step, out: index + 1 },
  );
  return { instructions, result: steps.length };
}
