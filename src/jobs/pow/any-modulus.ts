// `pow` with a modulus that comes at run time, on kernels that take it as data.

import { givenScalars } from "../../check/numbers.js";
import { badScalarsOrBytes, refusing } from "../../check/refusals.js";
import type { Trial } from "../../check/trial.js";
import { type AnyModulusArithmetic, AnyModulusUnit } from "../../emit/any-modulus-unit.js";
import type { ChainView } from "../../emit/chain-code.js";
import { numberInComment } from "../../emit/comments.js";
import { bitLength, powerOfTwo } from "../../math/bits.js";
import { modPow } from "../../math/modular.js";
import type { OptionsOf, Plan } from "../../plan/definition.js";
import type { ChainOptions } from "../../plan/options.js";
import type { WINDOW_OPTIONS } from "../../plan/run-time-options.js";
import { anyModulusProblem, badModuli, trialModuli, writeAnyModulusChain } from "../../routines/any-modulus-power.js";
import { exponentNote, SHORT_EXPONENTS } from "../../routines/windows/sizes.js";
import { writeAnyModulusWindows } from "../../routines/windows/unsigned-windows.js";

interface AnyModulusView {
  readonly field: AnyModulusUnit;
  readonly modulusBits: number;
  readonly helper: string;
}

interface ExponentView {
  readonly field: AnyModulusUnit;
  readonly bits: number;
  readonly variableTime: boolean | undefined;
  readonly isSecret: boolean;
  /** Whether a secret that is no longer than the modulus takes only the steps for that length. */
  readonly followsModulus: boolean;
}

/** The exponents of most trials. One of full size, by plain bigint at 16,384 bits, would take seconds. */
const TRIAL_EXPONENT_BITS: number = 300;

export function planAnyModulusFixed(exponent: bigint, arithmetic: AnyModulusArithmetic, options: ChainOptions): Plan {
  const { modulusBits, backend } = arithmetic;
  const main = anyModulusProblem(exponent, backend, options);
  return {
    exports: ["", "With"],
    problems: [main],
    main,
    write(context) {
      const field = AnyModulusUnit.for(context, arithmetic);
      const written = writeAnyModulusChain(main, field, context);
      context.module.add<AnyModulusView & { e: string; chain: ChainView }>("jobs/pow/any-modulus-fixed", {
        ...written,
        name: context.name,
        field,
        modulusBits,
        e: numberInComment(exponent, context),
      });
      return { backend, cost: written.chain.cost };
    },
    trials(name, random) {
      const results = trialModuli(1, modulusBits, random).map((m) => {
        const x = -random.bigintBelow(m << 8n);
        return { name, inputs: [x, m], expected: modPow(x, exponent, m) };
      });
      return [...results, ...refusing(name, [2n, 1n], 1, badModuli(modulusBits))];
    },
  };
}

export function planAnyModulusRunTime(arithmetic: AnyModulusArithmetic, job: OptionsOf<typeof WINDOW_OPTIONS>): Plan {
  const { modulusBits, backend } = arithmetic;
  const { bits = modulusBits, variableTime } = job;
  return {
    exports: ["", "With"],
    problems: [],
    write(context) {
      const { module, name } = context;
      const field = AnyModulusUnit.for(context, arithmetic);
      const view = {
        field,
        bits,
        variableTime,
        isSecret: !variableTime,
        followsModulus: !variableTime && job.bits === undefined,
      };
      const helper = module.addHelper<ExponentView & { windows: string }>(
        `${name}Power`,
        "jobs/pow/any-modulus-power",
        {
          ...view,
          windows: writeAnyModulusWindows(bits, variableTime, field, context),
        },
      );
      module.add<AnyModulusView & ExponentView & { timing: string }>("jobs/pow/any-modulus-run-time", {
        ...view,
        name,
        modulusBits,
        helper,
        timing: exponentNote(variableTime),
      });
      return { backend, cost: `windows over up to ${bits} bits`, hint: variableTime ? undefined : SHORT_EXPONENTS };
    },
    trials(name, random) {
      const moduli = trialModuli(1, modulusBits, random);
      const trial = (e: bigint, m: bigint, given: unknown = e): Trial => {
        const x = -random.bigintBelow(m << 8n);
        return { name, inputs: [x, given, m], expected: modPow(x, e, m) };
      };
      return [
        ...moduli.map((m) =>
          trial(random.bigintBelow(powerOfTwo(Math.min(bits, bitLength(m), TRIAL_EXPONENT_BITS))), m),
        ),
        ...givenScalars(bits, random).map(([e, given]) => trial(e, moduli[0], given)),
        ...refusing(name, [2n, 1n, 1n], 1, badScalarsOrBytes(bits)),
        ...refusing(name, [2n, 1n, 1n], 2, badModuli(modulusBits)),
      ];
    },
  };
}
