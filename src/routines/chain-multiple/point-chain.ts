import { addChain } from "../../emit/chain-code.js";
import { curveUnit } from "../../emit/curve-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import type { FieldBackend } from "../../emit/register-unit.js";
import { callsUsed, describeCost, POINTS } from "../../emit/statements.js";
import { endomorphismFormula } from "../../formula/weierstrass.js";
import { compileMultiple } from "../../program/compile.js";
import type { CurveMultiple } from "./method.js";

export interface WrittenChain {
  readonly unit: FormulaUnit;
  /** A helper from the register of P to that of its multiple. */
  readonly chain: string;
  readonly cost: string;
}

export function writeMultiple(
  target: CurveMultiple,
  context: Context,
  name: string = `${context.name}Chain`,
): WrittenChain {
  const { curve, backend, endomorphism } = target;
  const unit = curveUnit(context, curve, backend as FieldBackend);
  const program = compileMultiple(target, context.chainFor);
  const cost = describeCost(program, POINTS);

  const calls = { ...POINTS.calls };
  if (endomorphism) calls.map = unit.defineVersion("endomorphism", endomorphismFormula(endomorphism));
  const used = callsUsed(program, POINTS);
  for (const op of ["add", "sub"] as const)
    if (curve.form === "weierstrass" && used.includes(op)) calls[op] = unit.sharedHelper(`${op}Points`);
  const preamble =
    curve.form === "montgomery" && used.includes("add")
      ? ["const add = (out: number, a: number, b: number): void => differentialAdd(out, a, b, P);"]
      : [];
  const purpose = curve.form === "montgomery" ? "The ladder, from P = (u : 1)" : "The chain";
  const chain = addChain(context, {
    name,
    purpose,
    program,
    vocabulary: { ...POINTS, calls },
    provider: unit,
    preamble,
  });
  return { unit, chain, cost };
}
