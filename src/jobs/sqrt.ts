import { trialBases } from "../check/numbers.js";
import { type Refusal, refused } from "../check/trial.js";
import { FieldUnit } from "../emit/field-unit.js";
import { readPrime } from "../input/modulus.js";
import { trailingZeros } from "../math/bits.js";
import type { FieldElement } from "../math/curve.js";
import { FiniteField } from "../math/finite-field.js";
import { jacobi, mod } from "../math/modular.js";
import { planPower } from "../plan/backend.js";
import type { JobDefinition, Plan } from "../plan/definition.js";
import { FP2_OPTIONS, PRIME_OPTIONS } from "../plan/options.js";
import { soleChain } from "../routines/chain-power.js";
import { type Fp2, type Fp2View, fp2Trials, fp2View, readFp2 } from "../routines/fp2/field.js";
import { planRoot } from "../routines/square-root/over-any-field.js";
import { rootExponent, writeRoot } from "../routines/square-root/tonelli-shanks.js";

const NO_ROOT: Refusal = refused("not a square");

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
        module.add("jobs/sqrt/in-fp", { name, p, field, root, cost });
        return { backend: power.backend, cost };
      },
      trials: (name, random) =>
        [
          ...trialBases(p, random),
          p === 2n ? 1n : new FiniteField(p, 1).nonSquare()[0],
          ...trialBases(p, random).map((x) => x * x),
        ].map((x) => {
          const isRoot = (root: bigint): boolean => root === mod(root, p) && (root * root - x) % p === 0n;
          return { name, inputs: [x], ...(p > 2n && jacobi(x, p) < 0 ? NO_ROOT : { accepts: isRoot }) };
        }),
    };
  },
};

function fp2RootPlan(fp2: Fp2): Plan {
  const { base, backend, options } = fp2;
  const root = planRoot(base, false, backend, options);
  const isRootOf = (x: FieldElement, { c0, c1 }: Record<string, bigint>): boolean =>
    base.equals(base.mul([c0, c1], [c0, c1]), x);
  return {
    exports: [""],
    problems: root.problems,
    write(context) {
      const view = fp2View(fp2, context);
      const { root: helper, cost } = root.write(view.unit, context);
      context.module.add<Fp2View>("jobs/sqrt/in-fp2", { ...view, helper, cost });
      return { backend, cost };
    },
    trials: fp2Trials(base, (x) => (base.isSquare(x) ? { accepts: (y) => isRootOf(x, y) } : NO_ROOT)),
  };
}

function adviceFor(p: bigint): string {
  const twos = trailingZeros(p - 1n);
  return twos === 2
    ? `use "pow" with the exponent '(p + 3) / 8', and where the result squares to -x, multiply it by a root of -1`
    : `use "pow" with the exponent '((p - 1) / 2^${twos} - 1) / 2', which starts the method of Tonelli and Shanks`;
}
