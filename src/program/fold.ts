import { type Instruction, operandsOf, type Program } from "./program.js";

/** Joins a doubling to the one it reads, where nothing else reads that one. */
export function foldDoublings({ instructions, result }: Program): Program {
  const readers = new Map([[result, 1]]);
  for (const operand of instructions.flatMap(operandsOf)) readers.set(operand, (readers.get(operand) ?? 0) + 1);

  const folded: Instruction[] = [];
  const placeOf = new Map<number, number>();
  for (const instruction of instructions) {
    const place = placeOf.get(instruction.a) ?? -1;
    const source: Instruction | undefined = folded[place];
    if (instruction.op === "double" && source?.op === "double" && readers.get(instruction.a) === 1) {
      folded[place] = { ...source, out: instruction.out, times: source.times + instruction.times };
      placeOf.set(instruction.out, place);
    } else {
      placeOf.set(instruction.out, folded.push(instruction) - 1);
    }
  }
  return { instructions: folded, result };
}
