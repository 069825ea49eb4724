// What the ways to multiply a point by a run-time scalar share.

import { type CurveView, curveUnit } from "../../emit/curve-unit.js";
import type { FieldUnit } from "../../emit/field-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import type { FieldBackend } from "../../emit/register-unit.js";
import type { Template } from "../../emit/templates.js";
import { certainOrder } from "../../input/curve-source.js";
import { AffineGroup, type Point } from "../../math/affine.js";
import { byteLength, powerOfTwo, range } from "../../math/bits.js";
import type { Curve } from "../../math/curve.js";
import { gcd } from "../../math/modular.js";
import { describeNumber } from "../../math/notation.js";

export interface Multiplication {
  readonly curve: Curve;
  readonly backend: FieldBackend;
  readonly bits: number;
  readonly variableTime?: boolean;
  readonly assumeSubgroup?: boolean;
}

export interface Written {
  readonly unit: FormulaUnit;
  readonly helper: string;
  readonly cost: string;
}

/** For the templates of the exported functions. */
export interface MultiplicationView extends CurveView, Written {
  readonly name: string;
  readonly scalarBits: number;
  readonly assumeSubgroup: boolean | undefined;
  /** Lines for the comment. */
  readonly base: readonly string[];
}

export interface PointsView {
  readonly unit: FormulaUnit;
  readonly field: FieldUnit;
  readonly isEdwards: boolean;
  /** The registers of a point, and of an entry in a table of affine points. */
  readonly size: number;
  readonly entrySize: number;
}

const BASE_POINT: Template<PointsView & { coordinates: readonly bigint[] }> = { path: "routines/windows/base-point" };

/** The bits in a window. A fixed base's odd multiples are made once, so its sliding windows can be wider. */
export const WINDOW_BITS: number = 5;
export const BASE_WINDOW_BITS: number = 11;

export function pointsView({ curve, backend }: Multiplication, context: Context): PointsView {
  const unit = curveUnit(context, curve, backend);
  const size = unit.width;
  return { unit, field: unit.field, isEdwards: curve.form === "edwards", size, entrySize: size - curve.a.length };
}

/** The top bit of the last window counts against it, so it must be a bit of sign. */
export function signedDigits(bits: number): number {
  return Math.ceil((bits + 1) / WINDOW_BITS);
}

/** Writes a helper that puts the base into a register. */
export function writeBase({ x, y }: Point, view: PointsView, { module, name }: Context): string {
  const coordinates = [...x, ...y, ...x.map((_, part) => BigInt(part === 0))];
  return module.addHelper(`${name}LoadBase`, BASE_POINT, { ...view, coordinates });
}

export function describeBase(base: Point, curve: Curve): string[] {
  if (base === curve.generator) return ["B is the curve's generator"];
  const describe = (parts: readonly bigint[]): string => parts.map(describeNumber).join(" + i * ");
  return curve.form === "montgomery"
    ? [`B has u = ${describe(base.x)}`]
    : [`B has x = ${describe(base.x)}`, `and y = ${describe(base.y)}`];
}

/** A table's entries are affine, so none may be the identity. That rules a table out for such a base. */
export function hasSmallOrder(base: Point, { curve, bits }: Multiplication): boolean {
  const group = new AffineGroup(curve);
  const isKilledBy = (factor: bigint): boolean => group.equals(group.multiply(base, factor), group.identity);
  const largest = 2 ** (BASE_WINDOW_BITS - 1);
  const smallFactors = range(1, largest).reduce((lcm, k) => (lcm * BigInt(k)) / gcd(lcm, BigInt(k)), 1n);
  const order = certainOrder(curve);
  if (order) return order.n <= largest || isKilledBy(gcd(order.h, smallFactors * powerOfTwo(bits)));
  return isKilledBy(smallFactors * powerOfTwo(Math.min(bits + 2 * WINDOW_BITS, 8 * byteLength(curve.p) + 1)));
}
