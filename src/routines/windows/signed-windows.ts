// [k]P by signed windows of a fixed width, for a scalar that may be secret.

import type { Context } from "../../emit/module.js";
import type { Template } from "../../emit/templates.js";
import { describeParts, type Parts, writeParts } from "../splitting/scalar-parts.js";
import {
  type Multiplication,
  type PointsView,
  pointsView,
  signedDigits,
  WINDOW_BITS,
  type Written,
} from "./multiplication.js";
import { writeSlidingMultiple } from "./sliding-windows.js";

interface WindowsView extends PointsView, Parts, Record<"width" | "entries" | "total" | "digits", number> {}

const SIGNED_WINDOWS: Template<WindowsView> = { path: "routines/windows/signed-windows" };

/** Writes `(P, k)`, from a register to a register: by fixed windows, or for a public scalar by sliding ones. */
export function writeMultiplication(task: Multiplication, context: Context): Written {
  if (task.variableTime) return writeSlidingMultiple(task, context);
  const points = pointsView(task, context);
  const { unit } = points;
  const parts = writeParts(task, unit);
  const entries = 2 ** (WINDOW_BITS - 1) + 1;
  const sizes = { width: WINDOW_BITS, entries, total: parts.parts * entries, digits: signedDigits(parts.partBits) };
  return {
    unit,
    helper: context.module.addHelper(`${context.name}Windows`, SIGNED_WINDOWS, { ...points, ...parts, ...sizes }),
    cost: `${describeParts(parts)}, in signed windows of ${WINDOW_BITS}`,
  };
}
