// The helpers that multiply a point by a scalar that is known only at run time.
import { curveUnit } from "../../emit/curve-unit.js";
import type { FieldBackend, FieldUnit } from "../../emit/field-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import type { Template } from "../../emit/templates.js";
import { endomorphismFormula } from "../../formula/weierstrass.js";
import { AffineGroup, type Point } from "../../math/affine.js";
import { abs, byteLength, powerOfTwo, range } from "../../math/bits.js";
import type { Curve } from "../../math/curve.js";
import { gcd } from "../../math/modular.js";
import { countOf, joinSigned, literal } from "../../math/notation.js";
import { certainOrder } from "../curves/source.js";
import { type Splitting, splittingFor } from "../curves/splitting.js";
import { type Rows, registerBytes, rowsFor } from "./options.js";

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

interface CommonView {
  readonly name: string;
  readonly unit: FormulaUnit;
  readonly field: FieldUnit;
  readonly isEdwards: boolean;
  /** The registers of a point, and of an entry in a fixed base's table. */
  readonly size: number;
  readonly entrySize: number;
}

interface TableView {
  readonly width: number;
  readonly entries: number;
}

interface SplitView {
  /** A helper from the scalar to its parts, if there are several. */
  readonly split: string | undefined;
  readonly parts: number;
  readonly total: number;
  readonly digits: number;
}

interface BaseView {
  /** A helper that writes it to a register. */
  readonly loadBase: string;
  readonly isBuilt: string;
  readonly registers: number;
}

const SPLIT: Template<{ name: string; statements: string[]; parts: string[]; bits: number; authors: string }> = {
  path: "windows/split",
};
const FIXED_WINDOWS: Template<CommonView & TableView & SplitView> = { path: "windows/multiple" };
const SLIDING: Template<CommonView & TableView & SplitView & { base: (TableView & BaseView) | undefined }> = {
  path: "windows/sliding",
};
const TABLE: Template<CommonView & TableView & BaseView & Rows & { variableTime: boolean | undefined }> = {
  path: "windows/fixed-multiple",
};
const BASE_POINT: Template<CommonView & { coordinates: readonly bigint[] }> = { path: "windows/base-point" };
const SMALL_BASE: Template<CommonView & { loadBase: string; times: string; addsPoint: boolean }> = {
  path: "windows/small-base",
};

const WIDTH: number = 5;
/** A base's odd multiples are made once, so its windows can be wider. */
const BASE_WIDTH: number = 8;

/** Writes `(P, k)`, from a register to a register. */
export function writeMultiplication(task: Multiplication, context: Context, base?: Point): Written {
  const { module, name } = context;
  const common = commonView(task, context);
  const splitting = usefulSplitting(task);
  if (splitting) common.unit.define({ endomorphism: endomorphismFormula(splitting.endomorphism) });
  const [parts, bits] = splitting ? [splitting.basis.length, splitting.bits] : [1, task.bits];
  const split = splitting && writeSplit(splitting, common.unit, context);
  const sizes = parts === 1 ? `${bits} bits` : `${parts} parts of ${bits} bits`;
  if (!task.variableTime) {
    const entries = 2 ** (WIDTH - 1) + 1;
    const digits = signedDigits(bits);
    const view = { ...common, width: WIDTH, entries, split, parts, total: parts * entries, digits };
    return {
      unit: common.unit,
      helper: module.addHelper(`${name}Windows`, FIXED_WINDOWS, view),
      cost: `${sizes}, in signed windows of ${WIDTH}`,
    };
  }
  const entries = 2 ** (WIDTH - 2);
  const baseEntries = 2 ** (BASE_WIDTH - 2);
  const baseView = base && {
    ...baseViewOf(base, parts * baseEntries * common.entrySize, common, context),
    width: BASE_WIDTH,
    entries: baseEntries,
  };
  const view = {
    ...common,
    width: WIDTH,
    entries,
    split,
    parts,
    total: parts * entries,
    digits: bits + 1,
    base: baseView,
  };
  return {
    unit: common.unit,
    helper: module.addHelper(`${name}Windows`, SLIDING, view),
    cost: `${sizes}, in sliding windows of ${WIDTH}`,
  };
}

