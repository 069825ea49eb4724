import { plain } from "../../check/points.js";
import { addChain, programFor } from "../../emit/chain-code.js";
import { numberInComment } from "../../emit/comments.js";
import { describeCost, POWERS } from "../../emit/statements.js";
import { formulaCost, relativeCost } from "../../formula/formula.js";
import { SQUARE_COSTS } from "../../plan/backend.js";
import type { Plan } from "../../plan/definition.js";
import { type Fp2, type Fp2View, fp2Trials, fp2View, fp2Workload } from "../../routines/fp2/field.js";

export function fp2PowerPlan(fp2: Fp2, exponent: bigint): Plan {
  const { base, backend, options } = fp2;
  const [sqr, mul] = fp2Workload(base).map(({ formula }) => formulaCost(formula, SQUARE_COSTS[backend]));
  const main = { exponent, signed: false, squareCost: options.squareCost ?? relativeCost(sqr, mul) };
  return {
    exports: [""],
    problems: [main],
    main,
    write(context) {
      const view = fp2View(fp2, context);
      const program = programFor(main, context);
      const chain = { name: `${context.name}Chain`, purpose: "x^e", program, vocabulary: POWERS, provider: view.unit };
      const helper = exponent === 0n ? undefined : addChain(context, chain);
      const cost = describeCost(program, POWERS);
      context.module.add<Fp2View & { e: string; isSecret: boolean }>("jobs/pow/in-fp2", {
        ...view,
        helper,
        cost,
        isSecret: context.secret,
        e: numberInComment(exponent, context),
      });
      return { backend, cost };
    },
    trials: fp2Trials(base, (x) => ({ expected: plain(base.pow(x, exponent)) })),
  };
}
