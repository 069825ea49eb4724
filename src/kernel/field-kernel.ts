import { bitLength } from "../math/bits.js";
import { buildLoopedKernel } from "./looped/field.js";
import { fieldFunctions } from "./unrolled/field.js";
import { type Layout, safeLayouts } from "./unrolled/layout.js";
import { Memory } from "./unrolled/memory.js";
import { assemble, type Kernel } from "./wasm.js";

/** Past this, unrolled code outgrows the processor's instruction cache and the looped kernel is faster. */
const WIDEST_UNROLLED: number = 768;

/** Arithmetic modulo an odd number above 1, over `registers` registers. */
export async function buildFieldKernel(modulus: bigint, registers: number): Promise<Kernel> {
  if (bitLength(modulus) > WIDEST_UNROLLED) return buildLoopedKernel(modulus, registers);
  return buildUnrolledKernel(modulus, registers);
}

export function buildUnrolledKernel(modulus: bigint, registers: number): Promise<Kernel> {
  const [layout] = safeLayouts(modulus);
  return assembleUnrolled(new Memory(layout, registers), []);
}

export async function assembleUnrolled(memory: Memory, moreFunctions: readonly string[]): Promise<Kernel> {
  const functions = [...fieldFunctions(memory), ...moreFunctions];
  return { bytes: await assemble([memory.declaration(), ...functions]), description: describe(memory.layout) };
}

function describe({ name, radix }: Layout): string {
  return `${radix.limbs} x ${radix.width}-bit limbs, ${name} reduction`;
}
