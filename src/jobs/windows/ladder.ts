// Multiples on a Montgomery curve, by a scalar that is known only at run time.
import { curveUnit } from "../../emit/curve-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import type { Template } from "../../emit/templates.js";
import { AffineGroup } from "../../math/affine.js";
import { byteLength } from "../../math/bits.js";
import { type Curve, fieldOf } from "../../math/curve.js";
import { type Multiplication, type Written, writeBaseMultiplication } from "./points.js";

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

const LADDER: Template<{ name: string; unit: FormulaUnit; bits: number }> = { path: "windows/ladder" };
const OF_BASE: Template<BaseView> = { path: "windows/ladder-base" };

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
  // Any u is on the curve or on its twist, and either can be scaled so that the point is (u, 1).
  const cubic = new AffineGroup({ ...task.curve, b: [1n] }).ySquared([u]);
  const [b, v] = f.isZero(cubic) ? [[1n], [0n]] : [cubic, [1n]];
  const third = f.div(a, [3n]);
  const curve: Curve = {
    name: task.curve.name,
    form: "weierstrass",
    p,
    a: f.div(f.sub([1n], f.mul(a, third)), f.mul(b, b)),
    b: f.div(f.sub(f.mul([2n], third, third, third), third), f.mul(b, b, b)),
  };
  const base = { x: f.div(f.add([u], third), b), y: f.div(v, b) };
  const { unit, helper: table, cost } = writeBaseMultiplication({ ...task, curve }, base, context);
  const view = { unit, table, p, length: byteLength(p), scale: b[0], offset: f.sub([0n], third)[0] };
  return { unit, helper: context.module.addHelper(`${context.name}OfBase`, OF_BASE, view), cost };
}
