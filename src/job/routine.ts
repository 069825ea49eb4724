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

/** How a root follows from the power. */
export type SqrtMethod =
  | { readonly name: "direct" | "atkin" }
  /** `rootsOfUnity[i]` has order 2^(s - i), where 2^s is the largest power of two in p - 1. */
  | { readonly name: "tonelli-shanks"; readonly rootsOfUnity: readonly bigint[] };

export interface SqrtRoutine {
  readonly kind: "sqrt";
  readonly power: Power;
  readonly method: SqrtMethod;
}

export interface RsaPrivateRoutine {
  readonly kind: "rsa-private";
  /** By e - 1 and by e, modulo n. */
  readonly blinding: Power;
  readonly publicPower: Power;
  /** By -d modulo each prime, with the factor that is 1 modulo that prime and 0 modulo the others. */
  readonly parts: readonly { readonly power: Power; readonly factor: bigint }[];
}

export interface FieldDhRoutine {
  readonly kind: "dh-field";
  readonly power: Power;
  readonly generator: bigint;
  /** How a peer's value is shown to be in the generator's group: as a square, by a power that gives 1, or not at all. */
  readonly membership: "square" | Power | undefined;
}

export type Routine =
  | { readonly kind: "pow" | "invert" | "legendre" | "group-check" | "rsa-public"; readonly power: Power }
  | { readonly kind: "root"; readonly power: Power; readonly degree: bigint }
  | { readonly kind: "pow-any-modulus" | "pow-generic"; readonly problem: Problem }
  | { readonly kind: "dh-curve"; readonly product: CurveRoutine; readonly decompression: SqrtRoutine }
  | { readonly kind: "dh-ladder"; readonly product: CurveRoutine }
  | SqrtRoutine
  | RsaPrivateRoutine
  | FieldDhRoutine
  | CurveRoutine;

export interface Plan {
  readonly routine: Routine;
  /** The one chain that the job is about, which a chain file may supply. */
  readonly main?: Problem;
}
