import { REFUSED } from "../check/run.js";
import type { Template } from "../emit/templates.js";
import { modInverse } from "../math/modular.js";
import { planPower } from "./backend.js";
import type { JobDefinition, Plan } from "./definition.js";
import { asksForPower, type DivstepView, divstepPlan } from "./divsteps.js";
import { fp2NormPlan, readFp2 } from "./fp2.js";
import { FP2_OPTIONS, PRIME_OPTIONS, VARIABLE_TIME } from "./options.js";
import { type PowerFunctionView, powerPlan, readPrime, trialBases } from "./power.js";

const BY_POWER: Template<PowerFunctionView> = { path: "jobs/invert-by-power" };
const BY_DIVSTEPS: Template<DivstepView> = { path: "jobs/invert" };

const OPTIONS = { ...PRIME_OPTIONS, ...VARIABLE_TIME, ...FP2_OPTIONS } as const;

export const invert: JobDefinition<"invert", typeof OPTIONS> = {
  name: "invert",
  description: "Generate inversion modulo a prime",
  example: "invert --modulus secp256k1.n -o invert.ts",
  options: OPTIONS,
  plan(job, host) {
    const fp2 = readFp2(job, host);
    if (fp2) return fp2NormPlan(fp2, "invert");
    const p = readPrime(job.modulus, host);
    const trials: Plan["trials"] = (name, random) =>
      trialBases(p, random).map((x) => ({
        name,
        inputs: [x],
        ...(x % p === 0n ? REFUSED : { expected: modInverse(x, p) }),
      }));
    if (!asksForPower(job) && p !== 2n) return divstepPlan(p, job, BY_DIVSTEPS, trials);
    // Modulo 2 the exponent would be 0, which turns 0 into 1.
    return powerPlan(planPower(p === 2n ? 1n : p - 2n, p, job), BY_POWER, {}, trials);
  },
};
