import { StandInPoint, toPlain } from "../check/points.js";
import type { Trial } from "../check/run.js";
import { curveView } from "../emit/curve-unit.js";
import type { Template } from "../emit/templates.js";
import { InputError } from "../errors.js";
import type { Point } from "../math/affine.js";
import { AffineGroup } from "../math/affine.js";
import type { Random } from "../math/random.js";
import { chooseFormulaBackend } from "./backend.js";
import { readCurve, requireOrder } from "./curves/source.js";
import type { JobDefinition } from "./definition.js";
import { ASSUME_SUBGROUP, BACKEND_OPTIONS, CURVE } from "./options.js";
import { BASE, readBase } from "./windows/base.js";
import { describeBase, type RunTimeView, trialPoint } from "./windows/multiple.js";
import { bitsFor, trialScalars, WINDOW_OPTIONS } from "./windows/options.js";
import { type Multiplication, writeDoubleMultiplication } from "./windows/points.js";

const DOUBLE_MUL: Template<Omit<RunTimeView, "timing" | "isLadder">> = { path: "jobs/double-mul" };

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
    const curve = readCurve(job.curve, host);
    const { assumeSubgroup } = job;
    if (curve.form === "montgomery")
      throw new InputError("curve: u alone cannot add two points; use the curve's Edwards form");
    if (job.variableTime === false)
      throw new InputError('"double-mul" is for public inputs only; for a secret, add two results of "mul"');
    const base = readBase(job.base ?? "G", curve, host);
    const group = new AffineGroup(curve);
    if (assumeSubgroup && !group.equals(group.multiply(base, requireOrder(curve).n), group.identity))
      throw new InputError("base: the point is not in the subgroup that `assumeSubgroup` promises");
    const backend = chooseFormulaBackend(curve.p, job);
    const bits = bitsFor(job, curve.order?.n ?? curve.p);
    const task = { curve, backend, bits, assumeSubgroup, variableTime: true };
    return {
      exports: ["", "Affine"],
      problems: [],
      write(context) {
        const { module, name } = context;
        const written = writeDoubleMultiplication(task, base, context);
        module.add(DOUBLE_MUL, {
          ...curveView(curve, module),
          ...written,
          name,
          scalarBits: bits,
          assumeSubgroup,
          base: describeBase(base, task),
        });
        return { backend, cost: written.cost };
      },
      trials: (name, random) => trials(task, base, name, random),
    };
  },
};

function trials(task: Multiplication, base: Point, name: string, random: Random): Trial[] {
  const group = new AffineGroup(task.curve);
  const point = trialPoint(task, random);
  const [, a, b] = trialScalars(task.bits, random);
  const sum = group.add(group.multiply(base, a), group.multiply(point, b));
  const accepts = (result: StandInPoint): boolean => group.equals(result.toAffine(group), sum);
  return [
    { name, inputs: [a, StandInPoint.from(point, group), b], accepts },
    { name: `${name}Affine`, inputs: [a, toPlain(point), b], expected: toPlain(sum) },
    { name: `${name}Affine`, inputs: [b, toPlain(group.multiply(base, -1n)), b], expected: toPlain(group.identity) },
  ];
}
