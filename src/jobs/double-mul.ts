import { trialScalars } from "../check/numbers.js";
import { StandInPoint, toPlain, trialPoint } from "../check/points.js";
import { badAffinePoints, badScalars, refusing, refusingPoints } from "../check/refusals.js";
import type { Trial } from "../check/trial.js";
import { curveView } from "../emit/curve-unit.js";
import type { Context } from "../emit/module.js";
import { InputError } from "../errors.js";
import { readCurve, requireOrder, requireWholePoints } from "../input/curve-source.js";
import { AffineGroup, type AffinePoint, type Point } from "../math/affine.js";
import type { Random } from "../math/random.js";
import { chooseFormulaBackend } from "../plan/backend.js";
import type { JobDefinition, Plan } from "../plan/definition.js";
import { ASSUME_SUBGROUP, BACKEND_OPTIONS, CURVE } from "../plan/options.js";
import { bitsFor, WINDOW_OPTIONS } from "../plan/run-time-options.js";
import { BASE, readBase } from "../routines/base-point.js";
import { describeBase, type Multiplication, type MultiplicationView } from "../routines/windows/multiplication.js";
import { tablesFor, WIDEST_TABLE_BITS, writeBaseMultiplication } from "../routines/windows/point-table.js";
import { writeSlidingMultiple } from "../routines/windows/sliding-windows.js";

/** All keys share the table of B, and no secret reads it, so its windows can be wide. */
const BASE_TABLE_BITS: number = 7;

/** The helpers of `fWith`, and the size of a table. */
interface ByTables
  extends Readonly<Record<"build" | "times" | "ofBase", string> & Record<"width" | "points", number>> {}

const OPTIONS = {
  curve: CURVE,
  base: BASE.describe('The fixed point B: "x, y", or G, the curve\'s generator and the default.'),
  ...WINDOW_OPTIONS,
  ...ASSUME_SUBGROUP,
  ...BACKEND_OPTIONS,
} as const;

export const doubleMul: JobDefinition<"double-mul", typeof OPTIONS> = {
  name: "double-mul",
  description: "Generate [a]B + [b]P for public inputs, as signature checks need",
  example: "double-mul --curve secp256k1 -o double-mul.ts",
  options: OPTIONS,
  plan(job, host) {
    const curve = requireWholePoints(readCurve(job.curve, host));
    const { assumeSubgroup } = job;
    if (job.variableTime === false)
      throw new InputError('"double-mul" is for public inputs only; for a secret, add two results of "mul"');
    const base = readBase(job.base ?? "G", curve, host);
    const group = new AffineGroup(curve);
    if (assumeSubgroup && !group.equals(group.multiply(base, requireOrder(curve).n), group.identity))
      throw new InputError("base: the point is not in the subgroup that `assumeSubgroup` promises");
    const backend = chooseFormulaBackend(curve.p, job);
    const bits = bitsFor(job, curve.order?.n ?? curve.p);
    const task = { curve, backend, bits, assumeSubgroup, variableTime: true };
    return { ...planFor(task, base, false), extended: { suffix: "With", plan: planFor(task, base, true) } };
  },
};

function planFor(task: Multiplication, base: Point, hasWith: boolean): Plan {
  const { curve, backend, bits, assumeSubgroup } = task;
  return {
    exports: ["", "Affine", ...(hasWith ? ["With"] : [])],
    problems: [],
    write(context) {
      const written = writeSlidingMultiple(task, context, base);
      context.module.add<MultiplicationView & { byTables: ByTables | undefined }>("jobs/double-mul", {
        ...curveView(curve, context),
        ...written,
        scalarBits: bits,
        assumeSubgroup,
        base: describeBase(base, curve),
        byTables: hasWith ? writeByTables(task, base, context) : undefined,
      });
      return { backend, cost: written.cost };
    },
    trials: (name, random) => trials(task, base, hasWith, name, random),
  };
}

function writeByTables(task: Multiplication, base: Point, context: Context): ByTables {
  const width = WIDEST_TABLE_BITS;
  const { rounds, build, times } = tablesFor(task, context, BASE_TABLE_BITS);
  const ofBase = writeBaseMultiplication(task, base, context, BASE_TABLE_BITS).helper;
  return {
    width,
    points: Math.ceil((task.bits + 1) / (rounds * width)) * 2 ** (width - 1),
    build: build(),
    times: times(true),
    ofBase,
  };
}

function trials(task: Multiplication, base: Point, hasWith: boolean, name: string, random: Random): Trial[] {
  const group = new AffineGroup(task.curve);
  const point = trialPoint(task.curve, task.assumeSubgroup, random);
  const [, a, b] = trialScalars(task.bits, random);
  const sum = group.add(group.multiply(base, a), group.multiply(point, b));
  const accepts = (result: StandInPoint): boolean => group.equals(result.toAffine(group), sum);
  const identityOfClass = { is0: () => true, toAffine: () => toPlain(group.identity) };
  const prepared = (staying: AffinePoint, ...scalars: bigint[]) => ({
    name: `${name}With`,
    inputs: [],
    through: (prepare: (point: unknown) => (...scalars: bigint[]) => unknown) => prepare(toPlain(staying))(...scalars),
  });
  const ofWith: Trial[] = [
    { ...prepared(point, a, b), expected: toPlain(sum) },
    // Both halves of the sum are then the same point.
    { ...prepared(base, 1n, 1n), expected: toPlain(group.multiply(base, 2n)) },
    { ...prepared(group.identity, 1n, b), expected: toPlain(base) },
    ...refusing(`${name}With`, [point], 0, badAffinePoints(task.curve, point)),
  ];
  return [
    ...(hasWith ? ofWith : []),
    { name: `${name}Affine`, inputs: [1n, identityOfClass, b], expected: toPlain(base) },
    { name, inputs: [a, StandInPoint.from(point, group), b], accepts },
    { name: `${name}Affine`, inputs: [a, toPlain(point), b], expected: toPlain(sum) },
    { name: `${name}Affine`, inputs: [b, toPlain(group.multiply(base, -1n)), b], expected: toPlain(group.identity) },
    ...[0, 2].flatMap((place) => [
      ...refusing(name, [a, StandInPoint.from(point, group), b], place, badScalars(task.bits)),
      ...refusing(`${name}Affine`, [a, toPlain(point), b], place, badScalars(task.bits)),
    ]),
    ...refusingPoints(name, [a, point, b], 1, task.curve, point),
  ];
}
