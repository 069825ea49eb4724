// Splits a scalar that is known only at run time.

import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import type { Template } from "../../emit/templates.js";
import { endomorphismFormula } from "../../formula/weierstrass.js";
import { certainOrder } from "../../input/curve-source.js";
import { abs } from "../../math/bits.js";
import { joinSigned, literal } from "../../math/notation.js";
import type { Multiplication } from "../windows/multiplication.js";
import { type Splitting, splittingFor } from "./lattice-split.js";

/** How a scalar is taken apart. Without an endomorphism it stays one part. */
export interface Parts {
  readonly parts: number;
  readonly partBits: number;
  /** A helper from the scalar to its parts, and the formula that takes each part's point to the next one's. */
  readonly split: { readonly helper: string; readonly map: string } | undefined;
}

interface SplitView {
  readonly statements: readonly string[];
  readonly parts: readonly string[];
  readonly bits: number;
  readonly authors: string;
}

const SPLIT: Template<SplitView> = { path: "routines/splitting/split" };

export function writeParts(task: Multiplication, unit: FormulaUnit, context: Context): Parts {
  const splitting = task.assumeSubgroup || certainOrder(task.curve)?.h === 1n ? splittingFor(task.curve) : undefined;
  if (!splitting || 2 * task.bits <= 3 * splitting.bits) return { parts: 1, partBits: task.bits, split: undefined };
  const map = unit.defineVersion("endomorphism", endomorphismFormula(splitting.endomorphism));
  const helper = writeSplit(splitting, unit, context);
  return { parts: splitting.basis.length, partBits: splitting.bits, split: { helper, map } };
}

export function describeParts({ parts, partBits }: Parts): string {
  return parts === 1 ? `${partBits} bits` : `${parts} parts of ${partBits} bits`;
}

function writeSplit(
  { basis, numerators, denominator, bits, authors }: Splitting,
  unit: FormulaUnit,
  { module }: Context,
): string {
  const n = module.constant(denominator, "ORDER");
  // Division rounds towards zero, so each vector is turned to make its numerator positive.
  const statements = numerators.map((value, i) => `const c${i} = (k * ${literal(abs(value))} + (${n} >> 1n)) / ${n};`);
  const parts = basis.map((_, place) => {
    const terms = basis.flatMap((vector, i) => {
      const entry = numerators[i] < 0n ? vector[place] : -vector[place];
      return entry === 0n
        ? []
        : `${entry < 0n ? "-" : "+"} c${i}${abs(entry) === 1n ? "" : ` * ${literal(abs(entry))}`}`;
    });
    return `${joinSigned(place === 0 ? ["+ k", ...terms] : terms)},`;
  });
  return unit.share("splitScalar", SPLIT, { statements, parts, bits, authors });
}
