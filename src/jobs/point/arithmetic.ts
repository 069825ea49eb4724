// The helpers behind a point class's additions and multiples.

import { type CurveView, curveUnit, curveView } from "../../emit/curve-unit.js";
import type { FieldUnit } from "../../emit/field-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import type { Template } from "../../emit/templates.js";
import type { Definition } from "../../formula/formula.js";
import type { Point } from "../../math/affine.js";
import type { Curve } from "../../math/curve.js";
import { hasSmallOrder, type Multiplication } from "../../routines/windows/multiplication.js";
import { writeBaseMultiplication, writeDoubleMultiplication } from "../../routines/windows/point-table.js";
import { writeMultiplication } from "../../routines/windows/signed-windows.js";

export interface ClassArithmetic {
  readonly sum: string;
  readonly requireOwn: string;
  readonly ofBase: string;
  readonly hasTable: boolean;
  readonly ofSecret: string;
  readonly ofPublic: string;
  /** [a]B + [k]P, which only a Weierstrass class has. */
  readonly withBase: string | undefined;
}

const SUM: Template<CurveView & { className: string; unit: FormulaUnit; field: FieldUnit }> = {
  path: "jobs/point/sum",
};
const REQUIRE_OWN: Template<{ className: string }> = { path: "jobs/point/require-own" };

export function writeArithmetic(task: Multiplication, generator: Point, context: Context): ClassArithmetic {
  const { module, name: className } = context;
  const { curve, backend } = task;
  const unit = curveUnit(context, curve, backend);
  const isEdwards = curve.form === "edwards";
  if (!isEdwards) unit.define({ projectiveAdd: projectiveAddition(curve) });
  const named = (suffix: string): Context => ({ ...context, name: className + suffix });
  const forPublic = { ...task, variableTime: true };
  const hasTable = !hasSmallOrder(generator, task);
  return {
    sum: module.addHelper(`${className}Add`, SUM, { ...curveView(curve, module), className, unit, field: unit.field }),
    requireOwn: module.addHelper(`${className}RequireOwn`, REQUIRE_OWN, { className }),
    ofBase: writeBaseMultiplication(task, generator, context, hasTable).helper,
    hasTable,
    ofSecret: writeMultiplication(task, named("Secret")).helper,
    ofPublic: writeMultiplication(forPublic, named("Public")).helper,
    withBase: isEdwards ? undefined : writeDoubleMultiplication(forPublic, generator, named("Double")).helper,
  };
}

function projectiveAddition({ a, b }: Curve): Definition {
  return {
    note: "P + Q in projective coordinates. It is complete where the order is odd (Renes, Costello and Batina, 2016).",
    inputs: { P: "X1 Y1 Z1", Q: "X2 Y2 Z2" },
    constants: { a, b3: b.map((part) => 3n * part) },
    glossary: { b3: "3 b" },
    steps: `
      A = X1*X2; B = Y1*Y2; C = Z1*Z2
      D = (X1 + Y1)*(X2 + Y2) - A - B; E = (X1 + Z1)*(X2 + Z2) - A - C; F = (Y1 + Z1)*(Y2 + Z2) - B - C
      aC = a*C; G = a*E + b3*C; M = B - G; N = B + G
      U = 3*A + aC; V = b3*E + a*(A - aC)`,
    outputs: { out: "D*M - F*V, N*M + U*V, F*N + D*U" },
  };
}
