// Chains as the templates see them.

import { literal } from "../math/notation.js";
import { compileChain } from "../program/compile.js";
import { EMPTY_PROGRAM, type Program } from "../program/program.js";
import type { Problem } from "../search/method.js";
import { type Arithmetic, FieldUnit, fieldNameFor } from "./field-unit.js";
import { foldingFor } from "./folding.js";
import type { Context, Summary } from "./module.js";
import { fetchOperations, type Provider } from "./provider.js";
import {
  callsUsed,
  describeCost,
  POWERS,
  register,
  registerCode,
  type Vocabulary,
  valueStatements,
} from "./statements.js";

/** A power with a fixed modulus. An exponent of 0 needs no chain. */
export interface Power extends Problem, Arithmetic {}

/** Statements, and then an expression for their result. */
export interface ChainView {
  readonly statements: readonly string[];
  readonly result: string;
  readonly cost: string;
}

export interface PowerView extends ChainView, Summary {
  readonly exponent: bigint;
  readonly modulus: bigint;
  /** The arithmetic to wipe afterwards, where the power is secret and runs on registers. */
  readonly wiped: FieldUnit | undefined;
}

/** For functions that define their own operations. */
export interface ValueView extends ChainView {
  /** Which of them the statements call. */
  readonly uses: Readonly<Record<string, boolean>>;
}

export function programFor(problem: Problem, { chainFor }: Pick<Context, "chainFor">): Program {
  return problem.exponent === 0n ? EMPTY_PROGRAM : compileChain(chainFor(problem));
}

/** Raises `base`, an expression for any bigint, to a power. The result is in [0, modulus). */
export function powerView(power: Power, base: string, context: Context): PowerView {
  const { exponent, modulus, backend } = power;
  const program = programFor(power, context);
  const view = { exponent, modulus, backend, cost: describeCost(program, POWERS), wiped: undefined };
  if (exponent === 0n) return { ...view, statements: [], result: literal(1n % modulus) };
  if (backend === "bigint") return { ...view, ...onValues(program, modulus, base, context) };

  const field = FieldUnit.for(context, power);
  return { ...view, ...onRegisters(program, field, base), wiped: context.secret ? field : undefined };
}

/** Runs a chain of powers from a bigint to a bigint. */
export function onRegisters(program: Program, field: Provider, base: string): ChainView {
  const code = registerCode(program, POWERS, field);
  const statements = [...code.declarations, `load(${register(0)}, ${base});`, ...code.statements];
  const result = `store(${code.result})`;
  const fetches = fetchOperations([field], [...statements, result].join("\n"));
  return { statements: [...fetches, ...statements], result, cost: describeCost(program, POWERS) };
}

/** Writes a helper from a bigint to its power. Its name is the job's, with a suffix. */
export function addPower(context: Context, suffix: string, equation: string, power: Power): Summary & { name: string } {
  const view = powerView(power, "x", context);
  return {
    ...view,
    name: context.module.addHelper(context.name + suffix, "units/power-helper", { equation, power: view }),
  };
}

/** A lone power on bigint needs no registers, and short ones are much faster without. */
function onValues(program: Program, modulus: bigint, base: string, context: Context): Omit<ChainView, "cost"> {
  const { module } = context;
  const folding = foldingFor(modulus, 0);
  const { name } = module.unit(`values ${modulus}`, () => {
    const name = module.identifiers.fresh(fieldNameFor(modulus, context));
    return { name, render: () => module.render("units/value-field", { name, modulus, folding }) };
  });
  const statements = [
    `const { ${["reduce", ...callsUsed(program, POWERS)].join(", ")} } = ${name};`,
    ...valueStatements(program, POWERS, `reduce(${base})`),
  ];
  return { statements, result: folding ? `reduce(${register(program.result)})` : register(program.result) };
}

export function valueView(program: Program, vocabulary: Vocabulary, input: string, type?: string): ValueView {
  const used = callsUsed(program, vocabulary);
  return {
    statements: valueStatements(program, vocabulary, input, type),
    result: register(program.result),
    cost: describeCost(program, vocabulary),
    uses: Object.fromEntries(Object.values(vocabulary.calls).map((call) => [call, used.includes(call)])),
  };
}

export interface ChainFunction {
  readonly name: string;
  /** What it computes, for its comment. */
  readonly purpose: string;
  readonly program: Program;
  readonly vocabulary: Vocabulary;
  readonly provider: Provider;
  /** Statements that define operations for the chain. */
  readonly preamble?: readonly string[];
  /** Whether one helper serves all who ask for this program. They then share the register of its result. */
  readonly isShared?: boolean;
}

/** Writes a helper that takes a register, leaves it as it is, and returns the register of the result. */
export function addChain(context: Context, chain: ChainFunction): string {
  const { module } = context;
  const { name, purpose, program, vocabulary, provider, preamble = [], isShared } = chain;
  if (isShared)
    return module.once(provider.name + purpose + JSON.stringify(program), () =>
      addChain(context, { ...chain, isShared: false }),
    );
  const { input } = vocabulary;
  const { declarations, statements, result } = registerCode(program, vocabulary, provider, input);
  const body = [...preamble, ...declarations, ...statements];
  const cost = describeCost(program, vocabulary);
  const view = { statements: [...fetchOperations([provider], body.join("\n")), ...body], result, cost };
  return module.addHelper(name, "units/chain", { purpose, input, chain: view });
}
