// Splits a scalar that is known only at run time.

import type { FormulaUnit } from "../../emit/formula-unit.js";
import { endomorphismFormula } from "../../formula/weierstrass.js";
import { certainOrder } from "../../input/curve-source.js";
import { abs, bitLength } from "../../math/bits.js";
import { roundedQuotient, type Vector } from "../../math/lattice.js";
import { mod } from "../../math/modular.js";
import type { Multiplication } from "../windows/multiplication.js";
import { type Splitting, splittingFor } from "./lattice-split.js";

/** How a scalar is taken apart. Without an endomorphism it stays one part. */
export interface Parts {
  readonly parts: number;
  readonly partBits: number;
  /** A helper from the scalar to its parts, and the formula that takes each part's entry to the next one's. */
  readonly split: { readonly helper: string; readonly map: string } | undefined;
}

interface SplitView {
  readonly n: bigint;
  readonly lambda: bigint;
  readonly lattice: readonly Vector[];
  readonly reciprocals: Vector;
  /** In bytes: the precision of the reciprocals, and the length of a part. */
  readonly shift: number;
  readonly length: number;
  readonly partBits: number;
  readonly authors: string;
}

/** A quotient errs by under 2^-9 from its reciprocal, and under 2^-13 from the columns that it leaves out. */
const QUOTIENT_ERROR_BITS: bigint = 8n;

/** The widest window that reads past the top of a part, where it must still find the sign. */
const SPARE_SIGN_BITS: number = 17;

export function writeParts(task: Multiplication, unit: FormulaUnit): Parts {
  const splitting = task.assumeSubgroup || certainOrder(task.curve)?.h === 1n ? splittingFor(task.curve) : undefined;
  if (!splitting || 2 * task.bits <= 3 * splitting.bits) return { parts: 1, partBits: task.bits, split: undefined };
  const map = unit.defineVersion("affineEndomorphism", endomorphismFormula(splitting.endomorphism, true));
  const view = splitView(splitting, task.bits);
  return {
    parts: view.lattice.length,
    partBits: view.partBits,
    split: { helper: unit.share<SplitView>("splitScalar", "routines/splitting/split", view), map },
  };
}

export function describeParts({ parts, partBits }: Parts): string {
  return parts === 1 ? `${partBits} bits` : `${parts} parts of ${partBits} bits`;
}

function splitView(
  { endomorphism, basis, numerators, denominator: n, authors }: Splitting,
  scalarBits: number,
): SplitView {
  const shift = Math.max(4, Math.ceil(scalarBits / 8) + 1);
  // Bytes have no sign, so each vector is turned to make its reciprocal positive.
  const lattice = basis.map((vector, i) => vector.map((entry) => (numerators[i] < 0n ? -entry : entry)));
  const reciprocals = numerators.map((value) => roundedQuotient(abs(value) << BigInt(8 * shift), n));
  const sizes = basis.map((_, place) => basis.reduce((total, vector) => total + abs(vector[place]), 0n));
  const partBits = Math.max(...sizes.map((size) => bitLength(size / 2n + (size >> QUOTIENT_ERROR_BITS) + 2n)));
  const length = Math.ceil((partBits + SPARE_SIGN_BITS) / 8);
  return { n, lambda: mod(endomorphism.eigenvalue, n), lattice, reciprocals, shift, length, partBits, authors };
}
