// `mul` with no scalar: of any point, or of one that is compiled in.
import { StandInPoint, toPlain } from "../../check/points.js";
import { REFUSED, type Trial } from "../../check/run.js";
import { type CurveView, curveView } from "../../emit/curve-unit.js";
import type { Template } from "../../emit/templates.js";
import { AffineGroup, type AffinePoint, type Point } from "../../math/affine.js";
import { powerOfTwo } from "../../math/bits.js";
import { describeNumber } from "../../math/notation.js";
import type { Random } from "../../math/random.js";
import { encodeU, ladderOutcome } from "../curves/trials.js";
import type { Plan } from "../definition.js";
import { writeLadder, writeLadderOfBase } from "./ladder.js";
import { timingNote, trialScalars } from "./options.js";
import { type Multiplication, type Written, writeBaseMultiplication, writeMultiplication } from "./points.js";

export interface RunTimeView extends CurveView, Written {
  readonly name: string;
  readonly scalarBits: number;
  readonly assumeSubgroup: boolean | undefined;
  readonly isLadder: boolean;
  readonly timing: string;
  /** Lines for the comment. */
  readonly base: readonly string[];
}

const ANY_POINT: Template<RunTimeView> = { path: "jobs/mul-run-time" };
const FIXED_POINT: Template<RunTimeView> = { path: "jobs/mul-base" };

export function runTimeMultiplePlan(task: Multiplication, base: Point | undefined): Plan {
  const { curve, backend, bits, assumeSubgroup } = task;
  const isLadder = curve.form === "montgomery";
  return {
    exports: base || isLadder ? [""] : ["", "Affine"],
    problems: [],
    write(context) {
      const { module, name } = context;
      const ofBase = (point: Point): Written =>
        isLadder ? writeLadderOfBase(task, point.x[0], context) : writeBaseMultiplication(task, point, context);
      const written = base ? ofBase(base) : (isLadder ? writeLadder : writeMultiplication)(task, context);
      const timing = timingNote(task.variableTime && (base !== undefined || !isLadder), "k");
      const view = {
        name,
        scalarBits: bits,
        assumeSubgroup,
        isLadder,
        timing,
        base: context.secret ? ["B is a secret"] : describeBase(base, task),
      };
      module.add(base ? FIXED_POINT : ANY_POINT, { ...curveView(curve, module), ...written, ...view });
      return { backend, cost: written.cost };
    },
    trials: (name, random) => (isLadder ? ladderTrials : pointTrials)(task, base, name, random),
  };
}

export function describeBase(base: Point | undefined, { curve }: Multiplication): string[] {
  if (!base) return [];
  if (base === curve.generator) return ["B is the curve's generator"];
  const describe = (parts: readonly bigint[]): string => parts.map(describeNumber).join(" + i * ");
  return curve.form === "montgomery"
    ? [`B has u = ${describe(base.x)}`]
    : [`B has x = ${describe(base.x)}`, `and y = ${describe(base.y)}`];
}

/** Any point that the task allows. */
export function trialPoint({ curve, assumeSubgroup }: Multiplication, random: Random): AffinePoint {
  const group = new AffineGroup(curve);
  return group.multiply(group.randomPoint(random), assumeSubgroup ? (curve.order?.h ?? 1n) : 1n);
}

function pointTrials(task: Multiplication, base: Point | undefined, name: string, random: Random): Trial[] {
  const group = new AffineGroup(task.curve);
  const point = base ?? trialPoint(task, random);
  return trialScalars(task.bits, random).flatMap((k): Trial[] => {
    const product = group.multiply(point, k);
    if (base) return [{ name, inputs: [k], expected: toPlain(product) }];
    const accepts = (result: StandInPoint): boolean => group.equals(result.toAffine(group), product);
    return [
      { name, inputs: [StandInPoint.from(point, group), k], accepts },
      { name: `${name}Affine`, inputs: [toPlain(point), k], expected: toPlain(product) },
      { name: `${name}Affine`, inputs: [toPlain(point), k + powerOfTwo(task.bits)], ...REFUSED },
    ];
  });
}

function ladderTrials({ curve, bits }: Multiplication, base: Point | undefined, name: string, random: Random): Trial[] {
  const u = base?.x[0] ?? random.bigintBelow(curve.p);
  return trialScalars(bits, random).map((k) => ({
    name,
    inputs: base ? [k] : [encodeU(u, curve), k],
    ...ladderOutcome(curve, u, k),
  }));
}
