// The test of whether a point is in the prime-order subgroup, for the jobs that need one.

import { addChain, programFor } from "../../emit/chain-code.js";
import { curveUnit } from "../../emit/curve-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import type { FieldBackend } from "../../emit/register-unit.js";
import { describeCost, POWERS } from "../../emit/statements.js";
import { certainOrder } from "../../input/curve-source.js";
import { powerOn } from "../../plan/backend.js";
import type { ChainOptions } from "../../plan/options.js";
import { problemsIn } from "../../program/multiple.js";
import type { Problem } from "../../search/method.js";
import type { CurveMultiple } from "../chain-multiple/method.js";
import { writeMultiple } from "../chain-multiple/point-chain.js";
import { rootExponent, writeRoot } from "../square-root/tonelli-shanks.js";
import { residueTestFor } from "./residue-test.js";

export interface Membership {
  readonly problems: readonly Problem[];
  /** The method, for the reader of the generated file. */
  readonly note: string | undefined;
  /** `test` is a helper from a point's register to 1 or 0. */
  write(context: Context): { unit: FormulaUnit; test: string; cost: string };
}

/** `target` is [n]P. `--chain` and `--signed` describe that multiple, so either one turns the residue test off. */
export function planMembership(
  target: CurveMultiple,
  options: ChainOptions & { readonly signed?: boolean },
): Membership {
  const { curve } = target;
  const backend = target.backend as FieldBackend;
  const order = certainOrder(curve);
  const test = order && options.chain === undefined && options.signed === undefined && residueTestFor(curve, order);
  if (!test) {
    return {
      problems: problemsIn(target.multiple),
      note: target.note,
      write(context) {
        const { unit, chain, cost } = writeMultiple(target, context);
        return {
          unit,
          cost,
          test: context.module.addHelper(`${context.name}Test`, "routines/subgroup/by-multiple", { unit, chain }),
        };
      },
    };
  }

  const { exponent, ...formulas } = test;
  const [power, rootPower] = [exponent, rootExponent(curve.p)].map((value) =>
    powerOn(backend, value, curve.p, options),
  );
  return {
    problems: test.radicand ? [power, rootPower] : [power],
    note: `It tests that a Tate pairing with a point of small order is 1${test.radicand ? ", after halving along an isogeny" : ""} (Koshelev, ePrint 2022/037).`,
    write(context) {
      const { module, name } = context;
      const unit = curveUnit(context, curve, backend).define(formulas);
      const { field } = unit;
      const program = programFor(power, context);
      const root = test.radicand && writeRoot(rootPower, field, context).root;
      const purpose = `x^((p - 1) / ${(curve.p - 1n) / exponent})`;
      const chain = addChain(context, { name: `${name}Chain`, purpose, program, vocabulary: POWERS, provider: field });
      const cost = `${root ? "a square root, and " : ""}${describeCost(program, POWERS)}`;
      return {
        unit,
        cost,
        test: module.addHelper(`${name}Test`, "routines/subgroup/by-residue", { unit, field, chain, root }),
      };
    },
  };
}
