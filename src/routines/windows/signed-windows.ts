// [k]P by signed windows of a fixed width, for a scalar that may be secret.

import { curveUnit } from "../../emit/curve-unit.js";
import type { Context } from "../../emit/module.js";
import { describeParts, writeParts } from "../splitting/scalar-parts.js";
import {
  linksSizeFor,
  type Multiplication,
  mayMeetSmallOrder,
  pointsView,
  shareHelper,
  WINDOW_BITS,
  type Written,
  writeAffineMultiples,
  writeBitByBit,
  writeLinkMultiples,
} from "./multiplication.js";
import { writeSlidingMultiple } from "./sliding-windows.js";

/** Writes `(P, k)`, from a register to a register: by fixed windows, or for a public scalar by sliding ones. */
export function writeMultiplication(task: Multiplication, context: Context): Written {
  if (task.variableTime) return writeSlidingMultiple(task, context);
  const unit = curveUnit(context, task.curve, task.backend);
  const parts = writeParts(task, unit);
  const entries = 2 ** (WINDOW_BITS - 1);
  const partSize = entries * pointsView(task.curve).entrySize;
  const isScaleFree = task.curve.form === "weierstrass" && task.curve.a.length === 1 && task.curve.a[0] === 0n;
  const helper = shareHelper(task, context, "secretMultiple", "signed-windows", {
    ...parts,
    linkMultiples: isScaleFree && writeLinkMultiples(task, context),
    affineMultiples: !isScaleFree && writeAffineMultiples(task, context),
    linksSize: linksSizeFor(task, entries),
    addSecretDigit: shareHelper(task, context, "addSecretDigit", "add-secret-digit"),
    bitByBit: mayMeetSmallOrder(task) && writeBitByBit(task, context),
    width: WINDOW_BITS,
    entries,
    partSize,
    tableSize: parts.parts * partSize,
    // The top bit of the last window counts against it, so it must be a bit of sign.
    topDigit: Math.floor(parts.partBits / WINDOW_BITS),
  });
  return { unit, helper, cost: `${describeParts(parts)}, in signed windows of ${WINDOW_BITS}` };
}
