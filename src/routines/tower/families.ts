import { InputError } from "../../errors.js";
import { findNamedCurve } from "../../input/constants.js";
import { quote } from "../../input/quoting.js";
import type { Curve, FieldElement } from "../../math/curve.js";
import { BLS12_381_SEED, BN254_SEED } from "../subgroup/pairing-shortcuts.js";

/** Its tower is Fp2 = Fp[i] / (i^2 + 1), Fp6 = Fp2[v] / (v^3 - xi) and Fp12 = Fp6[w] / (w^2 - v). */
export interface Family {
  readonly name: string;
  readonly g1: Curve;
  readonly g2: Curve;
  readonly xi: FieldElement;
  /** BN254, whose twist divides b by xi. Otherwise BLS12-381, whose twist multiplies it and whose seed is negative. */
  readonly isBn: boolean;
  /** The sizes of the seed, and of the multiple that Miller's loop runs to. */
  readonly seed: bigint;
  readonly loop: bigint;
  /** The final exponent is this times (p^12 - 1) / r, as in noble-curves. */
  readonly factor: bigint;
}

const Z: bigint = BLS12_381_SEED;
const X: bigint = BN254_SEED;

const FAMILIES: readonly Omit<Family, "g1" | "g2">[] = [
  { name: "bls12-381", xi: [1n, 1n], isBn: false, seed: Z, loop: Z, factor: 3n },
  { name: "bn254", xi: [9n, 1n], isBn: true, seed: X, loop: 6n * X + 2n, factor: 2n * X * (6n * X * X + 3n * X + 1n) },
];

export function readFamily(source: string): Family {
  const family = FAMILIES.find(({ name }) => findNamedCurve(source)?.name.startsWith(name));
  if (!family) throw new InputError(`curve: there is no pairing for ${quote(source)}; choose bls12-381 or bn254`);
  const [g1, g2] = ["g1", "g2"].map((group) => findNamedCurve(`${family.name}-${group}`) as Curve);
  return { ...family, g1, g2 };
}
