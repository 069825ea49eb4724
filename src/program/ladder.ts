import { CheckError } from "../errors.js";
import { abs, oddPart, trailingZeros } from "../math/bits.js";
import type { Instruction, Program } from "./program.js";

/**
 * Montgomery's ladder, unrolled for a positive scalar so that no swap is left. It keeps [k]P and [k + 1]P, so every
 * addition is of points that differ by P. Trailing zeros need doublings alone.
 */
export function lowerLadder(scalar: bigint): Program {
  const instructions: Instruction[] = [];
  const double = (a: number): number => instructions.push({ op: "double", out: instructions.length + 1, a, times: 1 });
  const add = (a: number, b: number): number => instructions.push({ op: "add", out: instructions.length + 1, a, b });
  let low = 0;
  let high = double(0);
  for (const bit of oddPart(scalar).toString(2).slice(1)) {
    if (bit === "1") [low, high] = [add(low, high), double(high)];
    else [high, low] = [add(high, low), double(low)];
  }
  for (let zeros = trailingZeros(scalar); zeros > 0; zeros--) low = double(low);
  return { instructions, result: low };
}

/** An x-only addition is right only for operands that differ by the input. `values` is the program's trace. */
export function requireDifferential({ instructions }: Program, values: readonly bigint[]): void {
  const registers = [1n];
  for (const [index, instruction] of instructions.entries()) {
    if ("b" in instruction && abs(registers[instruction.a] - registers[instruction.b]) !== 1n) {
      throw new CheckError("a ladder step adds points that do not differ by the input");
    }
    registers[instruction.out] = values[index];
  }
}
