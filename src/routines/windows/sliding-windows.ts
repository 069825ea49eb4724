// Sums of multiples over one run of doublings (Straus), by sliding windows. All inputs must be public.

import type { Context } from "../../emit/module.js";
import type { Template } from "../../emit/templates.js";
import type { Point } from "../../math/affine.js";
import { bitLength } from "../../math/bits.js";
import { describeParts, type Parts, writeParts } from "../splitting/scalar-parts.js";
import {
  BASE_WINDOW_BITS,
  type Multiplication,
  type PointsView,
  pointsView,
  WINDOW_BITS,
  type Written,
  writeBase,
} from "./multiplication.js";

interface TermsView extends PointsView, Parts, Record<"width" | "entries" | "digits", number> {}

interface BaseTermsView extends TermsView, Record<"runs" | "batch" | "registers", number> {
  readonly loadBase: string;
  readonly toEntries: string;
}

export interface Sliding extends PointsView, Parts {
  /** A helper from a point, its scalar and the registers for its tables, to the terms of a sum. */
  readonly termsOf: string;
  /** The points in those tables. */
  readonly tableSize: number;
  /** A helper from terms to the register of their sum. */
  readonly sumOf: string;
  readonly cost: string;
}

const POINT_TERMS: Template<Omit<TermsView, "unit" | "field"> & { overFp2: boolean }> = {
  path: "routines/windows/sliding/point-terms",
};
const BASE_TERMS: Template<BaseTermsView> = { path: "routines/windows/sliding/base-terms" };
const TO_ENTRIES: Template<PointsView & { batch: number }> = {
  path: "routines/windows/sliding/to-entries",
};
const SUM: Template<Omit<PointsView, "unit" | "field"> & { hasBase: boolean }> = {
  path: "routines/windows/sliding/sum",
};
const MULTIPLE: Template<Sliding & { baseTerms: string | undefined; bits: number }> = {
  path: "routines/windows/sliding/multiple",
};

/** The points of a base's table that share an inversion. */
const BATCH: number = 8;

export function writeSliding(task: Multiplication, context: Context, hasBase: boolean = false): Sliding {
  const { unit, field, ...points } = pointsView(task, context);
  const parts = writeParts(task, unit);
  const sizes = sizesOf(WINDOW_BITS, parts);
  const overFp2 = task.curve.a.length === 2;
  field.allowVariableTime();
  return {
    ...points,
    ...parts,
    unit,
    field,
    termsOf: unit.share("termsOf", POINT_TERMS, { ...points, ...parts, ...sizes, overFp2 }),
    tableSize: parts.parts * sizes.entries,
    sumOf: unit.share("sumOfTerms", SUM, { ...points, hasBase: hasBase && points.isEdwards }),
    cost: `${describeParts(parts)}, in sliding windows of ${WINDOW_BITS}`,
  };
}

/** Writes `(P, k)`, which returns the register of [k]P; or with a base `(P, k, a)`, for [a]B + [k]P and a bigint a. */
export function writeSlidingMultiple(task: Multiplication, context: Context, base?: Point): Written {
  const sliding = writeSliding(task, context, base !== undefined);
  const baseTerms = base && writeBaseTerms(base, task.bits, sliding, context);
  const helper = context.module.addHelper(`${context.name}Windows`, MULTIPLE, {
    ...sliding,
    baseTerms,
    bits: task.bits,
  });
  return { unit: sliding.unit, helper, cost: sliding.cost };
}

/** The base's scalar is cut into runs as long as the other's parts. Each further run halves the tables. */
function writeBaseTerms(base: Point, bits: number, sliding: Sliding, context: Context): string {
  const { module, name } = context;
  const runs = Math.ceil((bits + 1) / (sliding.partBits + 1));
  const width = Math.max(WINDOW_BITS, BASE_WINDOW_BITS - Math.max(0, bitLength(BigInt(runs - 1)) - 1));
  const sizes = sizesOf(width, sliding);
  return module.addHelper(`${name}BaseTerms`, BASE_TERMS, {
    ...sliding,
    ...sizes,
    runs,
    batch: BATCH,
    toEntries: module.addHelper(`${name}ToEntries`, TO_ENTRIES, { ...sliding, batch: BATCH }),
    loadBase: writeBase(base, sliding, context),
    registers: runs * sizes.entries * sliding.entrySize,
  });
}

function sizesOf(width: number, { partBits }: Parts): Record<"width" | "entries" | "digits", number> {
  return { width, entries: 2 ** (width - 2), digits: partBits + 1 };
}
