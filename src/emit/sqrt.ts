import type { SqrtRoutine } from "../job/routine.js";
import { modInverse } from "../math/modular.js";
import { type Context, powerView, type Summary } from "./power.js";

/** The last bits of a discrete logarithm are looked up among the roots of unity of order 2^LOOKUP_BITS. */
const LOOKUP_BITS: number = 4;

export interface SqrtWording {
  readonly exported: boolean;
  /** The error's message for a value that has no root. */
  readonly failure: string;
}

export async function writeSqrt(
  { power, method }: SqrtRoutine,
  wording: SqrtWording,
  context: Context,
): Promise<Summary> {
  const { writer, name } = context;
  const view = await powerView(power, method.name === "atkin" ? "2n * square" : "square", context);
  const correction = method.name === "tonelli-shanks" && writer.identifiers.fresh(`${name}Correction`);
  writer.addFunction("sqrt", { ...wording, name, power: view, isAtkin: method.name === "atkin", correction });
  if (method.name === "tonelli-shanks") {
    const [{ rootsOfUnity }, p] = [method, power.modulus];
    const lookupBits = Math.min(LOOKUP_BITS, rootsOfUnity.length);
    const step = modInverse(rootsOfUnity[rootsOfUnity.length - lookupBits], p);
    const lookup = [1n];
    while (lookup.length < 2 ** lookupBits) lookup.push((lookup[lookup.length - 1] * step) % p);
    writer.addFunction("sqrt-correction", {
      name: correction,
      p,
      rootsOfUnity,
      twoAdicity: rootsOfUnity.length,
      lookup,
      lookupBits,
    });
  }
  return view;
}
