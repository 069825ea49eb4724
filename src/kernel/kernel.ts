// Puts a kernel together from the parts that a module uses.

import { bitLength } from "../math/bits.js";
import { memoised } from "../memo.js";
import { divstepFunctions } from "./divsteps/divsteps.js";
import { lookUpFunction } from "./look-up.js";
import { loopedCore } from "./looped/field.js";
import { chooseReduction, planWorkload, requireChoice, type Workload } from "./unrolled/choice.js";
import { unrolledCore } from "./unrolled/core.js";
import type { Reduction } from "./unrolled/reduction.js";
import { assemble, bufferEnd, type Core, memoryFor } from "./wasm.js";

export type Feature = "lookUp" | "invert" | "jacobi" | "variableTime";

export interface KernelSpecification {
  /** Odd, and above 1. */
  readonly modulus: bigint;
  /** With none, the kernel has no multiplication, and works on its buffer alone. */
  readonly registers: number;
  /** Without one, the kernel is the looped one, which runs no formulas. */
  readonly reduction: Reduction | undefined;
  readonly formulas: Workload;
  readonly features: ReadonlySet<Feature>;
}

export interface Kernel {
  readonly bytes: Uint8Array;
  /** How it works, for the reader of the generated file. */
  readonly description: string;
}

/** Past this, unrolled code outgrows the processor's instruction cache and the looped kernel is faster. */
const WIDEST_UNROLLED: number = 768;

/** The unrolled kernel's size grows with the square of the prime's. */
export const WIDEST_FOR_FORMULAS: number = 1024;

/** With no formulas, the work is powers. */
export const POWERS_ONLY: Workload = [];

const reductionsOf: (workload: Workload) => Map<bigint, Reduction> = memoised(() => new Map());

/** The reduction that is fastest for this work, or nothing where the looped kernel is. */
export function reductionFor(modulus: bigint, workload: Workload): Reduction | undefined {
  if (workload.length === 0 && bitLength(modulus) > WIDEST_UNROLLED) return undefined;
  const known = reductionsOf(workload);
  if (!known.has(modulus)) known.set(modulus, chooseReduction(modulus, workload));
  return known.get(modulus);
}

export async function buildKernel(specification: KernelSpecification): Promise<Kernel> {
  const { modulus, features } = specification;
  const core = coreFor(specification);
  const divsteps = divstepFunctions(modulus, core?.end ?? bufferEnd(modulus), features);
  const fields = [
    memoryFor(divsteps.end),
    ...(core?.fields ?? []),
    ...(core && features.has("lookUp") ? [lookUpFunction(core)] : []),
    ...divsteps.fields,
  ];
  const parts = [core?.description, divsteps.description].filter((part) => part !== undefined);
  return { bytes: await assemble(fields), description: parts.join("; ") };
}

function coreFor({ modulus, registers, reduction, formulas }: KernelSpecification): Core | undefined {
  if (registers === 0) return undefined;
  if (!reduction) return loopedCore(modulus, registers);
  return unrolledCore(requireChoice(planWorkload(reduction, formulas)), registers);
}
