// Square roots and symbols on the registers of Fp or of Fp2, for jobs that run formulas.

import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import type { FieldBackend } from "../../emit/register-unit.js";
import { rootFormulas } from "../../formula/fp2.js";
import type { FiniteField } from "../../math/finite-field.js";
import { powerOn } from "../../plan/backend.js";
import type { ChainOptions } from "../../plan/options.js";
import type { Problem } from "../../search/method.js";
import { inverseRootExponent, rootExponent, writeRoot } from "./tonelli-shanks.js";

export interface Root {
  readonly problems: readonly Problem[];
  /** A helper from the register of x to that of its root. For a non-square the result means nothing. */
  write(unit: FormulaUnit, context: Context): { root: string; cost: string };
}

/** An inverse root is 1 over a root, or 0 for 0. It gives the root of a ratio with no inversion. */
export function planRoot(base: FiniteField, isInverse: boolean, backend: FieldBackend, options: ChainOptions): Root {
  const { p, degree } = base;
  const isInverseInFp = isInverse || degree === 2;
  const power = powerOn(backend, (isInverseInFp ? inverseRootExponent : rootExponent)(p), p, options);
  return {
    problems: [power],
    write(unit, context) {
      const { field } = unit;
      const { root, cost } = writeRoot(power, field, context, { isInverse: isInverseInFp });
      if (degree === 1) return { root, cost };
      const view = { unit: unit.define(rootFormulas(base)), field, inverseRoot: root, isInverse };
      return {
        root: context.module.shareHelper(
          unit,
          isInverse ? "inverseRootInFp2" : "rootInFp2",
          "routines/square-root/in-fp2",
          view,
        ),
        cost: `a symbol, and twice ${cost}`,
      };
    },
  };
}
