// A job with every number worked out. All that it still lacks is chains.
import type { Curve, Endomorphism } from "../math/curve.js";
import type { Problem } from "../search/method.js";

export type FieldBackend = "wasm" | "bigint";

/** A power with a fixed modulus. An exponent of 0 needs no chain. */
export interface Power extends Problem {
  readonly modulus: bigint;
  readonly backend: FieldBackend;
}

/** A multiple of the input point. A node that appears twice is computed once. */
export type Multiple =
  | { readonly op: "point" }
  | { readonly op: "times"; readonly a: Multiple; readonly factor: Problem }
  | { readonly op: "add" | "sub"; readonly a: Multiple; readonly b: Multiple }
  | { readonly op: "negate" | "double" | "map"; readonly a: Multiple }
  | { readonly op: "ladder"; readonly scalar: bigint }
  | { readonly op: "split"; readonly halves: readonly [SignedFactor, SignedFactor] };

/** One half of k1 + k2 * eigenvalue. */
export interface SignedFactor {
  readonly factor: Problem;
  readonly negative: boolean;
}

export interface CurveRoutine {
  readonly kind: "curve";
  readonly job: "mul" | "clear-cofactor" | "subgroup-check";
  readonly curve: Curve;
  readonly backend: FieldBackend | "generic";
  /** The function returns this multiple of every point or, for a check, whether that is the identity. */
  readonly scalar: bigint;
  readonly multiple: Multiple;
  readonly endomorphism?: Endomorphism;
  /** Set where `multiple` equals the scalar only modulo this, with the endomorphism taken as its eigenvalue. */
  readonly congruentModulo?: bigint;
  /** Why that is right, for the reader of the generated file. */
  readonly note?: string;
  /** The power that inverts a coordinate. */
  readonly inversion: Problem;
}

export type Routine =
  | { readonly kind: "pow"; readonly power: Power }
  | { readonly kind: "pow-any-modulus" | "pow-generic"; readonly problem: Problem }
  | CurveRoutine;

export interface Plan {
  readonly routine: Routine;
  /** The one chain that the job is about, which a chain file may supply. */
  readonly main?: Problem;
}
