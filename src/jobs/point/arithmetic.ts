// The helpers behind a point class's additions and multiples.

import { type CurveView, curveUnit, curveView } from "../../emit/curve-unit.js";
import type { FieldUnit } from "../../emit/field-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import type { Template } from "../../emit/templates.js";
import type { Point } from "../../math/affine.js";
import { hasSmallOrder, type Multiplication } from "../../routines/windows/multiplication.js";
import { writeBaseMultiplication, writeDoubleMultiplication } from "../../routines/windows/point-table.js";
import { writeMultiplication } from "../../routines/windows/signed-windows.js";

export interface ClassArithmetic {
  readonly sum: string;
  readonly pointOf: string;
  readonly requireOwn: string;
  readonly ofBase: string;
  readonly hasTable: boolean;
  readonly ofSecret: string;
  readonly ofPublic: string;
  /** [a]B + [k]P, which only a Weierstrass class has. */
  readonly withBase: string | undefined;
}

const SUM: Template<CurveView & { className: string; pointOf: string; unit: FormulaUnit; field: FieldUnit }> = {
  path: "jobs/point/sum",
};
const POINT_OF: Template<CurveView & { className: string }> = { path: "jobs/point/point-of" };
const REQUIRE_OWN: Template<{ className: string }> = { path: "jobs/point/require-own" };

export function writeArithmetic(task: Multiplication, generator: Point, context: Context): ClassArithmetic {
  const { module, name: className } = context;
  const { curve, backend } = task;
  const unit = curveUnit(context, curve, backend);
  const isEdwards = curve.form === "edwards";
  const named = (suffix: string): Context => ({ ...context, name: className + suffix });
  const forPublic = { ...task, variableTime: true };
  const hasTable = !hasSmallOrder(generator, task);
  const view = { ...curveView(curve, module), className, unit, field: unit.field };
  const pointOf = module.addHelper(`${className}Of`, POINT_OF, view);
  return {
    pointOf,
    sum: module.addHelper(`${className}Add`, SUM, { ...view, pointOf }),
    requireOwn: module.addHelper(`${className}RequireOwn`, REQUIRE_OWN, { className }),
    ofBase: writeBaseMultiplication(task, generator, context, hasTable).helper,
    hasTable,
    ofSecret: writeMultiplication(task, named("Secret")).helper,
    ofPublic: writeMultiplication(forPublic, named("Public")).helper,
    withBase: isEdwards ? undefined : writeDoubleMultiplication(forPublic, generator, named("Double")).helper,
  };
}
