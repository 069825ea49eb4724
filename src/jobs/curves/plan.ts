// The functions of a fixed multiple of a point.
import { type CurveView, curveUnit, curveView } from "../../emit/curve-unit.js";
import type { FieldBackend } from "../../emit/field-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context, Summary } from "../../emit/module.js";
import { addChain, type ValueView, valueView } from "../../emit/power.js";
import { callsUsed, describeCost, POINTS } from "../../emit/statements.js";
import type { Template } from "../../emit/templates.js";
import { endomorphismFormula } from "../../formula/weierstrass.js";
import { compileMultiple } from "../../program/compile.js";
import { problemsIn } from "../../program/multiple.js";
import type { Plan } from "../definition.js";
import { shown } from "../power.js";
import type { CurveMultiple } from "./planner.js";
import { multipleTrials } from "./trials.js";

interface MultipleView extends CurveView {
  readonly name: string;
  readonly key: string | undefined;
  readonly purpose: string;
  readonly note: string | undefined;
  readonly k: string;
  readonly isCheck: boolean;
}

export interface WrittenChain {
  readonly unit: FormulaUnit;
  /** A helper from the register of P to that of its multiple. */
  readonly chain: string;
  readonly cost: string;
}

const MUL: Template<MultipleView & WrittenChain> = { path: "jobs/curve-mul" };
const CHECK: Template<MultipleView & WrittenChain> = { path: "jobs/curve-check" };
const LADDER: Template<MultipleView & WrittenChain> = { path: "jobs/ladder" };
const GENERIC: Template<MultipleView & { chain: ValueView; a: bigint; b: bigint }> = { path: "jobs/curve-generic" };

/** `purpose` starts the function's comment. */
export function multiplePlan(target: CurveMultiple, purpose: string): Plan {
  const { curve, backend, scalar, multiple, main } = target;
  return {
    exports: backend === "generic" || curve.form === "montgomery" ? [""] : ["", "Affine"],
    problems: problemsIn(multiple),
    main,
    write: (context) => writeFunctions(target, purpose, context),
    trials: (name, random) => multipleTrials(target, name, random),
    bare: ({ chainFor }) => ({
      isCurve: true,
      exponent: scalar,
      modulus: curve.p,
      program: compileMultiple(target, chainFor),
    }),
  };
}

function writeFunctions(target: CurveMultiple, purpose: string, context: Context): Summary {
  const { curve, backend, scalar, multiple, note, isCheck = false } = target;
  const { module, name } = context;
  const view = {
    ...curveView(curve, module),
    name,
    purpose,
    note,
    key: context.key,
    k: shown(scalar, context),
    isCheck,
  };
  if (backend === "generic") {
    const chain = valueView(compileMultiple(target, context.chainFor), POINTS, "point");
    module.add(GENERIC, { ...view, chain, a: curve.a[0], b: curve.b[0] });
    return { backend, cost: chain.cost };
  }
  const written = writeMultiple(target, context);
  module.add(multiple.op === "ladder" ? LADDER : isCheck ? CHECK : MUL, { ...view, ...written });
  return { backend, cost: written.cost };
}

export function writeMultiple(
  target: CurveMultiple,
  context: Context,
  name: string = `${context.name}Chain`,
): WrittenChain {
  const { curve, backend, multiple, endomorphism } = target;
  const unit = curveUnit(context, curve, backend as FieldBackend);
  const program = compileMultiple(target, context.chainFor);
  const cost = describeCost(program, POINTS);
  if (multiple.op === "ladder" && multiple.scalar === 0n) return { unit, chain: "", cost };
  if (endomorphism) unit.define({ endomorphism: endomorphismFormula(endomorphism) });

  const calls = { ...POINTS.calls };
  const used = callsUsed(program, POINTS);
  for (const op of ["add", "sub"] as const)
    if (curve.form === "weierstrass" && used.includes(op)) calls[op] = unit.part(`${op}Points`);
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
