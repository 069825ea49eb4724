import { trialScalars } from "../check/numbers.js";
import { toPlain, trialPoint } from "../check/points.js";
import { type BadInput, badAffinePoints, badScalars, refusing } from "../check/refusals.js";
import { mistyped, refused, type Trial } from "../check/trial.js";
import { readCurve, requireOrder, requireWholePoints } from "../input/curve-source.js";
import { AffineGroup } from "../math/affine.js";
import { range } from "../math/bits.js";
import type { Random } from "../math/random.js";
import { chooseFormulaBackend } from "../plan/backend.js";
import type { JobDefinition } from "../plan/definition.js";
import { ASSUME_SUBGROUP, BACKEND_OPTIONS, CURVE } from "../plan/options.js";
import { bitsFor, WINDOW_OPTIONS } from "../plan/run-time-options.js";
import { LEAST_FOR_BUCKETS, MOST_POINTS, writeSums } from "../routines/sums/write.js";
import type { Multiplication } from "../routines/windows/multiplication.js";

const OPTIONS = { curve: CURVE, bits: WINDOW_OPTIONS.bits, ...ASSUME_SUBGROUP, ...BACKEND_OPTIONS } as const;

export const multiMul: JobDefinition<"multi-mul", typeof OPTIONS> = {
  name: "multi-mul",
  description: "Generate sums of many points and of their multiples, for public inputs",
  example: "multi-mul --curve bls12-381-g1 --assume-subgroup -o multi-mul.ts",
  options: OPTIONS,
  plan(job, host) {
    const curve = requireWholePoints(readCurve(job.curve, host));
    const { assumeSubgroup } = job;
    if (assumeSubgroup) requireOrder(curve);
    const backend = chooseFormulaBackend(curve.p, job);
    const task = { curve, backend, bits: bitsFor(job, curve.order?.n ?? curve.p), assumeSubgroup, variableTime: true };
    return {
      exports: ["", "With", "Sum"],
      problems: [],
      write(context) {
        const sums = writeSums(task, context);
        context.module.add("jobs/multi-mul", sums);
        return { backend, cost: sums.cost };
      },
      trials: (name, random) => trials(task, name, random),
    };
  },
};

/** The points are small multiples of one, with equal and opposite ones among them, so one multiple gives each sum. */
function trials({ curve, bits, assumeSubgroup }: Multiplication, name: string, random: Random): Trial[] {
  const group = new AffineGroup(curve);
  const point = trialPoint(curve, assumeSubgroup, random);
  const factors = [1n, 1n, 2n, -2n, 0n, ...range(3, 2 + LEAST_FOR_BUCKETS).map(BigInt)];
  const points = factors.map((factor) => toPlain(group.multiply(point, factor)));
  const [zero, largest, some] = trialScalars(bits, random);
  const scalars = factors.map(
    (_, i) => [some, some, largest, largest, some, zero][i] ?? random.bigintBelow(largest + 1n),
  );
  const sumOf = (count: number, weights: readonly bigint[]): object | null =>
    toPlain(
      group.multiply(
        point,
        factors.slice(0, count).reduce((sum, factor, i) => sum + factor * weights[i], 0n),
      ),
    );
  const whole = sumOf(factors.length, scalars);
  const inList = (bad: readonly BadInput[]): BadInput[] => bad.map(([value, refusal]) => [[value], refusal]);
  const badPoints: BadInput[] = [
    ...inList(badAffinePoints(curve, point)),
    [new Array(MOST_POINTS + 1), refused("limit")],
  ];
  const identity = toPlain(group.identity);
  return [
    { name, inputs: [points, scalars], expected: whole },
    { name, inputs: [points.slice(0, 3), scalars.slice(0, 3)], expected: sumOf(3, scalars) },
    { name, inputs: [[], []], expected: identity },
    {
      name: `${name}With`,
      inputs: [],
      through: (prepare: (list: unknown) => (weights: unknown) => unknown) => prepare(points)(scalars),
      expected: whole,
    },
    {
      name: `${name}Sum`,
      inputs: [points],
      expected: sumOf(
        factors.length,
        factors.map(() => 1n),
      ),
    },
    { name, inputs: [[identity], []], ...refused("scalars") },
    ...refusing(name, [[identity], [1n]], 1, inList([...badScalars(bits), [1, mistyped()]])),
    ...["", "With", "Sum"].flatMap((suffix) => refusing(name + suffix, [[identity], [1n]], 0, badPoints)),
  ];
}
