import { toPlain, trialPoint } from "../check/points.js";
import { refusing } from "../check/refusals.js";
import type { Trial } from "../check/trial.js";
import { curveView } from "../emit/curve-unit.js";
import { InputError } from "../errors.js";
import { readCurve } from "../input/curve-source.js";
import { AffineGroup } from "../math/affine.js";
import type { Curve } from "../math/curve.js";
import type { Random } from "../math/random.js";
import { chooseFormulaBackend } from "../plan/backend.js";
import type { JobDefinition } from "../plan/definition.js";
import { CURVE, flag, isSwitchedOn, SEARCHING_OPTIONS } from "../plan/options.js";
import { planDecoder } from "../routines/encodings/decoder.js";
import { badEncodings } from "../routines/encodings/refusals.js";
import { encodingOf } from "../routines/encodings/standards.js";

const OPTIONS = {
  curve: CURVE,
  subgroupCheck: flag("Whether a point must be in the prime-order subgroup. Defaults to true."),
  noSubgroupCheck: flag("Accept every point of the curve, in the subgroup or not."),
  ...SEARCHING_OPTIONS,
} as const;

export const decode: JobDefinition<"decode", typeof OPTIONS> = {
  name: "decode",
  description: "Generate the step from a point's standard bytes to a checked point",
  example: "decode --curve bls12-381-g1 -o decode.ts",
  options: OPTIONS,
  plan(job, host) {
    const curve = readCurve(job.curve, host);
    if (curve.form === "montgomery")
      throw new InputError('curve: any bytes are a u of a Montgomery curve or its twist; use "subgroup-check"');
    const encoding = encodingOf(curve);
    const checksSubgroup = isSwitchedOn("subgroupCheck", job.subgroupCheck, job.noSubgroupCheck);
    if (checksSubgroup && !curve.order)
      throw new InputError(
        "curve: give its order n and cofactor h, or do without the subgroup check by `noSubgroupCheck`",
      );
    const decoder = planDecoder(curve, encoding, checksSubgroup, job, host);
    return {
      exports: [""],
      problems: decoder.problems,
      write(context) {
        const written = decoder.write(context, "; --no-subgroup-check would take it");
        context.module.add("jobs/decode", {
          ...curveView(curve, context),
          ...written,
          encoding: encoding.description,
          checksSubgroup,
        });
        return { backend: chooseFormulaBackend(curve.p, job), cost: written.cost };
      },
      trials: (name, random) => trials(curve, checksSubgroup, name, random),
    };
  },
};

function trials(curve: Curve, checksSubgroup: boolean, name: string, random: Random): Trial[] {
  const group = new AffineGroup(curve);
  const encoding = encodingOf(curve);
  const point = trialPoint(curve, checksSubgroup, random);
  const results = [point, group.multiply(point, -1n), group.identity].flatMap((sample) =>
    encoding.encode(sample, curve).map((bytes) => ({ name, inputs: [bytes], expected: toPlain(sample) })),
  );
  return [...results, ...refusing(name, [undefined], 0, badEncodings(curve, encoding, checksSubgroup, random))];
}
