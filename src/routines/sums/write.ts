// A sum of multiples: by Straus's method for few points, and by Pippenger's for many.
import { type CurveView, curveUnit, curveView } from "../../emit/curve-unit.js";
import type { FieldUnit } from "../../emit/field-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import { range } from "../../math/bits.js";
import { describeParts } from "../splitting/scalar-parts.js";
import { type Multiplication, type PointsView, pointsView } from "../windows/multiplication.js";
import { registerBytes } from "../windows/sizes.js";
import { type Sliding, writeSliding } from "../windows/sliding-windows.js";
import { batchFormulas } from "./formulas.js";

interface SumView extends CurveView, Sliding, PointsView {
  readonly unit: FormulaUnit;
  readonly field: FieldUnit;
  readonly scalarBits: number;
  readonly assumeSubgroup: boolean | undefined;
  readonly mostPoints: number;
  /** The most points that are in the kernel at one time. */
  readonly share: number;
  readonly widest: number;
  readonly leastForBuckets: number;
  readonly batch: number;
  /** The registers of a batch's products, and the entries that its sums may take. */
  readonly productsSize: number;
  readonly spare: number;
}

export const MOST_POINTS: number = 2 ** 20;

/** Below this, tables of odd multiples take fewer products than buckets do. */
export const LEAST_FOR_BUCKETS: number = 24;

/** The pairs that share an inversion, which costs about as much as eight additions. */
const BATCH: number = 512;

/** What the points in a kernel, and its buckets, may each take. More points are summed a share at a time. */
const MOST_BYTES: number = 32_000_000;
/** A digit must fit 16 bits with its sign. */
const WIDEST_WINDOW: number = 15;

export interface Sums extends SumView {
  readonly cost: string;
  /** The names of helpers, each from the template of its name in templates/routines/sums/. */
  readonly buckets: string | undefined;
  readonly read: string;
  readonly loadPoints: string;
  readonly weightedSum: string;
}

export function writeSums(task: Multiplication, context: Context): Sums {
  const { module, name } = context;
  const view = { ...viewOf(task, context), hasAdvice: module.isForPeople };
  const helper = <More extends object>(suffix: string, template: string, more: More): string =>
    module.addHelper<SumView & More>(name + suffix, `routines/sums/${template}`, { ...view, ...more });

  const { isEdwards, unit, field } = view;
  if (!isEdwards) {
    unit.define(batchFormulas(task.curve));
    field.allowVariableTime();
  }
  const buckets = isEdwards ? undefined : helper("Buckets", "affine-buckets", {});
  const pippenger = helper("Pippenger", isEdwards ? "extended-pippenger" : "affine-pippenger", { buckets });
  const methods = {
    byStraus: helper("ByStraus", "by-straus", {}),
    byBuckets: helper("ByBuckets", "by-buckets", { pippenger }),
  };
  return {
    ...view,
    cost: `${describeParts(view)}, by Straus's method under ${LEAST_FOR_BUCKETS} points and by Pippenger's from there`,
    buckets,
    read: helper("Read", "read-points", {}),
    loadPoints: helper("Load", "load-points", {}),
    weightedSum: helper("Weighted", "weighted-sum", methods),
  };
}

function viewOf(task: Multiplication, context: Context): SumView {
  const { curve, bits, assumeSubgroup } = task;
  const sliding = writeSliding(task, context);
  const { parts, partBits } = sliding;
  const points = pointsView(curve);
  const { degree, entrySize } = points;
  const unit = curveUnit(context, curve, task.backend);
  const entryBytes = entrySize * registerBytes(curve.p);
  const windowsOf = (width: number): number => Math.ceil((partBits + 1) / width);
  const bucketBytes = (width: number): number => windowsOf(width) * 2 ** (width - 1) * entryBytes;
  const widest = range(3, WIDEST_WINDOW).findLast((width) => bucketBytes(width) <= MOST_BYTES) ?? 2;
  return {
    ...curveView(curve, context),
    ...sliding,
    ...points,
    unit,
    field: unit.field,
    scalarBits: bits,
    assumeSubgroup,
    mostPoints: MOST_POINTS,
    share: 2 ** Math.floor(Math.log2(MOST_BYTES / (parts * Math.max(entryBytes, 2 * windowsOf(widest))))),
    widest,
    leastForBuckets: LEAST_FOR_BUCKETS,
    batch: BATCH,
    productsSize: degree * (BATCH + 1),
    spare: 2 * BATCH,
  };
}
