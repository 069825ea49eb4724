import { REFUSED } from "../check/run.js";
import { FieldUnit } from "../emit/field-unit.js";
import type { Template } from "../emit/templates.js";
import { jacobi, mod } from "../math/modular.js";
import { planPower } from "./backend.js";
import type { JobDefinition } from "./definition.js";
import { PRIME_OPTIONS } from "./options.js";
import { readPrime, soleChain, trialBases } from "./power.js";
import { rootExponent, writeRoot } from "./prime-root.js";

const SQRT: Template<{ name: string; p: bigint; field: FieldUnit; root: string; cost: string }> = { path: "jobs/sqrt" };

export const sqrt: JobDefinition<"sqrt", typeof PRIME_OPTIONS> = {
  name: "sqrt",
  description: "Generate square roots modulo a prime",
  example: "sqrt --modulus p256.p -o sqrt.ts",
  options: PRIME_OPTIONS,
  plan(job, host) {
    const p = readPrime(job.modulus, host);
    const power = planPower(rootExponent(p), p, job);
    return {
      ...soleChain(power, p),
      ...(p % 4n === 1n && { bare: undefined }),
      write(context) {
        const { module, name } = context;
        const field = FieldUnit.for(context, power);
        const { root, cost } = writeRoot(power, field, context);
        module.add(SQRT, { name, p, field, root, cost });
        return { backend: power.backend, cost };
      },
      trials: (name, random) =>
        [...trialBases(p, random), ...trialBases(p, random).map((x) => x * x)].map((x) => {
          const isRoot = (root: bigint): boolean => root === mod(root, p) && (root * root - x) % p === 0n;
          return { name, inputs: [x], ...(p > 2n && jacobi(x, p) < 0 ? REFUSED : { accepts: isRoot }) };
        }),
    };
  },
};
