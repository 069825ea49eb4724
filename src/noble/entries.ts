// The generated functions that patched copies call. Each is a template on the released routines, with its trials.

import type { Trial } from "../check/trial.js";
import { FieldUnit } from "../emit/field-unit.js";
import type { Context } from "../emit/module.js";
import type { Definition } from "../formula/formula.js";
import { requireOrder } from "../input/curve-source.js";
import type { Point } from "../math/affine.js";
import { type Curve, fieldOf } from "../math/curve.js";
import type { Random } from "../math/random.js";
import { planRoot } from "../routines/square-root/over-any-field.js";
import { writeBaseMultiplication } from "../routines/windows/point-table.js";
import { writeMultiplication } from "../routines/windows/signed-windows.js";
import { writeSlidingMultiple } from "../routines/windows/sliding-windows.js";
import type { Problem } from "../search/method.js";
import { curveParts, multiplicationOn } from "./curve-parts.js";
import { inverseTrials, multipleTrials, ratioTrials, rootTrials, sumTrials } from "./trials.js";

export interface Entry {
  /** What follows "fast" in its name. */
  readonly suffix: string;
  /** What its results are counted under at run time. */
  readonly label: string;
  /** In templates/noble/. Its view has `curves`: the parts of each curve, with what `plan` adds. */
  readonly template: string;
  readonly view?: object;
  plan(curve: Curve): { readonly problems?: readonly Problem[]; write(context: Context): object };
  trials(curve: Curve, name: string, random: Random): Trial[];
}

export const PREFIX: string = "fast";

/** It is no place's own: it tells the others of each class of points. */
export const REGISTER = { suffix: "Register" } as const;

export function exportOf({ suffix }: Pick<Entry, "suffix">): string {
  return PREFIX + suffix;
}

function multiple(suffix: string, label: string, isSecret: boolean): Entry {
  return {
    suffix,
    label,
    template: "multiple",
    view: { isSecret },
    plan: (curve) => ({
      write: (context) => ({
        ofBase: writeBaseMultiplication(multiplicationOn(curve, !isSecret), curve.generator as Point, context).helper,
        ofPoint: writeMultiplication(multiplicationOn(curve, !isSecret), context).helper,
        givesZero: isSecret && curve.form === "weierstrass" && requireOrder(curve).h > 1n,
      }),
    }),
    trials: (curve, name, random) => multipleTrials(curve, name, isSecret ? 1n : 2n, random),
  };
}

export const PUBLIC_MULTIPLE: Entry = multiple("MultiplyUnsafe", "multiplyUnsafe", false);
export const SECRET_MULTIPLE: Entry = multiple("Multiply", "multiply", true);

export const SUM_OF_TWO: Entry = {
  suffix: "MulAddUnsafe",
  label: "mulAddUnsafe",
  template: "sum-of-two",
  plan: (curve) => ({
    write: (context) => ({
      plusBase: writeSlidingMultiple(multiplicationOn(curve, true), context, curve.generator).helper,
      ofPoint: writeMultiplication(multiplicationOn(curve, true), context).helper,
    }),
  }),
  trials: sumTrials,
};

const IS_ROOT: Definition = {
  note: "Whether v x^2 = u.",
  inputs: { root: "x", top: "u", bottom: "v" },
  returns: "zero(v*x^2 - u)",
};

function planRootOn(curve: Curve): ReturnType<Entry["plan"]> {
  const { problems, write } = planRoot(fieldOf(curve), curve.form === "edwards", "wasm", {});
  return {
    problems,
    write: (context) => write(curveParts(curve, context).unit.define({ isRootOfRatio: IS_ROOT }), context),
  };
}

export const ROOT: Entry = { suffix: "Sqrt", label: "sqrt", template: "root", plan: planRootOn, trials: rootTrials };

export const ROOT_OF_RATIO: Entry = {
  suffix: "SqrtRatio",
  label: "sqrt",
  template: "root-of-ratio",
  plan: planRootOn,
  trials: ratioTrials,
};

export const INVERSE: Entry = {
  suffix: "Inverse",
  label: "invert",
  template: "inverse",
  plan: (curve) => ({
    write(context) {
      const { p, n, field } = curveParts(curve, context);
      const scalars = FieldUnit.for(context, { modulus: n, backend: "wasm" });
      // Two curves may have a modulus in common.
      const isNew = ({ modulus }: { modulus: bigint }): boolean =>
        context.module.once(`inverse ${modulus}`, () => curve.name) === curve.name;
      const moduli = [
        { modulus: p, field },
        { modulus: n, field: scalars },
      ];
      return { moduli: moduli.filter(isNew) };
    },
  }),
  trials: inverseTrials,
};
