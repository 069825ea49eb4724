/** Operands are value numbers until registers are allocated, and register numbers afterwards. */
export type Instruction =
  | { readonly op: "add" | "sub"; readonly out: number; readonly a: number; readonly b: number }
  | { readonly op: "double"; readonly out: number; readonly a: number; readonly times: number }
  | { readonly op: "negate" | "map"; readonly out: number; readonly a: number };

/** Straight-line code whose input is operand 0. `map` applies a curve's endomorphism. */
export interface Program {
  readonly instructions: readonly Instruction[];
  readonly result: number;
}

export const EMPTY_PROGRAM: Program = { instructions: [], result: 0 };

export function operandsOf(instruction: Instruction): number[] {
  return "b" in instruction ? [instruction.a, instruction.b] : [instruction.a];
}

export function registerCount({ instructions }: Program): number {
  return instructions.reduce((count, { out }) => Math.max(count, out + 1), 1);
}

export function countOperations({ instructions }: Program): Record<Instruction["op"], number> {
  const counts = { add: 0, sub: 0, double: 0, negate: 0, map: 0 };
  for (const instruction of instructions) counts[instruction.op] += instruction.op === "double" ? instruction.times : 1;
  return counts;
}
