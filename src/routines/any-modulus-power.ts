// A fixed power, modulo a number that comes at run time.

import type { BadInput } from "../check/refusals.js";
import { refused } from "../check/trial.js";
import type { AnyModulusUnit } from "../emit/any-modulus-unit.js";
import { type ChainView, onRegisters, programFor } from "../emit/chain-code.js";
import type { Context } from "../emit/module.js";
import type { FieldBackend } from "../emit/register-unit.js";
import { kernelSizesFor } from "../kernel/selection.js";
import { powerOfTwo } from "../math/bits.js";
import type { Random } from "../math/random.js";
import { SQUARE_COSTS } from "../plan/backend.js";
import type { ChainOptions } from "../plan/options.js";
import type { Problem } from "../search/method.js";

export function anyModulusProblem(exponent: bigint, backend: FieldBackend, { squareCost }: ChainOptions): Problem {
  return { exponent, signed: false, squareCost: squareCost ?? SQUARE_COSTS[backend] };
}

/** Writes a helper from a bigint to its power, modulo the number that was chosen last. */
export function writeAnyModulusChain(
  problem: Problem,
  field: AnyModulusUnit,
  context: Context,
): { helper: string; chain: ChainView } {
  // x^0 is what the modulus makes of 1, and has no steps.
  const chain = onRegisters(programFor(problem, context), field, problem.exponent === 0n ? "1n + 0n * x" : "x");
  const view = {
    equation: "x^e, modulo the number that was chosen last",
    power: { ...chain, wiped: context.secret ? field : undefined },
  };
  return { helper: context.module.addHelper(`${context.name}Chain`, "units/power-helper", view), chain };
}

/** An odd modulus at each end of each kernel's sizes, and those that run on bigint. */
export function trialModuli(leastBits: number, mostBits: number, random: Random): bigint[] {
  const sizes = kernelSizesFor(leastBits, mostBits).map((bits) => Math.min(bits, mostBits));
  const largest = sizes.map((bits) => powerOfTwo(bits) - 1n);
  const least = [leastBits, ...sizes.slice(0, -1).map((bits) => bits + 1)].map((bits) => powerOfTwo(bits - 1));
  return [
    ...largest,
    ...least.map((top) => (top + random.bigintBelow(top)) | 1n),
    powerOfTwo(Math.min(mostBits, 70) - 1),
  ];
}

export function badModuli(modulusBits: number): BadInput[] {
  return [
    [0n, refused("1 or more")],
    [powerOfTwo(modulusBits) + 1n, refused("limit")],
  ];
}
