// What inversion and the Legendre symbol share: division steps, unless an option asks for a chain.
import { FieldUnit } from "../emit/field-unit.js";
import { InputError } from "../errors.js";
import { stepsFor } from "../kernel/divsteps/divsteps.js";
import { chooseBackend } from "../plan/backend.js";
import type { OptionsOf, Plan } from "../plan/definition.js";
import type { ChainOptions, VARIABLE_TIME } from "../plan/options.js";
import { searchOptionsOf } from "../search/options.js";

type Options = ChainOptions & OptionsOf<typeof VARIABLE_TIME>;

interface DivstepView {
  readonly cost: string;
  readonly timing: string;
  readonly variableTime: 0 | 1;
}

export function asksForPower(job: Options): boolean {
  const [option] = Object.keys({
    ...searchOptionsOf(job),
    ...(job.chain && { chain: true }),
    ...(job.template && { template: true }),
  });
  if (option && job.variableTime)
    throw new InputError(
      `\`${option}\` asks for a power, which has no variable-time form; drop it or \`variableTime\``,
    );
  return option !== undefined;
}

export function describeDivsteps(p: bigint, isPublic?: boolean): DivstepView {
  return {
    cost: `${isPublic ? "at most " : ""}${stepsFor(p)} division steps`,
    timing: isPublic ? "Its time depends on x, which must be public." : "No step branches on x.",
    variableTime: isPublic ? 1 : 0,
  };
}

export function divstepPlan(p: bigint, job: Options, template: string, trials: Plan["trials"]): Plan {
  const backend = chooseBackend(p, job);
  const steps = describeDivsteps(p, job.variableTime);
  return {
    exports: [""],
    problems: [],
    trials,
    write(context) {
      const field = FieldUnit.for(context, { modulus: p, backend });
      if (job.variableTime) field.allowVariableTime();
      context.module.add(template, { name: context.name, p, field, ...steps });
      return { backend, cost: steps.cost };
    },
  };
}
