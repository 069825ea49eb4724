// The fixed rules that pick a backend and say what a squaring costs on it.

import type { Power } from "../emit/chain-code.js";
import type { FieldBackend } from "../emit/register-unit.js";
import { InputError } from "../errors.js";
import { WIDEST_FOR_FORMULAS } from "../kernel/selection.js";
import { bitLength, hammingWeight } from "../math/bits.js";
import type { ChainOptions } from "./options.js";

/** The kernels have a squaring of their own. JavaScript engines square a bigint by multiplying it. */
export const SQUARE_COSTS: Readonly<Record<FieldBackend, number>> = { wasm: 0.7, bigint: 1 };

/** The usual figure for field code that is not ours. */
export const FOREIGN_SQUARE_COST: number = 0.8;

export function powerOn(backend: FieldBackend, exponent: bigint, modulus: bigint, options: ChainOptions): Power {
  const squareCost =
    options.squareCost ?? (options.template === undefined ? SQUARE_COSTS[backend] : FOREIGN_SQUARE_COST);
  return { exponent, modulus, backend, signed: false, squareCost };
}

export function planPower(exponent: bigint, modulus: bigint, options: ChainOptions): Power {
  const backend = chooseBackend(modulus, options, paysForConversions(exponent, bitLength(modulus)));
  return powerOn(backend, exponent, modulus, options);
}

export function chooseBackend(modulus: bigint, { backend = "auto" }: ChainOptions, pays: boolean = true): FieldBackend {
  const hasKernel = modulus % 2n === 1n && modulus > 1n;
  if (backend === "wasm" && !hasKernel) {
    throw new InputError("the wasm backend, which `wasm` and `noFallback` imply, needs an odd modulus above 1");
  }
  return backend === "wasm" || (backend === "auto" && hasKernel && pays) ? "wasm" : "bigint";
}

/** Moving a value into a kernel and out again costs a few bigint multiplications: more at either end of the sizes. */
function paysForConversions(exponent: bigint, modulusBits: number): boolean {
  const squarings = bitLength(exponent) - 1;
  const steps = squarings + Math.min(hammingWeight(exponent) - 1, Math.ceil(squarings / 4));
  if (modulusBits <= 32) return steps >= 24;
  return steps >= (modulusBits <= 64 || modulusBits > 768 ? 6 : 3);
}

/** For curves and Fp2. Even the shortest of their jobs takes enough multiplications to pay for the conversions. */
export function chooseFormulaBackend(p: bigint, options: ChainOptions): FieldBackend {
  const hasKernel = bitLength(p) <= WIDEST_FOR_FORMULAS;
  if (options.backend === "wasm" && !hasKernel)
    throw new InputError(`the wasm backend serves this job up to ${WIDEST_FOR_FORMULAS} bits; use bigint`);
  return chooseBackend(p, options, hasKernel);
}
