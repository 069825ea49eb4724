// `pow` with no exponent: of any x, or of a base that is compiled in.

import { givenScalars } from "../../check/numbers.js";
import { badScalarsOrBytes, refusing } from "../../check/refusals.js";
import { FieldUnit } from "../../emit/field-unit.js";
import { modPow } from "../../math/modular.js";
import type { Plan } from "../../plan/definition.js";
import { exponentNote, SHORT_EXPONENTS } from "../../routines/windows/sizes.js";
import { type WindowedPower, writeWindowedPower } from "../../routines/windows/unsigned-windows.js";

export function windowedPowerPlan(power: WindowedPower): Plan {
  const { modulus, backend, bits, base } = power;
  const isFixed = base !== undefined;
  return {
    exports: [""],
    problems: [],
    write(context) {
      const { module, name } = context;
      const field = FieldUnit.for(context, power);
      const { helper, cost } = writeWindowedPower(power, field, context);
      const timing = exponentNote(power.variableTime);
      module.add("jobs/pow/run-time", {
        ...power,
        name,
        field,
        helper,
        isFixed,
        isSecret: !power.variableTime || context.secret,
        cost,
        timing,
      });
      return { backend, cost, hint: power.variableTime ? undefined : SHORT_EXPONENTS };
    },
    trials(name, random) {
      const x = base ?? -random.bigintBelow(modulus << 8n);
      const inputs = (e: unknown): unknown[] => (isFixed ? [e] : [x, e]);
      return [
        ...givenScalars(bits, random).map(([e, given]) => ({
          name,
          inputs: inputs(given),
          expected: modPow(x, e, modulus),
        })),
        ...refusing(name, inputs(0n), isFixed ? 0 : 1, badScalarsOrBytes(bits)),
      ];
    },
  };
}
