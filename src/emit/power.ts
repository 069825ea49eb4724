import type { Power } from "../job/routine.js";
import { compileChain } from "../program/compile.js";
import type { ChainFinder } from "../program/multiple.js";
import { EMPTY_PROGRAM, type Program, registerCount } from "../program/program.js";
import type { Problem } from "../search/method.js";
import { bigintField, wasmField } from "./field-units.js";
import type { ModuleWriter } from "./module.js";
import { literal } from "./numbers.js";
import {
  callsUsed,
  declareRegisters,
  describeCost,
  POWERS,
  register,
  registerStatements,
  type Vocabulary,
  valueStatements,
} from "./statements.js";

/** What is needed to write one job's functions. */
export interface Context {
  readonly writer: ModuleWriter;
  readonly name: string;
  readonly findChain: ChainFinder;
  /** Comments leave a secret's value out. */
  readonly secret: boolean;
}

/** What a function costs and what runs it. */
export interface Summary {
  readonly backend: string;
  readonly cost: string;
}

/** Statements, and then an expression for their result. */
export interface ChainView {
  readonly statements: readonly string[];
  readonly result: string;
  readonly cost: string;
}

export async function programFor(problem: Problem, { findChain }: Context): Promise<Program> {
  return problem.exponent === 0n ? EMPTY_PROGRAM : compileChain(await findChain(problem));
}

/** Raises `base`, an expression for any bigint, to a power. The result is in [0, modulus). */
export async function powerView(power: Power, base: string, context: Context): Promise<ChainView & Power> {
  const program = await programFor(power, context);
  const view = { ...power, cost: describeCost(program, POWERS) };
  if (power.exponent === 0n) return { ...view, statements: [], result: literal(1n % power.modulus) };

  const calls = callsUsed(program, POWERS);
  const result = register(program.result);
  if (power.backend === "bigint") {
    const { name, folds } = bigintField(context.writer, power.modulus);
    const statements = [
      `const { ${["reduce", ...calls].join(", ")} } = ${name};`,
      ...valueStatements(program, POWERS, `reduce(${base})`),
    ];
    return { ...view, statements, result: folds ? `reduce(${result})` : result };
  }
  const field = wasmField(context.writer, power.modulus);
  field.registers = Math.max(field.registers, registerCount(program));
  return { ...view, ...registerView(program, field.name, base) };
}

/** For a power on the registers of the arithmetic that the function `unit` returns. */
export function registerView(program: Program, unit: string, base: string): ChainView {
  const statements = [
    `const { ${["load", "store", ...callsUsed(program, POWERS)].join(", ")} } = ${unit}();`,
    ...declareRegisters(registerCount(program), 1),
    `load(${register(0)}, ${base});`,
    ...registerStatements(program, POWERS),
  ];
  return { statements, result: `store(${register(program.result)})`, cost: describeCost(program, POWERS) };
}

/** For functions that define their own operations: `uses` says which of them the statements call. */
export function valueView(
  program: Program,
  vocabulary: Vocabulary,
  input: string,
  type?: string,
): ChainView & { uses: object } {
  const used = callsUsed(program, vocabulary);
  return {
    statements: valueStatements(program, vocabulary, input, type),
    result: register(program.result),
    cost: describeCost(program, vocabulary),
    uses: Object.fromEntries(Object.values(vocabulary.calls).map((call) => [call, used.includes(call)])),
  };
}
