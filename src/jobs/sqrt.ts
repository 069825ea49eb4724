import { REFUSED } from "../check/run.js";
import { FieldUnit } from "../emit/field-unit.js";
import type { Template } from "../emit/templates.js";
import { trailingZeros } from "../math/bits.js";
import { jacobi, mod } from "../math/modular.js";
import { planPower } from "./backend.js";
import type { JobDefinition } from "./definition.js";
import { fp2RootPlan, readFp2 } from "./fp2.js";
import { FP2_OPTIONS, PRIME_OPTIONS } from "./options.js";
import { readPrime, soleChain, trialBases } from "./power.js";
import { rootExponent, writeRoot } from "./prime-root.js";

const SQRT: Template<{ name: string; p: bigint; field: FieldUnit; root: string; cost: string }> = { path: "jobs/sqrt" };

const OPTIONS = { ...PRIME_OPTIONS, ...FP2_OPTIONS } as const;

export const sqrt: JobDefinition<"sqrt", typeof OPTIONS> = {
  name: "sqrt",
  description: "Generate square roots modulo a prime",
  example: "sqrt --modulus p256.p -o sqrt.ts",
  options: OPTIONS,
  plan(job, host) {
    const fp2 = readFp2(job, host);
    if (fp2) return fp2RootPlan(fp2);
    const p = readPrime(job.modulus, host);
    const power = planPower(rootExponent(p), p, job);
    return {
      ...soleChain(power, p),
      ...(p % 4n === 1n && { bare: undefined, instead: adviceFor(p) }),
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

function adviceFor(p: bigint): string {
  const twos = trailingZeros(p - 1n);
  return twos === 2
    ? `use "pow" with the exponent '(p + 3) / 8', and where the result squares to -x, multiply it by a root of -1`
    : `use "pow" with the exponent '((p - 1) / 2^${twos} - 1) / 2', which starts the method of Tonelli and Shanks`;
}
