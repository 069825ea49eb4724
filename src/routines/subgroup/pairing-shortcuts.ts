// Subgroup checks and cofactor maps for pairing curves. Each gives the plain method's result for every point on the curve.

import { cubeRootMap } from "../../math/cube-root-map.js";
import type { Curve, Endomorphism, FieldElement } from "../../math/curve.js";
import { FiniteField } from "../../math/finite-field.js";
import { add, double, type Multiple, map, POINT, sub, times } from "../../program/multiple.js";
import type { Problem } from "../../search/method.js";

export interface Shortcut {
  /** The one factor that needs a chain. */
  readonly seed: bigint;
  /** The method and its source, for the reader of the generated file. */
  readonly note: string;
  multiple(seed: Problem): Multiple;
}

export interface PairingCurve {
  /** What noble and RFC 9380 clear the cofactor with: a multiple of h, or of the exponent of its part of the group. */
  effectiveCofactor(h: bigint): bigint;
  endomorphism(curve: Curve, h: bigint): Endomorphism;
  /** Gives the identity just for the points of the subgroup. */
  readonly check: Shortcut;
  readonly clear?: Shortcut;
}

/** BLS12-381's parameter x is minus this. */
export const BLS12_381_SEED: bigint = 0xd201000000010000n;
/** BN254's parameter. Its trace is 6 X^2 + 1. */
export const BN254_SEED: bigint = 0x44e992b44a6909f1n;
const Z: bigint = BLS12_381_SEED;
const X: bigint = BN254_SEED;

/** Untwists, applies Frobenius and twists back, for a twist by a sixth root of `twist`. */
export function psi({ p }: Curve, twist: FieldElement): Endomorphism {
  const field = new FiniteField(p, 2);
  return { xFactor: field.pow(twist, (p - 1n) / 3n), yFactor: field.pow(twist, (p - 1n) / 2n), eigenvalue: p };
}

/** G1 of a BLS12 curve whose parameter is z or -z. As phi^2 + phi + 1 = 0, a point that passes has order z^4 - z^2 + 1 = n. */
function bls12FirstGroup(z: bigint): Omit<PairingCurve, "effectiveCofactor"> {
  return {
    endomorphism: (curve, h) => cubeRootMap(curve, h, -(z * z)),
    check: {
      seed: z,
      note: "It tests phi(P) = [-x^2]P (Scott, ePrint 2021/1130).",
      multiple: (seed) => add(times(seed, times(seed, POINT)), map(POINT)),
    },
  };
}

export const PAIRING_CURVES: Readonly<Record<string, PairingCurve | undefined>> = {
  "bls12-381-g1": { ...bls12FirstGroup(Z), effectiveCofactor: () => Z + 1n },
  "bls12-377-g1": { ...bls12FirstGroup(0x8508c00000000001n), effectiveCofactor: (h) => h },
  "bls12-381-g2": {
    effectiveCofactor: (h) => 3n * (Z * Z - 1n) * h,
    endomorphism: (curve) => psi(curve, new FiniteField(curve.p, 2).div([1n], [1n, 1n])),
    check: {
      seed: Z,
      note: "It tests psi(P) = [x]P (Scott, ePrint 2021/1130).",
      multiple: (z) => add(times(z, POINT), map(POINT)),
    },
    clear: {
      seed: Z,
      note: "It computes [x^2 - x - 1]P + [x - 1]psi(P) + psi^2([2]P) (Budroni and Pintore; RFC 9380, appendix G.3).",
      multiple(z: Problem): Multiple {
        const inner = sub(map(POINT), times(z, POINT));
        return sub(map(map(double(POINT))), add(add(times(z, inner), inner), POINT));
      },
    },
  },
  "bn254-g2": {
    effectiveCofactor: (h) => h,
    endomorphism: (curve) => psi(curve, [9n, 1n]),
    check: {
      seed: X,
      note: "It tests [x + 1]P + psi([x]P) + psi^2([x]P) = psi^3([2x]P) (Dai, Lin, Zhao and Zhou, ePrint 2022/348).",
      multiple(x: Problem): Multiple {
        const product = times(x, POINT);
        const once = map(product);
        const twice = map(once);
        return sub(add(add(add(product, POINT), once), twice), double(map(twice)));
      },
    },
    clear: {
      seed: 6n * X * X + 1n,
      note: "With t the trace, h = p + t - 1 and psi^2 - t psi + p = 0, so [h]P = [t](psi(P) + P) - psi^2(P) - P.",
      multiple(trace: Problem): Multiple {
        const once = map(POINT);
        return sub(sub(times(trace, add(once, POINT)), map(once)), POINT);
      },
    },
  },
};

/** What clears the cofactor h of the curve with this name. */
export function effectiveCofactorOf(name: string, h: bigint): bigint {
  return PAIRING_CURVES[name]?.effectiveCofactor(h) ?? h;
}
