// Sums of multiples over one run of doublings (Straus), by sliding windows. All inputs must be public.

import { curveUnit } from "../../emit/curve-unit.js";
import type { Context } from "../../emit/module.js";
import type { Point } from "../../math/affine.js";
import { bitLength } from "../../math/bits.js";
import { describeParts, type Parts, writeParts } from "../splitting/scalar-parts.js";
import {
  isTooSmall,
  linksSizeFor,
  type Multiplication,
  mayMeetSmallOrder,
  pointsView,
  shareHelper,
  WINDOW_BITS,
  type Written,
  writeAffineMultiples,
  writeBase,
  writeBitByBit,
} from "./multiplication.js";

export interface Sliding extends Parts {
  /** A helper from a point, its scalar and the registers for its tables, to the terms of a sum. */
  readonly termsOf: string;
  /** The registers of those tables. */
  readonly tableSize: number;
  /** A helper from terms to the register of their sum. */
  readonly sumOf: string;
}

/** A fixed base's odd multiples are made once, so its windows can be wider. They pay after about so many calls. */
const BASE_WINDOW_BITS: number = 11;
const FEW_CALLS: number = 50;

export function writeSliding(task: Multiplication, context: Context): Sliding {
  const unit = curveUnit(context, task.curve, task.backend);
  const parts = writeParts(task, unit);
  const tables = tablesOf(task, context, WINDOW_BITS, parts.parts, parts);
  const bitByBit = mayMeetSmallOrder(task) && writeBitByBit(task, context);
  if (!task.isPointSecret) unit.field.allowVariableTime();
  const view = { ...parts, ...tables, bitByBit, variableTime: Number(!task.isPointSecret) };
  return {
    ...parts,
    termsOf: shareHelper(task, context, "termsOf", "sliding/point-terms", view),
    tableSize: tables.tableSize,
    sumOf: shareHelper(task, context, "sumOfTerms", "sliding/sum"),
  };
}

/** Writes `(P, k)`, which returns the register of [k]P; or with a base `(P, k, a)`, for [a]B + [k]P and a bigint a. */
export function writeSlidingMultiple(task: Multiplication, context: Context, base?: Point): Written {
  const sliding = writeSliding(task, context);
  const helper = base
    ? shareHelper(task, context, "plusBase", "sliding/plus-base", {
        ...sliding,
        baseTerms: writeBaseTerms(base, task, sliding, context),
        bits: task.bits,
      })
    : shareHelper(task, context, "publicMultiple", "sliding/multiple", sliding);
  const cost = `${describeParts(sliding)}, in sliding windows of ${WINDOW_BITS}`;
  return { unit: curveUnit(context, task.curve, task.backend), helper, cost };
}

/** The base's scalar is cut into runs as long as the other's parts. Each further run halves the tables. */
function writeBaseTerms(base: Point, task: Multiplication, sliding: Sliding, context: Context): string {
  const digits = sliding.partBits + 1;
  const runs = Math.ceil((task.bits + 1) / digits);
  const width = Math.max(WINDOW_BITS, BASE_WINDOW_BITS - Math.max(0, bitLength(BigInt(runs - 1)) - 1));
  const loadBase = writeBase(task, base, context);
  if (isTooSmall(base, task.curve, digits * (runs - 1), 2 ** (width - 1)))
    return shareHelper(task, context, "baseTerms", "sliding/small-base-terms", { ...sliding, loadBase });
  const view = {
    runs,
    hasRuns: runs > 1,
    firstWidth: WINDOW_BITS,
    fewCalls: FEW_CALLS,
    loadBase,
  };
  return shareHelper(task, context, "baseTerms", "sliding/base-terms", {
    ...view,
    ...tablesOf(task, context, width, runs, sliding),
  });
}

/** For `count` tables of odd multiples. */
function tablesOf(
  task: Multiplication,
  context: Context,
  width: number,
  count: number,
  { partBits }: Parts,
): Record<string, unknown> & { tableSize: number } {
  const entries = 2 ** (width - 2);
  const partSize = entries * pointsView(task.curve).entrySize;
  return {
    affineMultiples: writeAffineMultiples(task, context),
    linksSize: linksSizeFor(task, entries),
    width,
    entries,
    digits: partBits + 1,
    partSize,
    tableSize: count * partSize,
  };
}
