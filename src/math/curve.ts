import { type FieldElement, FiniteField } from "./finite-field.js";

export type { FieldElement };

/**
 * - weierstrass: y^2 = x^3 + a x + b
 * - edwards: a x^2 + y^2 = 1 + b x^2 y^2, where b is usually called d
 * - montgomery: b y^2 = x^3 + a x^2 + x
 */
export interface Curve {
  readonly name: string;
  readonly form: "weierstrass" | "edwards" | "montgomery";
  /** The characteristic, for a curve over Fp2 too. */
  readonly p: bigint;
  readonly a: FieldElement;
  readonly b: FieldElement;
  /** The curve has h * n points, and n is prime. */
  readonly order?: { readonly n: bigint; readonly h: bigint };
  readonly generator?: { readonly x: FieldElement; readonly y: FieldElement };
}

/** Fp, or Fp[i] / (i^2 + 1). */
export function fieldOf(curve: Curve): FiniteField {
  return new FiniteField(curve.p, curve.a.length);
}

/** The map (x, y) -> (xFactor * x, yFactor * y), after conjugating both over Fp2. */
export interface Endomorphism {
  readonly xFactor: FieldElement;
  readonly yFactor: FieldElement;
  /** It multiplies the points of order n by this. */
  readonly eigenvalue: bigint;
}
