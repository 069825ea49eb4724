// A job with every number worked out. All that it still lacks is chains.
import type { Curve } from "../input/curve.js";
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
  | { readonly op: "negate"; readonly a: Multiple };

export interface CurveRoutine {
  readonly kind: "curve";
  readonly curve: Curve;
  readonly backend: "generic";
  /** The function returns this multiple of every point. */
  readonly scalar: bigint;
  readonly multiple: Multiple;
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
