import { toPlain } from "../../check/points.js";
import { REFUSED, type Trial } from "../../check/run.js";
import { type CurveView, curveView } from "../../emit/curve-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Template } from "../../emit/templates.js";
import { InputError } from "../../errors.js";
import { AffineGroup } from "../../math/affine.js";
import type { Curve } from "../../math/curve.js";
import type { Random } from "../../math/random.js";
import { chooseFormulaBackend } from "../backend.js";
import { readCurve } from "../curves/source.js";
import type { JobDefinition } from "../definition.js";
import { CURVE, flag, isSwitchedOn, SEARCHING_OPTIONS } from "../options.js";
import { planDecoder } from "./decoder.js";
import { encodingOf } from "./encodings.js";

interface DecodeView extends CurveView {
  readonly name: string;
  readonly unit: FormulaUnit;
  readonly helper: string;
  readonly cost: string;
  readonly encoding: string;
  readonly checksSubgroup: boolean;
}

const DECODE: Template<DecodeView> = { path: "jobs/decode" };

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
        const { module, name } = context;
        const written = decoder.write(context);
        module.add(DECODE, {
          ...curveView(curve, module),
          ...written,
          name,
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
  const { n = 0n, h = 1n } = curve.order ?? {};
  const any = group.randomPoint(random);
  const cleared = group.multiply(any, h);
  const isRefused = checksSubgroup && !group.equals(group.multiply(any, n), group.identity);
  return [any, cleared, group.multiply(cleared, -1n), group.identity].flatMap((point, index) =>
    encodingOf(curve)
      .encode(point, curve)
      .flatMap((bytes): Trial[] => [
        { name, inputs: [bytes], ...(index === 0 && isRefused ? REFUSED : { expected: toPlain(point) }) },
        { name, inputs: [new Uint8Array(bytes.length).fill(255)], ...REFUSED },
      ]),
  );
}
