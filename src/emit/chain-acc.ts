import { type Chain, elementsOf, isSigned } from "../chain/chain.js";
import { InputError } from "../errors.js";
import { bitLength } from "../math/bits.js";
import { foldDoublings } from "../program/fold.js";
import { lowerChain } from "../program/lower.js";
import { operandsOf } from "../program/program.js";

export const SIGNED_ACC: string = "addchain reads no subtraction; write a signed chain as json";

/** A script for mmcloughlin/addchain, with its names: _101 for 5, x50 for 2^50 - 1, and i12 for element 12. */
export function chainToAcc(chain: Chain): string {
  if (isSigned(chain)) throw new InputError(SIGNED_ACC);
  const values = elementsOf(chain.steps);
  const { instructions } = foldDoublings(lowerChain(chain));
  const reads = new Map<number, number>();
  for (const operand of instructions.flatMap(operandsOf)) reads.set(operand, (reads.get(operand) ?? 0) + 1);
  const addends = new Set(instructions.filter((instruction) => "b" in instruction).flatMap(operandsOf));

  const texts = new Map([[0, "1"]]);
  const lines = new Map<string, string>();
  for (const instruction of instructions) {
    const { out } = instruction;
    const [a, b] = operandsOf(instruction).map((operand) => texts.get(operand));
    const expression =
      "times" in instruction ? (instruction.times === 1 ? `2*${a}` : `${a} << ${instruction.times}`) : `${a} + ${b}`;
    const isInlined = out === chain.length || ("times" in instruction && reads.get(out) === 1 && addends.has(out));
    const name = lines.has(nameFor(values[out], out)) ? `i${out}` : nameFor(values[out], out);
    texts.set(out, isInlined ? expression : name);
    if (!isInlined) lines.set(name, expression);
  }
  const width = [...lines.keys()].reduce((widest, name) => Math.max(widest, name.length), "return".length);
  const assignments = [...lines].map(([name, expression]) => `${name.padEnd(width)} = ${expression}\n`);
  return `${assignments.join("")}${"return".padEnd(width)}   ${texts.get(chain.length)}\n`;
}

function nameFor(value: bigint, element: number): string {
  if (value < 256n) return `_${value.toString(2)}`;
  return (value & (value + 1n)) === 0n ? `x${bitLength(value)}` : `i${element}`;
}
