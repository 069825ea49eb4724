import type { Routine } from "../job/routine.js";
import { optimise } from "../program/compile.js";
import { lowerMultiple } from "../program/multiple.js";
import { type Context, powerView, programFor, valueView } from "./power.js";
import { POINTS, POWERS } from "./statements.js";

/** What a function costs and what runs it. */
export interface Summary {
  readonly backend: string;
  readonly cost: string;
}

export function exportedNames(_routine: Routine, name: string): string[] {
  return [name];
}

export async function writeRoutine(routine: Routine, context: Context): Promise<Summary> {
  const { writer, name } = context;
  switch (routine.kind) {
    case "pow": {
      const power = await powerView(routine.power, "x", context);
      writer.addFunction(routine.kind, { name, power });
      return power;
    }
    case "pow-any-modulus":
    case "pow-generic": {
      const { exponent } = routine.problem;
      const generic = routine.kind === "pow-generic";
      const input = generic || exponent === 0n ? "x" : `${writer.use("mod")}(x, modulus)`;
      const chain = valueView(await programFor(routine.problem, context), POWERS, input);
      writer.addFunction(routine.kind, { name, exponent, chain, isZero: exponent === 0n });
      return { backend: generic ? "generic" : "bigint", cost: chain.cost };
    }
    case "curve": {
      const program = optimise(await lowerMultiple(routine.multiple, context.findChain), routine.scalar);
      const chain = valueView(program, POINTS, "point");
      writer.addFunction("curve-generic", { ...routine, name, chain });
      return { backend: routine.backend, cost: chain.cost };
    }
  }
}
