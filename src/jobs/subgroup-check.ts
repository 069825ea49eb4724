import type { Template } from "../emit/templates.js";
import { InputError } from "../errors.js";
import { NUMERIC } from "../input/expression.js";
import { readSafePrime } from "../input/group-source.js";
import { jacobi, modPow } from "../math/modular.js";
import { planPower } from "./backend.js";
import { multiplePlan } from "./curves/plan.js";
import { CurvePlanner } from "./curves/planner.js";
import { readCurve } from "./curves/source.js";
import type { JobDefinition, Plan } from "./definition.js";
import { type ChainOptions, CURVE, CURVE_OPTIONS } from "./options.js";
import { type PowerFunctionView, powerPlan } from "./power.js";

const GROUP_CHECK: Template<PowerFunctionView> = { path: "jobs/group-check" };

const OPTIONS = {
  ...CURVE_OPTIONS,
  curve: CURVE.optional(),
  group: NUMERIC.optional().describe("In place of a curve: a group such as ffdhe2048, or a safe prime."),
} as const;

export const subgroupCheck: JobDefinition<"subgroup-check", typeof OPTIONS> = {
  name: "subgroup-check",
  description: "Generate a test for membership of the prime-order subgroup",
  example: "subgroup-check --curve ed25519 -o subgroup-check.ts",
  options: OPTIONS,
  plan(job, host) {
    const { curve, group } = job;
    if (curve !== undefined && group === undefined) {
      const purpose = "Returns whether [k]P is the identity, with k the subgroup's order,";
      return multiplePlan(new CurvePlanner(readCurve(curve, host), job).subgroupTest(), purpose);
    }
    if (curve !== undefined || group === undefined)
      throw new InputError('a subgroup check needs either "curve" or "group"');
    if (job.signed !== undefined) throw new InputError('"signed" is for curves: a power cannot subtract');
    if (job.backend === "generic")
      throw new InputError("the generic backend serves curves here, not groups; use wasm or bigint");
    return planGroupCheck(readSafePrime(group, host), job);
  },
};

function planGroupCheck(p: bigint, options: ChainOptions): Plan {
  return powerPlan(planPower(p >> 1n, p, options), GROUP_CHECK, {}, (name, random) => {
    const square = modPow(random.bigintBelow(p), 2n, p);
    return [1n, square, p - square].map((y) => ({ name, inputs: [y], expected: y > 1n && jacobi(y, p) === 1 }));
  });
}
