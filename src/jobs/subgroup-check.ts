import { InputError } from "../errors.js";
import { readCurve } from "../input/curve-source.js";
import { NUMERIC } from "../input/expression.js";
import { readGroup, type Subgroup } from "../input/group-source.js";
import { modPow } from "../math/modular.js";
import { planPower } from "../plan/backend.js";
import type { JobDefinition, Plan } from "../plan/definition.js";
import { type ChainOptions, CURVE, CURVE_OPTIONS } from "../plan/options.js";
import { multiplePlan } from "../routines/chain-multiple/functions.js";
import { CurvePlanner } from "../routines/chain-multiple/method.js";
import { powerPlan } from "../routines/chain-power.js";
import { planMembership } from "../routines/subgroup/membership.js";

const OPTIONS = {
  ...CURVE_OPTIONS,
  curve: CURVE.optional(),
  group: NUMERIC.optional().describe(
    "In place of a curve: a group such as ffdhe2048, a safe prime, or a file of parameters.",
  ),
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
      const target = new CurvePlanner(readCurve(curve, host), job, host).subgroupTest();
      const hasPoints = target.backend !== "generic" && target.curve.form !== "montgomery";
      return multiplePlan(target, purpose, hasPoints ? planMembership(target, job) : undefined);
    }
    if (curve !== undefined || group === undefined)
      throw new InputError('a subgroup check needs either "curve" or "group"');
    if (job.signed !== undefined) throw new InputError('"signed" is for curves: a power cannot subtract');
    if (job.backend === "generic")
      throw new InputError("the generic backend serves curves here, not groups; use wasm or bigint");
    return planGroupCheck(readGroup(group, host), job);
  },
};

function planGroupCheck({ p, q }: Subgroup, options: ChainOptions): Plan {
  return powerPlan(planPower(q, p, options), "jobs/subgroup-check", { isSafe: q === p >> 1n }, (name, random) => {
    const member = modPow(random.bigintBelow(p), (p - 1n) / q, p);
    const values = [1n, member, p - member, member + p];
    return values.map((x) => ({ name, inputs: [x], expected: x === member && x > 1n }));
  });
}
