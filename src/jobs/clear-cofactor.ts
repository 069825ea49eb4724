import { readCurve } from "../input/curve-source.js";
import type { JobDefinition } from "../plan/definition.js";
import { CURVE_OPTIONS } from "../plan/options.js";
import { multiplePlan } from "../routines/chain-multiple/functions.js";
import { CurvePlanner } from "../routines/chain-multiple/method.js";

export const clearCofactor: JobDefinition<"clear-cofactor", typeof CURVE_OPTIONS> = {
  name: "clear-cofactor",
  description: "Generate the map from a curve into its prime-order subgroup",
  example: "clear-cofactor --curve bls12-381-g2 -o clear-cofactor.ts",
  options: CURVE_OPTIONS,
  plan: (job, host) =>
    multiplePlan(
      new CurvePlanner(readCurve(job.curve, host), job, host).cofactorMap(),
      "Clears the cofactor: returns [k]P",
    ),
};
