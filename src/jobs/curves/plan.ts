// The functions of a fixed multiple of a point.
import { type CurveView, curveView } from "../../emit/curve-unit.js";
import type { Context, Summary } from "../../emit/module.js";
import { type ValueView, valueView } from "../../emit/power.js";
import { POINTS } from "../../emit/statements.js";
import type { Template } from "../../emit/templates.js";
import { compileMultiple } from "../../program/compile.js";
import { problemsIn } from "../../program/multiple.js";
import type { Plan } from "../definition.js";
import { shown } from "../power.js";
import { type WrittenChain, writeMultiple } from "./chain.js";
import type { Membership } from "./membership.js";
import type { CurveMultiple } from "./planner.js";
import { multipleTrials } from "./trials.js";

interface MultipleView extends CurveView {
  readonly name: string;
  readonly key: string | undefined;
  readonly purpose: string;
  readonly note: string | undefined;
  readonly k: string;
  readonly isCheck: boolean;
  readonly assumesSubgroup: boolean;
}

const MUL: Template<MultipleView & WrittenChain> = { path: "jobs/curve-mul" };
const CHECK: Template<MultipleView & ReturnType<Membership["write"]>> = { path: "jobs/curve-check" };
const LADDER: Template<MultipleView & WrittenChain> = { path: "jobs/ladder" };
const GENERIC: Template<MultipleView & { chain: ValueView; a: bigint; b: bigint }> = { path: "jobs/curve-generic" };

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
  const { module, name } = context;
  const view = {
    ...curveView(curve, module),
    name,
    purpose,
    note,
    key: context.key,
    k: shown(scalar, context),
    isCheck,
    assumesSubgroup,
  };
  if (backend === "generic") {
    const chain = valueView(compileMultiple(target, context.chainFor), POINTS, "point");
    module.add(GENERIC, { ...view, chain, a: curve.a[0], b: curve.b[0] });
    return { backend, cost: chain.cost };
  }
  if (membership) {
    const written = membership.write(context);
    module.add(CHECK, { ...view, ...written, note: membership.note });
    return { backend, cost: written.cost };
  }
  const written = writeMultiple(target, context);
  module.add(multiple.op === "ladder" ? LADDER : MUL, { ...view, ...written });
  return { backend, cost: written.cost };
}