/** Writes `(k)`, which returns the register of [k]B. */
export function writeBaseMultiplication(task: Multiplication, base: Point, context: Context): Written {
  if (hasSmallOrder(base, task)) return writeForSmallBase(task, base, false, context);
  const common = commonView(task, context);
  const entries = 2 ** (WIDTH - 1);
  const rows = rowsFor(signedDigits(task.bits), WIDTH, entries * common.entrySize * registerBytes(task.curve.p));
  const table = baseViewOf(base, rows.rows * entries * common.entrySize, common, context);
  const view = { ...common, ...table, ...rows, width: WIDTH, entries, variableTime: task.variableTime };
  const cost = `${countOf(rows.digits, "addition")}, from a table of ${rows.rows * entries} points`;
  return { unit: common.unit, helper: context.module.addHelper(`${context.name}Table`, TABLE, view), cost };
}

/** Writes `(P, k, a)`, which returns the register of [a]B + [k]P. */
export function writeDoubleMultiplication(task: Multiplication, base: Point, context: Context): Written {
  return hasSmallOrder(base, task)
    ? writeForSmallBase(task, base, true, context)
    : writeMultiplication(task, context, base);
}

/** A table's entries are affine, so none may be the identity. */
function hasSmallOrder(base: Point, { curve, bits }: Multiplication): boolean {
  const group = new AffineGroup(curve);
  const isKilledBy = (factor: bigint): boolean => group.equals(group.multiply(base, factor), group.identity);
  const smallFactors = range(1, 2 ** BASE_WIDTH).reduce((lcm, k) => (lcm * BigInt(k)) / gcd(lcm, BigInt(k)), 1n);
  const order = certainOrder(curve);
  if (order) return order.n <= 2 ** BASE_WIDTH || isKilledBy(gcd(order.h, smallFactors * powerOfTwo(bits)));
  return isKilledBy(smallFactors * powerOfTwo(Math.min(bits + 2 * WIDTH, 8 * byteLength(curve.p) + 1)));
}

function writeForSmallBase(task: Multiplication, base: Point, addsPoint: boolean, context: Context): Written {
  const { helper: times, ...written } = writeMultiplication(task, context);
  const common = commonView(task, context);
  const view = { ...common, loadBase: writeBase(base, common, context), times, addsPoint };
  return { ...written, helper: context.module.addHelper(`${context.name}OfBase`, SMALL_BASE, view) };
}

function commonView({ curve, backend }: Multiplication, context: Context): Omit<CommonView, "name"> {
  const unit = curveUnit(context, curve, backend);
  const isEdwards = curve.form === "edwards";
  return { unit, field: unit.field, isEdwards, size: unit.width, entrySize: unit.width - curve.a.length };
}

function baseViewOf(base: Point, registers: number, common: Omit<CommonView, "name">, context: Context): BaseView {
  const isBuilt = context.module.identifiers.fresh(`${context.name}HasTable`);
  return { loadBase: writeBase(base, common, context), isBuilt, registers };
}

function writeBase({ x, y }: Point, common: Omit<CommonView, "name">, { module, name }: Context): string {
  const coordinates = [...x, ...y, ...x.map((_, part) => BigInt(part === 0))];
  return module.addHelper(`${name}LoadBase`, BASE_POINT, { ...common, coordinates });
}

/** Digits from -16 to 15 reach a little under half of what unsigned ones do. */
function signedDigits(bits: number): number {
  return Math.ceil((bits + 2) / WIDTH);
}

function usefulSplitting({ curve, bits, assumeSubgroup }: Multiplication): Splitting | undefined {
  const splitting = assumeSubgroup || certainOrder(curve)?.h === 1n ? splittingFor(curve) : undefined;
  return splitting && 2 * bits > 3 * splitting.bits ? splitting : undefined;
}

function writeSplit(
  { basis, numerators, denominator, bits, authors }: Splitting,
  unit: FormulaUnit,
  { module }: Context,
): string {
  const n = module.constant(denominator, "ORDER");
  // Division rounds towards zero, so each vector is turned to make its numerator positive.
  const statements = numerators.map((value, i) => `const c${i} = (k * ${literal(abs(value))} + (${n} >> 1n)) / ${n};`);
  const parts = basis.map((_, place) => {
    const terms = basis.flatMap((vector, i) => {
      const entry = numerators[i] < 0n ? vector[place] : -vector[place];
      return entry === 0n
        ? []
        : `${entry < 0n ? "-" : "+"} c${i}${abs(entry) === 1n ? "" : ` * ${literal(abs(entry))}`}`;
    });
    return `${joinSigned(place === 0 ? ["+ k", ...terms] : terms)},`;
  });
  return unit.once("splitScalar", (wanted) => module.addHelper(wanted, SPLIT, { statements, parts, bits, authors }));
}
