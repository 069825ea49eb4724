// A register program as statements: one for each addition, and one for each run of doublings.

import { range } from "../math/bits.js";
import { asSparseSum, countOf } from "../math/notation.js";
import { countOperations, type Instruction, operandsOf, type Program, registerCount } from "../program/program.js";
import { replay } from "../program/replay.js";
import { declareRegisters, type Provider } from "./provider.js";

/** What the operations are called, and how a multiple of the input is written. */
export interface Vocabulary {
  readonly calls: Readonly<Partial<Record<Instruction["op"], string>>>;
  readonly input: string;
  readonly doubling: string;
  readonly addition: string;
  multiple(factor: string): string;
}

export const POWERS: Vocabulary = {
  calls: { add: "mul", double: "sqr" },
  input: "x",
  doubling: "squaring",
  addition: "multiplication",
  multiple: (factor) => (/^\d+$/.test(factor) ? `x^${factor}` : `x^(${factor})`),
};

export const POINTS: Vocabulary = {
  calls: { add: "add", sub: "sub", double: "double", negate: "negate", map: "endomorphism" },
  input: "P",
  doubling: "doubling",
  addition: "addition",
  multiple: (factor) => `[${factor}]P`,
};

export function register(index: number): string {
  return `r${index}`;
}

export function callsUsed(program: Program, { calls }: Vocabulary): string[] {
  return Object.entries(calls).flatMap(([op, call]) =>
    program.instructions.some((used) => used.op === op) ? call : [],
  );
}

export function describeCost(program: Program, { doubling, addition }: Vocabulary): string {
  const { add, sub, double, map } = countOperations(program);
  const maps = map > 0 ? [countOf(map, "endomorphism")] : [];
  return [
    countOf(double, doubling),
    countOf(add + sub, addition),
    ...maps,
    countOf(registerCount(program), "register"),
  ].join(", ");
}

/** For operations that return their result: `r1 = mul(r0, r1);`. A check may have narrowed the input, so `type` restores it. */
export function valueStatements(program: Program, vocabulary: Vocabulary, input: string, type?: string): string[] {
  const writes = [0, ...program.instructions.map(({ out }) => out)];
  if (writes.length > LONGEST_SECTION) {
    const others = [...new Set(writes)].slice(1).map((index) => `let ${register(index)} = ${register(0)};`);
    const assignments = annotated(
      program,
      vocabulary,
      register,
      (call, operands, index) => `${register(writes[index + 1])} = ${call}(${operands});`,
    );
    return [`let ${register(0)}${type ? `: ${type}` : ""} = ${input};`, ...others, ...inSections(assignments)];
  }
  const last = new Map(writes.map((out, position) => [out, position]));
  const first = new Map([...writes.entries()].reverse().map(([position, out]) => [out, position]));
  const assign = (position: number, value: string): string => {
    const out = writes[position];
    const keyword = last.get(out) === position ? "const " : "let ";
    return `${first.get(out) === position ? keyword : ""}${register(out)}${position === 0 && type ? `: ${type}` : ""} = ${value};`;
  };
  const statements = annotated(program, vocabulary, register, (call, operands, index) =>
    assign(index + 1, `${call}(${operands})`),
  );
  return [assign(0, input), ...statements];
}

/** For operations on numbered registers: `mul(r1, r0, r1);`. An `input` is read in place of r0, and never written. */
export function registerCode(
  program: Program,
  vocabulary: Vocabulary,
  provider: Provider,
  input?: string,
): { declarations: string[]; statements: string[]; result: string } {
  const written = new Set(input === undefined ? [0] : []);
  const nameOf = (index: number): string => (written.has(index) ? register(index) : (input as string));
  const statements = annotated(program, vocabulary, nameOf, (call, operands, index) => {
    const { out } = program.instructions[index];
    written.add(out);
    return `${call}(${register(out)}, ${operands});`;
  });
  const names = [...written].sort((left, right) => left - right).map((index) => [register(index), 1] as const);
  return {
    declarations: declareRegisters(provider, names),
    statements: inSections(statements),
    result: nameOf(program.result),
  };
}

/** The compiler follows each name back through its whole function, and engines do not optimise a very long one. */
const LONGEST_SECTION: number = 1000;

function inSections(statements: string[]): string[] {
  if (statements.length <= LONGEST_SECTION) return statements;
  const sections = range(0, Math.ceil(statements.length / LONGEST_SECTION) - 1);
  const definitions = sections.flatMap((index) => [
    `function section${index + 1}(): void {`,
    ...statements.slice(index * LONGEST_SECTION, (index + 1) * LONGEST_SECTION).map((line) => `  ${line}`),
    "}",
  ]);
  return [...definitions, ...sections.map((index) => `section${index + 1}();`)];
}

/** Stands in for an endomorphism, so that no multiple that involves one looks short enough for a comment. */
const DENSE: bigint = 3n ** 101n;

function annotated(
  program: Program,
  vocabulary: Vocabulary,
  nameOf: (register: number) => string,
  write: (call: string, operands: string, index: number) => string,
): string[] {
  const { values } = replay(program, DENSE);
  return program.instructions.map((instruction, index) => {
    const operands = [...operandsOf(instruction).map(nameOf), ...("times" in instruction ? [instruction.times] : [])];
    const statement = write(vocabulary.calls[instruction.op] as string, operands.join(", "), index);
    const isRun = "times" in instruction && instruction.times > 1;
    const factor = isRun ? undefined : asSparseSum(values[index], 1);
    return factor === undefined ? statement : `${statement} // ${vocabulary.multiple(factor)}`;
  });
}
