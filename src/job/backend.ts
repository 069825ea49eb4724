// The fixed rules that pick a backend for a power and say what a squaring costs on it.
import { InputError } from "../errors.js";
import { bitLength, hammingWeight } from "../math/bits.js";
import type { Curve } from "../math/curve.js";
import type { JobOptions } from "./job.js";
import type { FieldBackend, Power } from "./routine.js";

/** The kernels have a squaring of their own. JavaScript engines square a bigint by multiplying it. */
export const SQUARE_COSTS: Readonly<Record<FieldBackend, number>> = { wasm: 0.7, bigint: 1 };

/** The usual figure for field code that is not ours. */
export const FOREIGN_SQUARE_COST: number = 0.8;

export function planPower(exponent: bigint, modulus: bigint, options: JobOptions): Power {
  const backend = chooseBackend(exponent, modulus, options);
  return { exponent, modulus, backend, signed: false, squareCost: options.squareCost ?? SQUARE_COSTS[backend] };
}

function chooseBackend(exponent: bigint, modulus: bigint, { backend = "auto" }: JobOptions): FieldBackend {
  if (backend === "generic")
    throw new InputError('the generic backend serves "pow" and curves only; use "pow" with the exponent');
  const hasKernel = modulus % 2n === 1n && modulus > 1n;
  if (backend === "wasm" && !hasKernel) {
    throw new InputError("the wasm backend needs an odd modulus above 1; use the backend auto or bigint");
  }
  if (backend !== "auto") return backend;
  return hasKernel && paysForConversions(exponent, bitLength(modulus)) ? "wasm" : "bigint";
}

/** Moving a value into a kernel and out again costs a few bigint multiplications: more at either end of the sizes. */
function paysForConversions(exponent: bigint, modulusBits: number): boolean {
  const squarings = bitLength(exponent) - 1;
  const steps = squarings + Math.min(hammingWeight(exponent) - 1, Math.ceil(squarings / 4));
  if (modulusBits <= 32) return steps >= 24;
  return steps >= (modulusBits <= 64 || modulusBits > 768 ? 6 : 3);
}

/** Formulas run on the unrolled kernel alone, whose size grows with the square of the prime's. */
const WIDEST_CURVE_KERNEL: number = 1024;

/** Checking that a point is on the curve already takes enough multiplications to pay for the conversions. */
export function chooseCurveBackend({ form, p }: Curve, { backend = "auto" }: JobOptions): FieldBackend | "generic" {
  if (backend === "generic" && form === "montgomery") {
    throw new InputError("a ladder has no points for the generic backend or a template to work on; use wasm or bigint");
  }
  const hasKernel = bitLength(p) <= WIDEST_CURVE_KERNEL;
  if (backend === "wasm" && !hasKernel)
    throw new InputError(`the wasm backend serves curves up to ${WIDEST_CURVE_KERNEL} bits; use bigint`);
  if (backend !== "auto") return backend;
  return hasKernel ? "wasm" : "bigint";
}
