// The helpers behind a point class's additions and multiples.

import { curveUnit, curveView } from "../../emit/curve-unit.js";
import type { Context } from "../../emit/module.js";
import type { Definition } from "../../formula/formula.js";
import { requireOrder } from "../../input/curve-source.js";
import type { Point } from "../../math/affine.js";
import type { Curve } from "../../math/curve.js";
import { type Multiplication, WINDOW_BITS } from "../../routines/windows/multiplication.js";
import { tablesFor, WIDEST_TABLE_BITS } from "../../routines/windows/point-table.js";
import { writeMultiplication } from "../../routines/windows/signed-windows.js";
import { writeSlidingMultiple } from "../../routines/windows/sliding-windows.js";

/** The names of the helpers, each from the file of its own name in templates/jobs/point/, but for the last two. */
export interface ClassArithmetic
  extends Readonly<Record<"pointOf" | "sum" | "requireOwn" | "tables" | "times", string>> {
  /** [a]B + [k]P, which only a Weierstrass class has. */
  readonly plusBase: string | undefined;
  /** The bits of a window in the table of BASE, and the most in any. */
  readonly widths: { readonly ofBase: number; readonly most: number };
}

export function writeArithmetic(task: Multiplication, generator: Point, context: Context): ClassArithmetic {
  const { module, name: className } = context;
  const { curve, backend } = task;
  const unit = curveUnit(context, curve, backend);
  const view = { ...curveView(curve, context), className, unit, field: unit.field };
  const helper = (suffix: string, template: string, more: object = {}): string =>
    module.addHelper(className + suffix, `jobs/point/${template}`, { ...view, ...more });
  const isEdwards = curve.form === "edwards";
  const byJacobian = !isEdwards && requireOrder(curve).h % 2n === 0n;
  if (!isEdwards) unit.define({ projectiveAdd: projectiveAddition(curve) });
  const forPublic = { ...task, variableTime: true };
  const byTable = tablesFor(task, context, WIDEST_TABLE_BITS);
  const pointOf = helper("Of", "point-of");
  const tables = helper("Tables", "tables");
  return {
    pointOf,
    tables,
    sum: helper("Add", "sum", { pointOf, byJacobian, addition: isEdwards ? "add" : "projectiveAdd" }),
    requireOwn: helper("RequireOwn", "require-own"),
    times: helper("Times", "times", {
      tables,
      bits: task.bits,
      build: byTable.build(),
      home: byTable.home(className),
      secretByTable: byTable.times(false),
      publicByTable: byTable.times(true),
      ofSecret: writeMultiplication(task, context).helper,
      ofPublic: writeMultiplication(forPublic, context).helper,
    }),
    plusBase: isEdwards ? undefined : writeSlidingMultiple(forPublic, context, generator).helper,
    widths: { ofBase: Math.min(WINDOW_BITS, task.bits), most: WIDEST_TABLE_BITS },
  };
}

function projectiveAddition({ a, b }: Curve): Definition {
  return {
    note: "P + Q in projective coordinates. It is complete where the order is odd (Renes, Costello and Batina, 2016).",
    inputs: { P: "X1 Y1 Z1", Q: "X2 Y2 Z2" },
    constants: { a, b3: b.map((component) => 3n * component) },
    glossary: { b3: "3 b" },
    steps: `
      A = X1*X2; B = Y1*Y2; C = Z1*Z2
      D = (X1 + Y1)*(X2 + Y2) - A - B; E = (X1 + Z1)*(X2 + Z2) - A - C; F = (Y1 + Z1)*(Y2 + Z2) - B - C
      aC = a*C; G = a*E + b3*C; M = B - G; N = B + G
      U = 3*A + aC; V = b3*E + a*(A - aC)`,
    outputs: { out: "D*M - F*V, N*M + U*V, F*N + D*U" },
  };
}
