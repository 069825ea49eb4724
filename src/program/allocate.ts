import { type Instruction, operandsOf, type Program } from "./program.js";

/** Linear scan. A result takes over an operand that dies with it, so an accumulator keeps one register. */
export function allocateRegisters({ instructions, result }: Program): Program {
  const lastRead = new Map<number, number>();
  for (const [index, instruction] of instructions.entries()) {
    for (const operand of operandsOf(instruction)) lastRead.set(operand, index);
  }
  lastRead.delete(result);

  const registers = new Map([[0, 0]]);
  const registerOf = (value: number): number => registers.get(value) as number;
  const free: number[] = [];
  let used = 1;
  const allocated = instructions.map((instruction, index): Instruction => {
    for (const operand of new Set(operandsOf(instruction).reverse())) {
      if (lastRead.get(operand) === index) free.push(registerOf(operand));
    }
    const out = free.pop() ?? used++;
    registers.set(instruction.out, out);
    const a = registerOf(instruction.a);
    return "b" in instruction ? { ...instruction, out, a, b: registerOf(instruction.b) } : { ...instruction, out, a };
  });
  return { instructions: allocated, result: registerOf(result) };
}
