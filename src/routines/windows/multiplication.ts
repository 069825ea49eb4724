// What the ways to multiply a point by a run-time scalar share.

import { type CurveView, curveUnit } from "../../emit/curve-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import type { FieldBackend } from "../../emit/register-unit.js";
import { certainOrder } from "../../input/curve-source.js";
import { AffineGroup, type Point } from "../../math/affine.js";
import { powerOfTwo } from "../../math/bits.js";
import type { Curve } from "../../math/curve.js";
import { describeNumber } from "../../math/notation.js";

export interface Multiplication {
  readonly curve: Curve;
  readonly backend: FieldBackend;
  readonly bits: number;
  readonly variableTime?: boolean;
  /** With `variableTime`: only the scalar is public, so inverses still take their fixed steps. */
  readonly isPointSecret?: boolean;
  readonly assumeSubgroup?: boolean;
}

export interface Written {
  readonly unit: FormulaUnit;
  readonly helper: string;
  readonly cost: string;
}

/** For the templates of the exported functions. */
export interface MultiplicationView extends CurveView, Written {
  readonly scalarBits: number;
  readonly assumeSubgroup: boolean | undefined;
  /** Lines for the comment. */
  readonly base: readonly string[];
}

/** Sizes are in registers. */
export interface PointsView {
  readonly isEdwards: boolean;
  readonly overFp2: boolean;
  /** Those of an element of the field, of a point, of an affine entry in a table, and of a link that leads to one. */
  readonly degree: number;
  readonly size: number;
  readonly entrySize: number;
  readonly linkSize: number;
}

/** The bits in a window. */
export const WINDOW_BITS: number = 5;

/** No table holds a multiple above this, so no point of a larger order can spoil one. */
const LARGEST_IN_TABLE: number = 2 ** 11;

export function pointsView({ form, a }: Curve): PointsView {
  const isEdwards = form === "edwards";
  const degree = a.length;
  const size = (isEdwards ? 4 : 3) * degree;
  return { isEdwards, overFp2: degree === 2, degree, size, entrySize: size - degree, linkSize: 3 * degree };
}

/** Writes one of the templates in routines/windows/, once for all the jobs on the curve that give it the same view. */
export function shareHelper(
  task: Multiplication,
  context: Context,
  name: string,
  template: string,
  view: object = {},
): string {
  const unit = curveUnit(context, task.curve, task.backend);
  return unit.share(name, `routines/windows/${template}`, { ...pointsView(task.curve), ...view });
}

export function writeLinkMultiples(task: Multiplication, context: Context): string {
  const { isEdwards, degree } = pointsView(task.curve);
  return shareHelper(task, context, "linkMultiples", "link-multiples", { runSize: (isEdwards ? 9 : 5) * degree });
}

export function writeAffineMultiples(task: Multiplication, context: Context): string {
  const linkMultiples = writeLinkMultiples(task, context);
  return shareHelper(task, context, "affineMultiples", "affine-multiples", { linkMultiples });
}

/** The registers that the links of a table of so many entries take. */
export function linksSizeFor({ curve }: Multiplication, entries: number): number {
  return pointsView(curve).linkSize * (entries + 1);
}

export function writeBitByBit(task: Multiplication, context: Context): string {
  return shareHelper(task, context, "bitByBit", "bit-by-bit", { bits: task.bits });
}

/** Whether a caller's point may be too small for a table, and yet not the identity. Edwards formulas take any point. */
export function mayMeetSmallOrder({
  curve,
  assumeSubgroup,
}: Pick<Multiplication, "curve" | "assumeSubgroup">): boolean {
  const order = assumeSubgroup ? curve.order : certainOrder(curve);
  return curve.form !== "edwards" && !(order && order.n > LARGEST_IN_TABLE && (assumeSubgroup || order.h === 1n));
}

/** Whether the base, doubled so many times, is too small for a table of multiples up to `largest`. */
export function isTooSmall(base: Point, curve: Curve, doublings: number, largest: number): boolean {
  if (!mayMeetSmallOrder({ curve, assumeSubgroup: base === curve.generator && certainOrder(curve) !== undefined }))
    return false;
  const group = new AffineGroup(curve);
  const step = group.multiply(base, powerOfTwo(doublings));
  let multiple = step;
  for (let factor = 1; factor < largest && multiple; factor++) multiple = group.add(multiple, step);
  return multiple === null;
}

/** Writes a helper that loads the base, and returns its register. */
export function writeBase(task: Multiplication, { x, y }: Point, context: Context): string {
  return shareHelper(task, context, "loadBase", "base-point", { coordinates: [...x, ...y] });
}

export function describeBase(base: Point, curve: Curve): string[] {
  if (base === curve.generator) return ["B is the curve's generator"];
  const describe = (parts: readonly bigint[]): string => parts.map(describeNumber).join(" + i * ");
  return curve.form === "montgomery"
    ? [`B has u = ${describe(base.x)}`]
    : [`B has x = ${describe(base.x)}`, `and y = ${describe(base.y)}`];
}
