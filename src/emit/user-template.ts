// The data and helpers that a user's own template gets. Both are public: see docs/templates.md.
import type Handlebars from "handlebars";
import { requireCommonJs } from "../common-js.js";
import { InputError, messageOf } from "../errors.js";
import { kebabCase } from "../input/names.js";
import type { Routine } from "../job/routine.js";
import { bitLength, range, toHex } from "../math/bits.js";
import { compileChain, compileMultiple } from "../program/compile.js";
import type { ChainFinder } from "../program/multiple.js";
import { countOperations, type Program, registerCount } from "../program/program.js";
import type { Problem } from "../search/method.js";
import type { Summary } from "./power.js";
import { describeCost, POINTS, POWERS } from "./statements.js";
import { COMPILE_OPTIONS } from "./templates.js";

/** The built-in templates, each with the names that its language keeps beyond those that JavaScript does. */
export const BUILT_IN_TEMPLATES: ReadonlyMap<string, string> = new Map([
  [
    "c",
    `auto bool char double element extern float goto inline int long main point register restrict short signed sizeof
    struct typedef union unsigned volatile element_mul element_sqr point_add point_sub point_double point_negate`,
  ],
  [
    "rust",
    `abstract as async become box crate dyn extern final fn gen impl loop macro match mod move mut override priv pub
    ref self struct trait type unsafe unsized use virtual where`,
  ],
]);

function snakeCase(text: string): string {
  return kebabCase(text).replaceAll("-", "_");
}

/** The built-in templates write names in snake case. */
export function requireNamesFit(names: readonly string[], template: string): void {
  const taken = new Set(BUILT_IN_TEMPLATES.get(template)?.split(/\s+/));
  for (const name of names.map(snakeCase)) {
    if (taken.has(name) || !/^\w+$/.test(name))
      throw new InputError(`the name "${name}" is taken or not allowed in ${template}; choose another`);
    taken.add(name);
  }
}

const HELPERS: Readonly<Record<string, Handlebars.HelperDelegate>> = {
  eq: (left: unknown, right: unknown) => left === right,
  plus: (left: number, right: number) => left + right,
  range: (from: number, to: number) => range(from, to - 1),
  snakeCase,
  upperCase: (text: string) => text.toUpperCase(),
};

/** A template gets the chain alone, so it serves only jobs that need nothing around it to be safe and right. */
export function requireTemplateFit(routine: Routine): void {
  const problem = routine.kind === "curve" ? undefined : soleProblem(routine);
  if (problem?.exponent === 0n) throw new InputError("a template needs a chain, and the exponent 0 has none");
}

function soleProblem(routine: Exclude<Routine, { kind: "curve" }>): Problem & { modulus?: bigint } {
  if ("problem" in routine) return routine.problem;
  const needsMore = routine.kind === "dh-field" || (routine.kind === "sqrt" && routine.method.name !== "direct");
  if ("power" in routine && !needsMore) return routine.power;
  throw new InputError(
    'this job is more than one chain, which is all that a template gets; use "pow" or "mul" with its exponent',
  );
}

export async function functionData(routine: Routine, findChain: ChainFinder): Promise<Summary & { data: object }> {
  if (routine.kind === "curve") {
    const program = await compileMultiple(routine, findChain);
    const data = {
      isCurve: true,
      exponent: numberData(routine.scalar),
      modulus: numberData(routine.curve.p),
      ...programData(program),
    };
    return { backend: "template", cost: describeCost(program, POINTS), data };
  }
  const problem = soleProblem(routine);
  const program = compileChain(await findChain(problem));
  const modulus = problem.modulus === undefined ? null : numberData(problem.modulus);
  const data = { isCurve: false, exponent: numberData(problem.exponent), modulus, ...programData(program) };
  return { backend: "template", cost: describeCost(program, POWERS), data };
}

function numberData(value: bigint): object {
  return { decimal: String(value), hex: toHex(value), bits: bitLength(value) };
}

function programData(program: Program): object {
  const { double, add, sub } = countOperations(program);
  return {
    instructions: program.instructions,
    registers: registerCount(program),
    result: program.result,
    doublings: double,
    additions: add + sub,
  };
}

export function renderUserTemplate(source: string, data: object): string {
  const engine = requireCommonJs<typeof Handlebars>("handlebars").create();
  // It would print to the console, where a secret must not go.
  engine.unregisterHelper("log");
  engine.registerHelper(HELPERS);
  try {
    return engine.compile(source, COMPILE_OPTIONS)(data);
  } catch (error) {
    const lines = messageOf(error)
      .replace(/ in \[object Object\]| in undefined/, "")
      .replace(/^Cannot read properties of \w+ \(reading '(.*)'\)/, 'the name before ".$1" is not defined')
      .split("\n");
    throw new InputError(lines.length > 1 ? `${lines[0]} ${lines[lines.length - 1]}` : lines[0]);
  }
}
