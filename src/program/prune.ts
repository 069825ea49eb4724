import { type Instruction, operandsOf, type Program } from "./program.js";

/** Drops the instructions whose values the result does not need. */
export function pruneDeadCode({ instructions, result }: Program): Program {
  const needed = new Set([result]);
  const kept: Instruction[] = [];
  for (const instruction of instructions.toReversed()) {
    if (!needed.has(instruction.out)) continue;
    for (const operand of operandsOf(instruction)) needed.add(operand);
    kept.push(instruction);
  }
  return { instructions: kept.reverse(), result };
}
