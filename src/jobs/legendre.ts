import type { Template } from "../emit/templates.js";
import { InputError } from "../errors.js";
import { jacobi } from "../math/modular.js";
import { planPower } from "./backend.js";
import type { JobDefinition } from "./definition.js";
import { PRIME_OPTIONS } from "./options.js";
import { type PowerFunctionView, powerPlan, readPrime, trialBases } from "./power.js";

const BY_POWER: Template<PowerFunctionView> = { path: "jobs/legendre" };

export const legendre: JobDefinition<"legendre", typeof PRIME_OPTIONS> = {
  name: "legendre",
  description: "Generate the Legendre symbol modulo a prime",
  example: "legendre --modulus bls12_381.p -o legendre.ts",
  options: PRIME_OPTIONS,
  plan(job, host) {
    const p = readPrime(job.modulus, host);
    if (p === 2n) throw new InputError("modulus: the Legendre symbol is defined for odd primes only");
    return powerPlan(planPower((p - 1n) / 2n, p, job), BY_POWER, {}, (name, random) =>
      trialBases(p, random).map((x) => ({ name, inputs: [x], expected: jacobi(x, p) })),
    );
  },
};
