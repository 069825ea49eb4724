// `invert` modulo a number that need not be prime: one that is compiled in, or one that comes at run time.

import { trialBases } from "../../check/numbers.js";
import { type BadInput, refusing } from "../../check/refusals.js";
import { type Outcome, refused } from "../../check/trial.js";
import { AnyModulusUnit } from "../../emit/any-modulus-unit.js";
import { FieldUnit } from "../../emit/field-unit.js";
import type { Context } from "../../emit/module.js";
import type { RegisterUnit } from "../../emit/register-unit.js";
import { InputError } from "../../errors.js";
import type { Host } from "../../input/host.js";
import { seemsPrime } from "../../input/prime.js";
import { inverseSizesFor } from "../../kernel/selection.js";
import { bitLength, powerOfTwo } from "../../math/bits.js";
import { gcd, mod, modInverse } from "../../math/modular.js";
import { chooseBackend } from "../../plan/backend.js";
import type { Plan } from "../../plan/definition.js";
import type { ChainOptions } from "../../plan/options.js";
import { anyModulusBackend, CHAIN_KEYS, refuseUnused } from "../../plan/run-time-options.js";
import { describeDivsteps } from "../../routines/division-steps.js";

type Options = ChainOptions & { readonly variableTime?: boolean };

const BY_EUCLID = { cost: "Euclid's algorithm", timing: "Its time depends on x, which must be public." } as const;

export function planComposite(modulus: bigint, job: Options, host: Host): Plan {
  if (modulus === 1n) throw new InputError("modulus: nothing has an inverse modulo 1");
  if (isSquareOfOddPrime(modulus))
    throw new InputError(
      "modulus: it is not prime, but a prime's square; for the field of that size give the prime and `fp2`, and for an inverse modulo it, `modulusBits`",
    );
  host.warn("modulus: it is not prime, so the function refuses any x that shares a factor with it");
  const backend = chooseBackend(modulus, job);
  const steps = modulus % 2n === 0n ? BY_EUCLID : describeDivsteps(modulus, job.variableTime);
  return {
    exports: [""],
    problems: [],
    write(context) {
      const helper = writeChecked(FieldUnit.for(context, { modulus, backend }), job, context);
      context.module.add("jobs/invert/composite", { ...steps, name: context.name, modulus, helper });
      return { backend, cost: steps.cost };
    },
    trials: inverseTrials(modulus),
  };
}

function isSquareOfOddPrime(value: bigint): boolean {
  let root = powerOfTwo(Math.ceil(bitLength(value) / 2));
  while (root * root > value) root = (root + value / root) >> 1n;
  return root > 2n && root * root === value && seemsPrime(root);
}

export function planAnyModulus(modulusBits: number, job: Options): Plan {
  refuseUnused(job, [...CHAIN_KEYS, "fp2", "nonResidue"], "the modulus comes at run time");
  if (modulusBits < 2) throw new InputError("`modulusBits`: a modulus with inverses has 2 bits or more");
  const backend = anyModulusBackend(job);
  const steps = describeDivsteps(powerOfTwo(modulusBits) - 1n, job.variableTime);
  return {
    exports: ["", "With"],
    problems: [],
    write(context) {
      const field = AnyModulusUnit.for(context, { modulusBits, backend, isForInverses: true });
      const helper = writeChecked(field, job, context);
      context.module.add("jobs/invert/any-modulus", { ...steps, name: context.name, modulusBits, field, helper });
      return { backend, cost: steps.cost };
    },
    trials(name, random) {
      const tops = inverseSizesFor(modulusBits).map((bits) => powerOfTwo(bits - 1));
      const odd = tops.flatMap((top) => [2n * top - 1n, (top + random.bigintBelow(top)) | 1n]);
      const bad: BadInput[] = [
        [1n, refused("2 or more")],
        [powerOfTwo(modulusBits) + 1n, refused("limit")],
      ];
      return [
        ...[...odd, 3n, tops[0]].flatMap((m) =>
          [3n, ...trialBases(m, random)].map((x) => ({ name, inputs: [x, m], ...inverseOf(x, m) })),
        ),
        {
          name: `${name}With`,
          inputs: [],
          through: (prepare: (m: bigint) => (x: bigint) => bigint) => prepare(3n)(2n),
          expected: 2n,
        },
        ...refusing(name, [1n, 3n], 1, bad),
        ...refusing(`${name}With`, [3n], 0, bad),
      ];
    },
  };
}

function writeChecked(field: RegisterUnit, { variableTime }: Options, { module, name }: Context): string {
  if (variableTime) field.allowVariableTime();
  const takesModulus = field instanceof AnyModulusUnit;
  const view = { field, takesModulus, isSecret: !variableTime, variableTime: variableTime ? 1 : 0 };
  return module.addHelper(`${name}Checked`, "jobs/invert/checked", view);
}

/** For a modulus that is compiled in, prime or not. */
export function inverseTrials(modulus: bigint): Plan["trials"] {
  return (name, random) => trialBases(modulus, random).map((x) => ({ name, inputs: [x], ...inverseOf(x, modulus) }));
}

function inverseOf(x: bigint, m: bigint): Outcome {
  return gcd(mod(x, m), m) === 1n ? { expected: modInverse(x, m) } : refused("no inverse");
}
