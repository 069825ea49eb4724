// Multiples on a Montgomery curve, by a scalar that is known only at run time.

import { curveUnit } from "../../emit/curve-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import type { Template } from "../../emit/templates.js";
import { byteLength } from "../../math/bits.js";
import { type Curve, fieldOf } from "../../math/curve.js";
import { curveThrough, weierstrassOfMontgomery } from "../../math/curve-forms.js";
import type { Multiplication, Written } from "./multiplication.js";
import { writeBaseMultiplication } from "./point-table.js";

interface BaseView {
  readonly name: string;
  readonly unit: FormulaUnit;
  readonly table: string;
  readonly p: bigint;
  readonly length: number;
  /** u = scale * x + offset. */
  readonly scale: bigint;
  readonly offset: bigint;
}

const LADDER: Template<{ name: string; unit: FormulaUnit; bits: number }> = { path: "routines/windows/ladder" };
const OF_BASE: Template<BaseView> = { path: "routines/windows/ladder-base" };

/** Writes `(P, k)`, from the register of (u : 1) to a register. */
export function writeLadder({ curve, backend, bits }: Multiplication, context: Context): Written {
  const unit = curveUnit(context, curve, backend);
  return {
    unit,
    helper: context.module.addHelper(`${context.name}Ladder`, LADDER, { unit, bits }),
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
  const { unit, helper: table, cost } = writeBaseMultiplication({ ...task, curve }, base, context);
  const view = { unit, table, p, length: byteLength(p), scale: b[0], offset: f.sub([0n], third)[0] };
  return { unit, helper: context.module.addHelper(`${context.name}OfBase`, OF_BASE, view), cost };
}
