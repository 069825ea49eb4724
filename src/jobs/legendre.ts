import type { Template } from "../emit/templates.js";
import { InputError } from "../errors.js";
import { jacobi } from "../math/modular.js";
import { planPower } from "./backend.js";
import type { JobDefinition, Plan } from "./definition.js";
import { asksForPower, type DivstepView, divstepPlan } from "./divsteps.js";
import { fp2NormPlan, readFp2 } from "./fp2.js";
import { FP2_OPTIONS, PRIME_OPTIONS, VARIABLE_TIME } from "./options.js";
import { type PowerFunctionView, powerPlan, readPrime, trialBases } from "./power.js";

const BY_POWER: Template<PowerFunctionView> = { path: "jobs/legendre-by-power" };
const BY_DIVSTEPS: Template<DivstepView> = { path: "jobs/legendre" };

const OPTIONS = { ...PRIME_OPTIONS, ...VARIABLE_TIME, ...FP2_OPTIONS } as const;

export const legendre: JobDefinition<"legendre", typeof OPTIONS> = {
  name: "legendre",
  description: "Generate the Legendre symbol modulo a prime",
  example: "legendre --modulus bls12_381.p -o legendre.ts",
  options: OPTIONS,
  plan(job, host) {
    const fp2 = readFp2(job, host);
    if (fp2) return fp2NormPlan(fp2, "legendre");
    const p = readPrime(job.modulus, host);
    if (p === 2n) throw new InputError("modulus: the Legendre symbol is defined for odd primes only");
    const trials: Plan["trials"] = (name, random) =>
      trialBases(p, random).map((x) => ({ name, inputs: [x], expected: jacobi(x, p) }));
    if (!asksForPower(job)) return divstepPlan(p, job, BY_DIVSTEPS, trials);
    return powerPlan(planPower((p - 1n) / 2n, p, job), BY_POWER, {}, trials);
  },
};
