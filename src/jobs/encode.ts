import { toPlain } from "../check/points.js";
import { badAffinePoints, refusing } from "../check/refusals.js";
import { mistyped, type Trial } from "../check/trial.js";
import { curveUnit, curveView } from "../emit/curve-unit.js";
import { InputError } from "../errors.js";
import { readCurve } from "../input/curve-source.js";
import { AffineGroup } from "../math/affine.js";
import type { Curve } from "../math/curve.js";
import type { Random } from "../math/random.js";
import { chooseFormulaBackend } from "../plan/backend.js";
import type { JobDefinition } from "../plan/definition.js";
import { BACKEND_OPTIONS, CURVE } from "../plan/options.js";
import { writeEncoder } from "../routines/encodings/encoder.js";
import { type Encoding, encodingOf } from "../routines/encodings/standards.js";

const OPTIONS = { curve: CURVE, ...BACKEND_OPTIONS } as const;

export const encode: JobDefinition<"encode", typeof OPTIONS> = {
  name: "encode",
  description: "Generate the step from a point to its standard bytes",
  example: "encode --curve bls12-381-g1 -o encode.ts",
  options: OPTIONS,
  plan(job, host) {
    const curve = readCurve(job.curve, host);
    if (curve.form === "montgomery")
      throw new InputError("curve: the functions on a Montgomery curve take and give bytes already");
    const encoding = encodingOf(curve);
    const backend = chooseFormulaBackend(curve.p, job);
    return {
      exports: [""],
      problems: [],
      write(context) {
        context.module.add("jobs/encode", {
          ...curveView(curve, context),
          unit: curveUnit(context, curve, backend),
          write: writeEncoder(curve, encoding, context),
          encoding: encoding.description,
          hasTwoForms: encoding.hasTwoForms,
        });
        return { backend, cost: "the curve's equation" };
      },
      trials: (name, random) => trials(curve, encoding, name, random),
    };
  },
};

function trials(curve: Curve, encoding: Encoding, name: string, random: Random): Trial[] {
  const group = new AffineGroup(curve);
  const point = group.randomPoint(random);
  const results = [point, group.multiply(point, -1n), group.identity].flatMap((sample) =>
    encoding
      .encode(sample, curve)
      .map((expected, form) => ({ name, inputs: [toPlain(sample), ...(form === 1 ? [false] : [])], expected })),
  );
  const wrongFlag = encoding.hasTwoForms ? [{ name, inputs: [toPlain(point), 1], ...mistyped("compressed") }] : [];
  return [...results, ...wrongFlag, ...refusing(name, [point], 0, badAffinePoints(curve, point))];
}
