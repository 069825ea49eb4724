import type { Routine } from "../job/routine.js";
import { hasAffineForm, writeCurveFunctions } from "./curve.js";
import { describeNumber } from "./numbers.js";
import { type Context, powerView, programFor, type Summary, valueView } from "./power.js";
import { POWERS } from "./statements.js";

export function exportedNames(routine: Routine, name: string): string[] {
  return routine.kind === "curve" && hasAffineForm(routine) ? [name, `${name}Affine`] : [name];
}

export async function writeRoutine(routine: Routine, context: Context): Promise<Summary> {
  const { writer, name } = context;
  const describe = (exponent: bigint): string => (context.secret ? "a secret" : describeNumber(exponent));
  switch (routine.kind) {
    case "pow": {
      const power = await powerView(routine.power, "x", context);
      writer.addFunction(routine.kind, { name, power, e: describe(power.exponent) });
      return power;
    }
    case "pow-any-modulus":
    case "pow-generic": {
      const { exponent } = routine.problem;
      const generic = routine.kind === "pow-generic";
      const input = generic || exponent === 0n ? "x" : `${writer.use("mod")}(x, modulus)`;
      const chain = valueView(await programFor(routine.problem, context), POWERS, input);
      writer.addFunction(routine.kind, { name, e: describe(exponent), chain, isZero: exponent === 0n });
      return { backend: generic ? "generic" : "bigint", cost: chain.cost };
    }
    case "curve":
      return writeCurveFunctions(routine, context);
  }
}
