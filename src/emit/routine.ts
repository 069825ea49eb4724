import type { Routine } from "../job/routine.js";
import { hasAffineForm, writeCurveFunctions } from "./curve.js";
import { writeCurveDh, writeFieldDh, writeRsaPrivate, writeRsaPublic } from "./keys.js";
import { describeNumber } from "./numbers.js";
import { type Context, powerView, programFor, type Summary, valueView } from "./power.js";
import { writeSqrt } from "./sqrt.js";
import { POWERS } from "./statements.js";

export function exportedNames(routine: Routine, name: string): string[] {
  switch (routine.kind) {
    case "curve":
      return hasAffineForm(routine) ? [name, `${name}Affine`] : [name];
    case "rsa-public":
    case "rsa-private":
    case "dh-field":
      return [name, `${name}Bytes`];
    case "dh-curve":
    case "dh-ladder":
      return [`${name}Bytes`];
    default:
      return [name];
  }
}

export async function writeRoutine(routine: Routine, context: Context): Promise<Summary> {
  const { writer, name } = context;
  const describe = (exponent: bigint): string => (context.secret ? "a secret" : describeNumber(exponent));
  switch (routine.kind) {
    case "pow":
    case "invert":
    case "legendre":
    case "root":
    case "group-check": {
      const power = await powerView(routine.power, routine.kind === "group-check" ? "y" : "x", context);
      writer.addFunction(routine.kind, { ...routine, name, power, e: describe(power.exponent) });
      return power;
    }
    case "sqrt":
      return writeSqrt(routine, { exported: true, failure: "x is not a square modulo p" }, context);
    case "rsa-public":
      return writeRsaPublic(routine.power, context);
    case "rsa-private":
      return writeRsaPrivate(routine, context);
    case "dh-field":
      return writeFieldDh(routine, context);
    case "dh-curve":
      return writeCurveDh(routine.product, routine.decompression, context);
    case "dh-ladder":
      return writeCurveFunctions(routine.product, { ...context, name: `${name}Bytes` });
    case "pow-any-modulus":
    case "pow-generic": {
      const { exponent } = routine.problem;
      const generic = routine.kind === "pow-generic";
      const input = generic || exponent === 0n ? "x" : `${writer.use("mod")}(x, modulus)`;
      const chain = valueView(await programFor(routine.problem, context), POWERS, input, generic ? "T" : undefined);
      writer.addFunction(routine.kind, { name, e: describe(exponent), chain, isZero: exponent === 0n });
      return { backend: generic ? "generic" : "bigint", cost: chain.cost };
    }
    case "curve":
      return writeCurveFunctions(routine, context);
  }
}
