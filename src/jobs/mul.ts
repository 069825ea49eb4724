import { NUMERIC, readNumber } from "../input/expression.js";
import { multiplePlan } from "./curves/plan.js";
import { CurvePlanner } from "./curves/planner.js";
import { readCurve } from "./curves/source.js";
import type { JobDefinition } from "./definition.js";
import { ASSUME_SUBGROUP, CURVE_OPTIONS, EMBED_SECRET, withRole } from "./options.js";

const OPTIONS = {
  scalar: withRole("secret", NUMERIC.describe("Any integer, or an expression.")),
  ...EMBED_SECRET,
  ...CURVE_OPTIONS,
  ...ASSUME_SUBGROUP,
} as const;

export const mul: JobDefinition<"mul", typeof OPTIONS> = {
  name: "mul",
  description: "Generate a fixed multiple of a curve point",
  example: "mul 0xd201000000010000 --curve bls12-381-g1 -o times-seed.ts",
  positional: "scalar",
  options: OPTIONS,
  plan(job, host) {
    const curve = readCurve(job.curve, host);
    const scalar = readNumber("scalar", job.scalar, { host, modulus: curve.p, secret: job.embedSecret });
    return multiplePlan(new CurvePlanner(curve, job, host).shortest(scalar), "Returns [k]P");
  },
};
