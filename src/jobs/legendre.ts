import { trialBases } from "../check/numbers.js";
import { InputError } from "../errors.js";
import { readPrime } from "../input/modulus.js";
import { jacobi } from "../math/modular.js";
import { planPower } from "../plan/backend.js";
import type { JobDefinition, Plan } from "../plan/definition.js";
import { FP2_OPTIONS, PRIME_OPTIONS, VARIABLE_TIME } from "../plan/options.js";
import { powerPlan } from "../routines/chain-power.js";
import { asksForPower, divstepPlan } from "../routines/division-steps.js";
import { fp2NormPlan } from "../routines/fp2/by-norm.js";
import { readFp2 } from "../routines/fp2/field.js";

const OPTIONS = { ...PRIME_OPTIONS, ...VARIABLE_TIME, ...FP2_OPTIONS } as const;

export const legendre: JobDefinition<"legendre", typeof OPTIONS> = {
  name: "legendre",
  description: "Generate the Legendre symbol modulo a prime",
  example: "legendre --modulus bls12_381.p -o legendre.ts",
  options: OPTIONS,
  plan(job, host) {
    const fp2 = readFp2(job, host);
    if (fp2) {
      const { base } = fp2;
      return fp2NormPlan(fp2, "jobs/legendre/in-fp2", base.p >> 1n, (x) => ({
        expected: jacobi(base.norm(x), base.p),
      }));
    }
    const p = readPrime(job.modulus, host);
    if (p === 2n) throw new InputError("modulus: the Legendre symbol is defined for odd primes only");
    const trials: Plan["trials"] = (name, random) =>
      trialBases(p, random).map((x) => ({ name, inputs: [x], expected: jacobi(x, p) }));
    if (!asksForPower(job)) return divstepPlan(p, job, "jobs/legendre/by-division-steps", trials);
    return powerPlan(planPower((p - 1n) / 2n, p, job), "jobs/legendre/by-power", {}, trials);
  },
};
