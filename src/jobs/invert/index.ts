import { plain } from "../../check/points.js";
import { type Outcome, type Refusal, refused } from "../../check/trial.js";
import { InputError } from "../../errors.js";
import { NUMERIC } from "../../input/expression.js";
import { readModulus } from "../../input/modulus.js";
import { isKnownOrTestedPrime } from "../../input/prime.js";
import type { FieldElement } from "../../math/curve.js";
import { planPower } from "../../plan/backend.js";
import type { JobDefinition } from "../../plan/definition.js";
import { FP2_OPTIONS, PRIME_OPTIONS, VARIABLE_TIME } from "../../plan/options.js";
import { MODULUS_BITS } from "../../plan/run-time-options.js";
import { powerPlan } from "../../routines/chain-power.js";
import { asksForPower, divstepPlan } from "../../routines/division-steps.js";
import { fp2NormPlan } from "../../routines/fp2/by-norm.js";
import { readFp2 } from "../../routines/fp2/field.js";
import { inverseTrials, planAnyModulus, planComposite } from "./any-modulus.js";

const NO_INVERSE: Refusal = refused("no inverse");

const OPTIONS = {
  ...PRIME_OPTIONS,
  modulus: NUMERIC.optional().describe("A number or an expression. Or give --modulus-bits."),
  ...MODULUS_BITS,
  ...VARIABLE_TIME,
  ...FP2_OPTIONS,
} as const;

export const invert: JobDefinition<"invert", typeof OPTIONS> = {
  name: "invert",
  description: "Generate inversion modulo a number",
  example: "invert --modulus secp256k1.n -o invert.ts",
  options: OPTIONS,
  plan(job, host) {
    if ((job.modulus === undefined) === (job.modulusBits === undefined))
      throw new InputError("an inverse needs just one of `modulus` and `modulusBits`");
    if (job.modulus === undefined) return planAnyModulus(job.modulusBits as number, job);
    const fp2 = readFp2(job, host);
    if (fp2) {
      const { base } = fp2;
      const inverseOf = (x: FieldElement): Outcome =>
        base.isZero(x) ? NO_INVERSE : { expected: plain(base.div([1n], x)) };
      return fp2NormPlan(fp2, "jobs/invert/in-fp2", base.p - 2n, inverseOf);
    }
    const isByPower = asksForPower(job);
    const p = readModulus(job.modulus, host);
    if (!isKnownOrTestedPrime(p)) {
      if (!isByPower) return planComposite(p, job, host);
      throw new InputError("modulus: it is not prime, so x^(p - 2) is no inverse; drop any option for a chain");
    }
    const trials = inverseTrials(p);
    if (!isByPower && p !== 2n) return divstepPlan(p, job, "jobs/invert/by-division-steps", trials);
    // Modulo 2 the exponent would be 0, which turns 0 into 1.
    return powerPlan(planPower(p === 2n ? 1n : p - 2n, p, job), "jobs/invert/by-power", {}, trials);
  },
};
