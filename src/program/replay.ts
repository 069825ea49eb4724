import type { Instruction, Program } from "./program.js";

export interface Trace {
  /** The multiple of the input that each instruction makes. */
  readonly values: readonly bigint[];
  readonly result: bigint;
}

/** Runs a program on exponents, with `map` as multiplication by `eigenvalue`. */
export function replay({ instructions, result }: Program, eigenvalue: bigint = 0n): Trace {
  const registers = [1n];
  const values = instructions.map((instruction) => {
    registers[instruction.out] = execute(instruction, registers, eigenvalue);
    return registers[instruction.out];
  });
  return { values, result: registers[result] };
}

function execute(instruction: Instruction, registers: readonly bigint[], eigenvalue: bigint): bigint {
  const a = registers[instruction.a];
  switch (instruction.op) {
    case "add":
      return a + registers[instruction.b];
    case "sub":
      return a - registers[instruction.b];
    case "double":
      return a << BigInt(instruction.times);
    case "negate":
      return -a;
    case "map":
      return a * eigenvalue;
  }
}
