import { trialBases } from "../check/numbers.js";
import { InputError } from "../errors.js";
import { NUMERIC, readNumber } from "../input/expression.js";
import { readPrime } from "../input/modulus.js";
import { gcd, mod, modInverse, modPow } from "../math/modular.js";
import { planPower } from "../plan/backend.js";
import type { JobDefinition } from "../plan/definition.js";
import { PRIME_OPTIONS } from "../plan/options.js";
import { powerPlan } from "../routines/chain-power.js";

const OPTIONS = { degree: NUMERIC.describe("3 for cube roots, and so on."), ...PRIME_OPTIONS } as const;

export const root: JobDefinition<"root", typeof OPTIONS> = {
  name: "root",
  description: "Generate roots of a degree that is coprime to p - 1",
  example: "root 5 --modulus bn254.r -o fifth-root.ts",
  positional: "degree",
  options: OPTIONS,
  plan(job, host) {
    const p = readPrime(job.modulus, host);
    const degree = readNumber("degree", job.degree, { host, modulus: p });
    if (degree < 1n) throw new InputError("degree: it must be 1 or more");
    const common = gcd(degree, p - 1n);
    if (common !== 1n) {
      const mend = degree === 2n ? '; use "sqrt"' : "";
      throw new InputError(
        `degree: it shares the factor ${common} with p - 1, so some values have several roots and the rest none${mend}`,
      );
    }
    // Modulo 2 the exponent would be 0, which turns 0 into 1.
    const exponent = p === 2n ? 1n : modInverse(degree, p - 1n);
    return powerPlan(planPower(exponent, p, job), "jobs/root", { degree }, (name, random) =>
      trialBases(p, random).map((x) => ({ name, inputs: [modPow(x, degree, p)], expected: mod(x, p) })),
    );
  },
};
