// An inverse or a symbol in Fp2 comes down to the same job on the norm, in Fp.

import type { Outcome } from "../../check/trial.js";
import { addChain, programFor } from "../../emit/chain-code.js";
import { describeCost, POWERS } from "../../emit/statements.js";
import type { FieldElement } from "../../math/curve.js";
import { powerOn } from "../../plan/backend.js";
import type { Plan } from "../../plan/definition.js";
import { asksForPower, describeDivsteps } from "../division-steps.js";
import { type Fp2, fp2Trials, fp2View } from "./field.js";

/** `exponent` is the power of the norm that does the job, where an option asks for a chain. */
export function fp2NormPlan(
  fp2: Fp2,
  template: string,
  exponent: bigint,
  outcomeOf: (x: FieldElement) => Outcome,
): Plan {
  const { base, backend, options } = fp2;
  const power = asksForPower(options) && powerOn(backend, exponent, base.p, options);
  return {
    exports: [""],
    problems: power ? [power] : [],
    write(context) {
      const view = fp2View(fp2, context);
      const steps = describeDivsteps(base.p, options.variableTime);
      if (options.variableTime) view.field.allowVariableTime();
      const program = power && programFor(power, context);
      const chain = { name: `${context.name}Chain`, purpose: "The norm's power", vocabulary: POWERS };
      const helper = program ? addChain(context, { ...chain, program, provider: view.field }) : undefined;
      const cost = program ? describeCost(program, POWERS) : steps.cost;
      context.module.add(template, { ...view, ...steps, helper, cost });
      return { backend, cost };
    },
    trials: fp2Trials(base, outcomeOf),
  };
}
