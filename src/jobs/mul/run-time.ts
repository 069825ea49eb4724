// `mul` with no scalar: of any point, or of one that is compiled in.

import { encodeU, ladderOutcome } from "../../check/ladders.js";
import { givenScalars } from "../../check/numbers.js";
import { StandInPoint, toPlain, trialPoint } from "../../check/points.js";
import { badLengths, badScalarsOrBytes, refusing, refusingPoints } from "../../check/refusals.js";
import type { Trial } from "../../check/trial.js";
import { curveView } from "../../emit/curve-unit.js";
import type { Context } from "../../emit/module.js";
import { AffineGroup, type Point } from "../../math/affine.js";
import { byteLength } from "../../math/bits.js";
import type { Random } from "../../math/random.js";
import type { Plan } from "../../plan/definition.js";
import { writeLadder, writeLadderOfBase } from "../../routines/windows/ladder.js";
import {
  describeBase,
  type Multiplication,
  type MultiplicationView,
  type Written,
} from "../../routines/windows/multiplication.js";
import { writeBaseMultiplication } from "../../routines/windows/point-table.js";
import { writeMultiplication } from "../../routines/windows/signed-windows.js";
import { timingNote } from "../../routines/windows/sizes.js";

interface RunTimeView extends MultiplicationView {
  readonly isSecret: boolean;
  readonly timing: string;
}

export function runTimeMultiplePlan(task: Multiplication, base: Point | undefined): Plan {
  const { curve, backend, bits, assumeSubgroup } = task;
  const isLadder = curve.form === "montgomery";
  return {
    exports: base || isLadder ? [""] : ["", "Affine"],
    problems: [],
    write(context) {
      const written = writeHelper(task, base, context);
      const isPublic = task.variableTime && (base !== undefined || !isLadder);
      context.module.add<RunTimeView>(`jobs/mul/${isLadder ? "ladder" : "point"}${base ? "-of-base" : ""}`, {
        ...curveView(curve, context),
        ...written,
        scalarBits: bits,
        assumeSubgroup,
        isSecret: !isPublic || context.secret,
        timing: timingNote(isPublic, "k"),
        base: context.secret || !base ? ["B is a secret"] : describeBase(base, curve),
      });
      return { backend, cost: written.cost };
    },
    trials: (name, random) => (isLadder ? ladderTrials : pointTrials)(task, base, name, random),
  };
}

function writeHelper(task: Multiplication, base: Point | undefined, context: Context): Written {
  if (task.curve.form === "montgomery")
    return base ? writeLadderOfBase(task, base.x[0], context) : writeLadder(task, context);
  return base ? writeBaseMultiplication(task, base, context) : writeMultiplication(task, context);
}

function pointTrials(
  { curve, bits, assumeSubgroup }: Multiplication,
  base: Point | undefined,
  name: string,
  random: Random,
): Trial[] {
  const group = new AffineGroup(curve);
  const point = base ?? trialPoint(curve, assumeSubgroup, random);
  const projective = StandInPoint.from(point, group);
  const results = givenScalars(bits, random).flatMap(([k, given]): Trial[] => {
    const product = group.multiply(point, k);
    if (base) return [{ name, inputs: [given], expected: toPlain(product) }];
    const accepts = (result: StandInPoint): boolean => group.equals(result.toAffine(group), product);
    return [
      { name, inputs: [projective, given], accepts },
      { name: `${name}Affine`, inputs: [toPlain(point), given], expected: toPlain(product) },
    ];
  });
  if (base) return [...results, ...refusing(name, [0n], 0, badScalarsOrBytes(bits))];
  return [
    ...results,
    ...refusing(name, [projective, 0n], 1, badScalarsOrBytes(bits)),
    ...refusing(`${name}Affine`, [toPlain(point), 0n], 1, badScalarsOrBytes(bits)),
    ...refusingPoints(name, [point, 1n], 0, curve, point),
  ];
}

function ladderTrials({ curve, bits }: Multiplication, base: Point | undefined, name: string, random: Random): Trial[] {
  const u = base?.x[0] ?? random.bigintBelow(curve.p);
  const inputs = (k: unknown): unknown[] => (base ? [k] : [encodeU(u, curve), k]);
  return [
    ...givenScalars(bits, random).map(([k, given]) => ({ name, inputs: inputs(given), ...ladderOutcome(curve, u, k) })),
    ...refusing(name, inputs(1n), base ? 0 : 1, badScalarsOrBytes(bits)),
    ...(base ? [] : refusing(name, inputs(1n), 0, badLengths(byteLength(curve.p)))),
  ];
}
