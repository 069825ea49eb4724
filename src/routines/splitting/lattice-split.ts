// Writes a scalar as short parts k0 + k1 lambda + ..., where an endomorphism multiplies by lambda: two parts by Gallant,
// Lambert and Vanstone (2001), and on a pairing's second group four, by Galbraith, Lin and Scott (2009).
import { abs, bitLength, range } from "../../math/bits.js";
import { cubeRootMap, cubeRootOfUnity, hasCubeRootMap } from "../../math/cube-root-map.js";
import type { Curve, Endomorphism } from "../../math/curve.js";
import {
  cofactor,
  determinant,
  reduceBasis,
  roundedQuotient,
  subtractMultiple,
  type Vector,
} from "../../math/lattice.js";
import { modPow } from "../../math/modular.js";
import { PAIRING_CURVES } from "../subgroup/pairing-shortcuts.js";

export interface Splitting {
  readonly endomorphism: Endomorphism;
  /** Short vectors of parts that come to 0 modulo n. */
  readonly basis: readonly Vector[];
  /** (k, 0, ...) is the sum of the basis vectors, each times k * numerator / denominator. */
  readonly numerators: Vector;
  readonly denominator: bigint;
  /** Every part is below 2^bits in size. */
  readonly bits: number;
  readonly authors: string;
}

/** It is right for the points of order n. */
export function splittingFor(curve: Curve): Splitting | undefined {
  if (!curve.order || curve.order.h % curve.order.n === 0n) return undefined;
  const { n, h } = curve.order;
  const psi = curve.a.length === 2 ? PAIRING_CURVES[curve.name]?.endomorphism(curve, h) : undefined;
  const endomorphism = psi ?? (hasCubeRootMap(curve) ? cubeRootMap(curve, h, cubeRootOfUnity(n)) : undefined);
  if (!endomorphism) return undefined;
  const places = range(0, psi ? 3 : 1);
  const basis = reduceBasis(
    places.map((row) =>
      places.map((place) =>
        place > 0 ? BigInt(place === row) : row === 0 ? n : -modPow(endomorphism.eigenvalue, BigInt(row), n),
      ),
    ),
  );
  const sign = determinant(basis) < 0n ? -1n : 1n;
  // Rounding leaves at most half of each basis vector.
  const bounds = places.map((place) => basis.reduce((total, vector) => total + abs(vector[place]), 1n) / 2n);
  return {
    endomorphism,
    basis,
    numerators: places.map((row) => sign * cofactor(basis, row)),
    denominator: sign * determinant(basis),
    bits: Math.max(...bounds.map(bitLength)),
    authors: psi ? "Galbraith, Lin and Scott" : "Gallant, Lambert and Vanstone",
  };
}

/** Babai's rounding. */
export function splitScalar(scalar: bigint, { basis, numerators, denominator }: Splitting): Vector {
  return basis.reduce(
    (rest, vector, i) => subtractMultiple(rest, roundedQuotient(scalar * numerators[i], denominator), vector),
    basis.map((_, place) => (place === 0 ? scalar : 0n)),
  );
}
