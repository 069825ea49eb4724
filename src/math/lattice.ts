// Short vectors in small lattices, for splitting a scalar along an endomorphism.
import { abs } from "./bits.js";
import { centredMod } from "./modular.js";

export type Vector = readonly bigint[];

export function roundedQuotient(value: bigint, divisor: bigint): bigint {
  return (value - centredMod(value, abs(divisor))) / divisor;
}

export function subtractMultiple(a: Vector, factor: bigint, b: Vector): Vector {
  return a.map((entry, i) => entry - factor * b[i]);
}

export function determinant(rows: readonly Vector[]): bigint {
  return rows.length === 0 ? 1n : rows.reduce((total, row, i) => total + row[0] * cofactor(rows, i), 0n);
}

/** Of the first entry of a row. */
export function cofactor(rows: readonly Vector[], row: number): bigint {
  const minor = determinant(rows.toSpliced(row, 1).map((entries) => entries.slice(1)));
  return row % 2 === 0 ? minor : -minor;
}

/** Lenstra, Lenstra and Lovász (1982), in exact integers. */
export function reduceBasis(rows: readonly Vector[]): Vector[] {
  const basis = [...rows];
  // The determinant of the dot products of two lists of vectors. Gram and Schmidt's numbers are ratios of these.
  const gram = (left: readonly Vector[], right: readonly Vector[] = left): bigint =>
    determinant(left.map((a) => right.map((b) => a.reduce((total, entry, i) => total + entry * b[i], 0n))));
  for (let k = 1; k < basis.length; ) {
    for (let j = k - 1; j >= 0; j--) {
      const before = basis.slice(0, j);
      const through = basis.slice(0, j + 1);
      basis[k] = subtractMultiple(
        basis[k],
        roundedQuotient(gram([...before, basis[k]], through), gram(through)),
        basis[j],
      );
    }
    const isShorterSwapped = 100n * gram([...basis.slice(0, k - 1), basis[k]]) < 99n * gram(basis.slice(0, k));
    if (isShorterSwapped) [basis[k - 1], basis[k]] = [basis[k], basis[k - 1]];
    k = isShorterSwapped ? Math.max(1, k - 1) : k + 1;
  }
  return basis;
}
