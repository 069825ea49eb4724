// The helpers behind a point class's additions and multiples.

import { curveUnit, curveView } from "../../emit/curve-unit.js";
import type { Context } from "../../emit/module.js";
import type { Point } from "../../math/affine.js";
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
  const view = { ...curveView(curve, module), className, unit, field: unit.field };
  const helper = (suffix: string, template: string, more: object = {}): string =>
    module.addHelper(className + suffix, { path: `jobs/point/${template}` }, { ...view, ...more });
  const forPublic = { ...task, variableTime: true };
  const byTable = tablesFor(task, context, WIDEST_TABLE_BITS);
  const pointOf = helper("Of", "point-of");
  const tables = helper("Tables", "tables");
  return {
    pointOf,
    tables,
    sum: helper("Add", "sum", { pointOf }),
    requireOwn: helper("RequireOwn", "require-own"),
    times: helper("Times", "times", {
      tables,
      bits: task.bits,
      build: byTable.build(),
      secretByTable: byTable.times(false),
      publicByTable: byTable.times(true),
      ofSecret: writeMultiplication(task, context).helper,
      ofPublic: writeMultiplication(forPublic, context).helper,
    }),
    plusBase: curve.form === "edwards" ? undefined : writeSlidingMultiple(forPublic, context, generator).helper,
    widths: { ofBase: Math.min(WINDOW_BITS, task.bits), most: WIDEST_TABLE_BITS },
  };
}
