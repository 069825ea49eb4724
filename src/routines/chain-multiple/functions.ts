// The functions of a fixed multiple of a point.

import { type ValueView, valueView } from "../../emit/chain-code.js";
import { numberInComment } from "../../emit/comments.js";
import { type CurveView, curveView } from "../../emit/curve-unit.js";
import type { Context, Summary } from "../../emit/module.js";
import { POINTS } from "../../emit/statements.js";
import type { Plan } from "../../plan/definition.js";
import { compileMultiple } from "../../program/compile.js";
import { problemsIn } from "../../program/multiple.js";
import type { Membership } from "../subgroup/membership.js";
import type { CurveMultiple } from "./method.js";
import { type WrittenChain, writeMultiple } from "./point-chain.js";
import { multipleTrials } from "./trials.js";

interface MultipleView extends CurveView {
  readonly key: string | undefined;
  readonly purpose: string;
  readonly note: string | undefined;
  readonly k: string;
  readonly isCheck: boolean;
  readonly isSecret: boolean;
  readonly assumesSubgroup: boolean;
}

/** `purpose` starts the function's comment. A check of whole points is left to `membership`. */
export function multiplePlan(target: CurveMultiple, purpose: string, membership?: Membership): Plan {
  const { curve, backend, scalar, multiple, main } = target;
  return {
    exports: backend === "generic" || curve.form === "montgomery" ? [""] : ["", "Affine"],
    problems: membership?.problems ?? problemsIn(multiple),
    main,
    write: (context) => writeFunctions(target, purpose, membership, context),
    trials: (name, random) => multipleTrials(target, name, random),
    bare: ({ chainFor }) => ({
      isCurve: true,
      exponent: scalar,
      modulus: curve.p,
      program: compileMultiple(target, chainFor),
    }),
  };
}

function writeFunctions(
  target: CurveMultiple,
  purpose: string,
  membership: Membership | undefined,
  context: Context,
): Summary {
  const { curve, backend, scalar, multiple, note, isCheck = false, assumesSubgroup = false } = target;
  const { module } = context;
  const view = {
    ...curveView(curve, context),
    purpose,
    note,
    key: context.key,
    isSecret: context.secret,
    k: numberInComment(scalar, context),
    isCheck,
    assumesSubgroup,
  };
  if (backend === "generic") {
    const chain = valueView(compileMultiple(target, context.chainFor), POINTS, "point");
    module.add<MultipleView & { chain: ValueView; a: bigint; b: bigint }>("routines/chain-multiple/generic", {
      ...view,
      chain,
      a: curve.a[0],
      b: curve.b[0],
    });
    return { backend, cost: chain.cost };
  }
  if (membership) {
    const written = membership.write(context);
    module.add<MultipleView & ReturnType<Membership["write"]>>("routines/chain-multiple/check", {
      ...view,
      ...written,
      note: membership.note,
    });
    return { backend, cost: written.cost };
  }
  if (multiple.op === "ladder" && multiple.scalar === 0n) {
    module.add<MultipleView>("routines/chain-multiple/zero-ladder", view);
    return { backend, cost: "no steps" };
  }
  const written = writeMultiple(target, context);
  module.add<MultipleView & WrittenChain>(
    multiple.op === "ladder" ? "routines/chain-multiple/ladder" : "routines/chain-multiple/multiple",
    { ...view, ...written },
  );
  return { backend, cost: written.cost };
}
