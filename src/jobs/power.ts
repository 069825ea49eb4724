// What the jobs that come down to one power share.
import type { Context } from "../emit/module.js";
import { type Power, type PowerView, powerView, programFor } from "../emit/power.js";
import type { Template } from "../emit/templates.js";
import { InputError } from "../errors.js";
import { type Numeric, readNumber } from "../input/expression.js";
import type { Host } from "../input/host.js";
import { isKnownOrTestedPrime } from "../input/prime.js";
import { describeNumber } from "../math/notation.js";
import type { Random } from "../math/random.js";
import type { Problem } from "../search/method.js";
import type { Plan } from "./definition.js";

export interface PowerFunctionView {
  readonly name: string;
  readonly key: string | undefined;
  readonly power: PowerView;
  /** The exponent, for the comment. */
  readonly e: string;
}

export function readModulus(input: Numeric, host: Host): bigint {
  const modulus = readNumber("modulus", input, { host });
  if (modulus < 1n) throw new InputError("modulus: it must be 1 or more");
  return modulus;
}

export function readPrime(input: Numeric, host: Host): bigint {
  const p = readModulus(input, host);
  if (!isKnownOrTestedPrime(p))
    throw new InputError("modulus: it is not prime, and this job is right only in a prime field");
  return p;
}

/** One function of x, whose template lays out the power and what stands around it. */
export function powerPlan<More extends object>(
  power: Power,
  template: Template<PowerFunctionView & More>,
  more: More,
  trials: Plan["trials"],
): Plan {
  return {
    ...soleChain(power, power.modulus),
    trials,
    write(context) {
      const view = powerView(power, "x", context);
      context.module.add(template, {
        ...more,
        name: context.name,
        key: context.key,
        power: view,
        e: shown(power.exponent, context),
      });
      return view;
    },
  };
}

export function soleChain(problem: Problem, modulus?: bigint): Pick<Plan, "exports" | "problems" | "main" | "bare"> {
  const { exponent } = problem;
  return {
    exports: [""],
    problems: [problem],
    main: problem,
    bare: (context) => ({ isCurve: false, exponent, modulus, program: programFor(problem, context) }),
  };
}

export function shown(value: bigint, { secret }: Context): string {
  return secret ? "a secret" : describeNumber(value);
}

/** Zero, a negative value, and one far above the modulus. */
export function trialBases(modulus: bigint, random: Random): bigint[] {
  return [0n, -1n, random.bigintBelow(modulus << 64n)];
}
