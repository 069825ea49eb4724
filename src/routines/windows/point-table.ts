// Multiples of a point that is compiled in.

import type { Context } from "../../emit/module.js";
import type { Template } from "../../emit/templates.js";
import type { Point } from "../../math/affine.js";
import { countOf } from "../../math/notation.js";
import {
  hasSmallOrder,
  type Multiplication,
  type PointsView,
  pointsView,
  signedDigits,
  WINDOW_BITS,
  type Written,
  writeBase,
} from "./multiplication.js";
import { writeMultiplication } from "./signed-windows.js";
import { type Rows, registerBytes, rowsFor } from "./sizes.js";
import { writeSlidingMultiple } from "./sliding-windows.js";

interface TableView extends PointsView, Rows, Record<"width" | "entries" | "registers", number> {
  readonly loadBase: string;
  /** With both, the helper takes whether k is public. */
  readonly forSecrets: boolean;
  readonly forPublic: boolean;
  readonly forBoth: boolean;
}

const TABLE: Template<TableView> = { path: "routines/windows/point-table" };
const SMALL_BASE: Template<PointsView & { loadBase: string; times: string; addsPoint: boolean; bits: number }> = {
  path: "routines/windows/small-base",
};

/** Writes `(k)`, which returns the register of [k]B; or `forBoth`, where the base has a table, `(k, isPublic)`. */
export function writeBaseMultiplication(
  task: Multiplication,
  base: Point,
  context: Context,
  forBoth: boolean = false,
): Written {
  if (hasSmallOrder(base, task)) return writeForSmallBase(task, base, false, context);
  const { module, name } = context;
  const points = pointsView(task, context);
  const entries = 2 ** (WINDOW_BITS - 1);
  const rowRegisters = entries * points.entrySize;
  const rows = rowsFor(signedDigits(task.bits), WINDOW_BITS, rowRegisters * registerBytes(task.curve.p));
  const helper = module.addHelper(`${name}Table`, TABLE, {
    ...points,
    ...rows,
    width: WINDOW_BITS,
    entries,
    registers: rows.rows * rowRegisters,
    loadBase: writeBase(base, points, context),
    forSecrets: !task.variableTime,
    forPublic: forBoth || task.variableTime === true,
    forBoth,
  });
  const cost = `${countOf(rows.digits, "addition")}, from a table of ${rows.rows * entries} points`;
  return { unit: points.unit, helper, cost };
}

/** Writes `(P, k, a)`, which returns the register of [a]B + [k]P. */
export function writeDoubleMultiplication(task: Multiplication, base: Point, context: Context): Written {
  return hasSmallOrder(base, task)
    ? writeForSmallBase(task, base, true, context)
    : writeSlidingMultiple(task, context, base);
}

function writeForSmallBase(task: Multiplication, base: Point, addsPoint: boolean, context: Context): Written {
  const { helper: times, ...written } = writeMultiplication(task, context);
  const points = pointsView(task, context);
  const view = { ...points, loadBase: writeBase(base, points, context), times, addsPoint, bits: task.bits };
  return { ...written, helper: context.module.addHelper(`${context.name}OfBase`, SMALL_BASE, view) };
}
