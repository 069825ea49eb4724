// Multiples on a Montgomery curve, by a scalar that is known only at run time.

import { curveUnit } from "../../emit/curve-unit.js";
import type { FieldUnit } from "../../emit/field-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import { byteLength } from "../../math/bits.js";
import { type Curve, fieldOf } from "../../math/curve.js";
import { curveThrough, weierstrassOfMontgomery } from "../../math/curve-forms.js";
import type { Multiplication, Written } from "./multiplication.js";
import { writeBaseMultiplication } from "./point-table.js";

interface BaseView {
  readonly unit: FormulaUnit;
  readonly field: FieldUnit;
  readonly multiple: string;
  /** The formula that takes a point to its u. */
  readonly toU: string;
  readonly length: number;
}

/** Writes `(P, k)`, from the register of (u : 1) to a register. */
export function writeLadder({ curve, backend, bits }: Multiplication, context: Context): Written {
  const unit = curveUnit(context, curve, backend);
  return {
    unit,
    helper: context.module.addHelper(`${context.name}Ladder`, "routines/windows/ladder", { unit, bits }),
    cost: `${bits} ladder steps`,
  };
}

/** Writes `(k)`, which returns bytes. A table needs whole points, so it works on the same curve in Weierstrass form. */
export function writeLadderOfBase(task: Multiplication, u: bigint, context: Context): Written {
  const { p, a } = task.curve;
  const f = fieldOf(task.curve);
  const { curve: scaled, point } = curveThrough(task.curve, u);
  const { b } = scaled;
  const third = f.div(a, [3n]);
  const curve: Curve = { name: scaled.name, form: "weierstrass", p, ...weierstrassOfMontgomery(f, a, b) };
  const base = { x: f.div(f.add([u], third), b), y: f.div(point.y, b) };
  const { unit, helper: multiple, cost } = writeBaseMultiplication({ ...task, curve }, base, context);
  const toU = unit.defineVersion("toU", {
    note: "u = scale x - third, given the inverse of Z. The identity gives 0.",
    inputs: { P: "X Y Z", inverse: "I" },
    constants: { scale: b, third },
    glossary: { scale: "The b of the Montgomery curve on which B has v = 1", third: "A third of its a" },
    outputs: { out: "(scale*X - third*Z^2)*I^2" },
  });
  const view = { unit, field: unit.field, multiple, toU, length: byteLength(p) };
  return {
    unit,
    helper: context.module.addHelper<BaseView>(`${context.name}OfBase`, "routines/windows/ladder-base", view),
    cost,
  };
}
