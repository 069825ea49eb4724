// What the jobs that come down to one power share.
import { type Power, type PowerView, powerView, programFor } from "../emit/chain-code.js";
import { numberInComment } from "../emit/comments.js";
import type { Plan } from "../plan/definition.js";
import type { Problem } from "../search/method.js";

interface PowerFunctionView {
  readonly key: string | undefined;
  readonly power: PowerView;
  /** The exponent, for the comment. */
  readonly e: string;
}

/** One function of x, whose template lays out the power and what stands around it. */
export function powerPlan(power: Power, template: string, more: object, trials: Plan["trials"]): Plan {
  return {
    ...soleChain(power, power.modulus),
    trials,
    write(context) {
      const view = powerView(power, "x", context);
      context.module.add<PowerFunctionView>(template, {
        ...more,
        name: context.name,
        key: context.key,
        power: view,
        e: numberInComment(power.exponent, context),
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
