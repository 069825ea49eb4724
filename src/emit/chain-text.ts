import type { Chain } from "../chain/chain.js";
import { costOf } from "../chain/cost.js";
import { bitLength } from "../math/bits.js";
import { asSparseSum, countOf, describeNumber } from "../math/notation.js";
import { compileChain } from "../program/compile.js";
import { lowerChain } from "../program/lower.js";
import type { Instruction } from "../program/program.js";
import { replay } from "../program/replay.js";
import { register } from "./statements.js";

export function summariseChain(chain: Chain): string {
  const counts = [
    countOf(chain.doublings, "doubling"),
    countOf(chain.additions, "addition"),
    countOf(chain.registers, "register"),
  ];
  return `${countOf(chain.length, "step")}: ${counts.join(", ")}`;
}

/** The compact chain: a line for each addition, with the run of doublings that leads to it. */
export function chainToText(chain: Chain): string {
  // The values on the way would be pruned or folded away, so a sequence gets a line and a name for each step.
  const program = chain.also ? lowerChain(chain) : compileChain(chain);
  const { values } = replay(program);
  const nameOf = chain.also ? (element: number): string => `e${element}` : register;
  const rows: { text: string; value: bigint }[] = [];
  for (const [index, instruction] of program.instructions.entries()) {
    const previous: Instruction | undefined = program.instructions[index - 1];
    const joins =
      previous?.op === "double" &&
      "b" in instruction &&
      previous.out === instruction.out &&
      instruction.a === instruction.out;
    if (joins) rows.pop();
    const left = joins ? `(${expression(previous, nameOf(previous.a), nameOf)})` : nameOf(instruction.a);
    rows.push({ text: `${nameOf(instruction.out)} = ${expression(instruction, left, nameOf)}`, value: values[index] });
  }
  const width = rows.reduce((widest, { text }) => Math.max(widest, text.length), 0);
  const lines = rows.map(
    ({ text, value }) =>
      `${text.padEnd(width)}  # ${chain.also?.includes(value) ? `${describeNumber(value)}, as asked` : (asSparseSum(value, 2) ?? `${bitLength(value)} bits`)}`,
  );
  const heading = [`# ${describeNumber(chain.exponent)}`, `# ${summariseChain(chain)} (${describeOrigin(chain)})`];
  return [...heading, `${nameOf(0)} = 1`, ...lines, `return ${nameOf(program.result)}`, ""].join("\n");
}

function describeOrigin({ method, provenShortest }: Chain): string {
  if (provenShortest) return `${method}, proven shortest`;
  return method === "exact" ? "exact, proof not finished" : method;
}

function expression(instruction: Instruction, left: string, nameOf: typeof register): string {
  if ("b" in instruction) return `${left} ${instruction.op === "add" ? "+" : "-"} ${nameOf(instruction.b)}`;
  return "times" in instruction ? `${left} << ${instruction.times}` : left;
}

export function comparisonToText(
  chains: Readonly<Record<string, Chain>>,
  squareCost: number,
  limit: number = Number.POSITIVE_INFINITY,
): string {
  const heading = ["steps", "doublings", "additions", "registers", "cost"];
  const row = (name: string, cells: readonly (string | number)[]): string =>
    `${name.padEnd(18)}${cells.map((cell) => String(cell).padStart(11)).join("")}\n`;
  const rows = Object.entries(chains).map(([name, chain]) =>
    row(chain.registers > limit && !name.startsWith("auto") ? `${name} *` : name, [
      chain.length,
      chain.doublings,
      chain.additions,
      chain.registers,
      Number(costOf(chain, squareCost).toFixed(2)),
    ]),
  );
  const isProven = chains.exact.provenShortest;
  const note = rows.some((text) => text.includes("*")) ? "* cannot keep to the limit on registers.\n" : "";
  return `${row("method", heading)}${rows.join("")}${note}${isProven ? "The chain of exact is proven shortest" : "exact did not finish its proof"}.\n`;
}
