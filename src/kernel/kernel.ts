// Puts a kernel together from the parts that a module uses.

import { bitLength, toHex } from "../math/bits.js";
import { memoised } from "../memo.js";
import type { StatedContract } from "../prover/contract.js";
import { contractOf } from "./contract.js";
import { divstepFunctions } from "./divsteps/divsteps.js";
import { addressFunction, roomFunction } from "./heap.js";
import { layOutText } from "./listing.js";
import { lookUpFunction } from "./look-up.js";
import { loopedCore } from "./looped/field.js";
import { MOST_BITS_FOR_NARROW_TILES } from "./looped/plan.js";
import { anyModulusCore } from "./unrolled/any-modulus.js";
import { chooseLayout, planWorkload, type Workload } from "./unrolled/choice.js";
import { unrolledCore } from "./unrolled/core.js";
import type { Reduction } from "./unrolled/reduction.js";
import { assemble, assembleWide, bufferEnd, type Core, memoryFor } from "./wasm.js";
import { commented } from "./wat.js";
import { rowCore } from "./wide/field.js";
import { lowerWide } from "./wide/lower.js";
import { describeMemory, type KeptRegisters, registerAreas, wipeFunction } from "./wipe.js";

export type Feature = "lookUp" | "invert" | "jacobi" | "variableTime" | "wipe" | "heap" | "addresses";

export interface KernelSpecification {
  /** Odd, and above 1. */
  readonly modulus: bigint;
  /** Whether it takes its modulus at run time. `modulus` is then the largest that it may be. */
  readonly takesModulus?: boolean;
  /** Whether it uses WebAssembly's wide arithmetic. Its `reduction` is then one from `wideReductionFor`. */
  readonly isWide?: boolean;
  /** With none, the kernel has no multiplication, and works on its buffer alone. */
  readonly registers: number;
  readonly kept?: readonly KeptRegisters[];
  /** Without one, the kernel is the looped one, which runs no formulas. */
  readonly reduction: Reduction | undefined;
  readonly formulas: Workload;
  readonly features: ReadonlySet<Feature>;
}

export interface Kernel {
  readonly bytes: Uint8Array;
  /** For a wide kernel: the same in plain instructions, which any engine can check. */
  readonly lowered?: Uint8Array;
  /** What it states of itself, for the prover. */
  readonly contract: StatedContract;
  /** How it works, for the reader of the generated file. */
  readonly description: string;
  /** Commented WebAssembly text that assembles to `bytes`. */
  listing(): string;
}

/** Past this, unrolled code outgrows the processor's instruction cache and the looped kernel is faster. */
const WIDEST_UNROLLED: number = 768;

/** The unrolled kernel's size grows with the square of the prime's. */
export const WIDEST_FOR_FORMULAS: number = 1024;

/** For a run-time modulus, each kernel serves those too large for the one before. Above this size they are looped. */
const WIDEST_UNROLLED_FOR_ANY: number = 384;
const KERNEL_SIZES: readonly number[] = [64, 128, 256, WIDEST_UNROLLED_FOR_ANY, MOST_BITS_FOR_NARROW_TILES];

/** The most bits of each kernel that run-time moduli of these sizes need. A modulus gets the same one whatever the limit. */
export function kernelSizesFor(leastBits: number, mostBits: number): number[] {
  const last = KERNEL_SIZES.find((bits) => bits >= mostBits && bits <= WIDEST_UNROLLED_FOR_ANY) ?? mostBits;
  return [...KERNEL_SIZES.filter((bits) => bits >= leastBits && bits < last), last];
}

/** Division steps take the time of their kernel's largest modulus, so each kernel's is twice that of the one before. */
export function inverseSizesFor(mostBits: number): number[] {
  return [...[256, 512, 1024, 2048, 4096, 8192].filter((bits) => bits < mostBits), mostBits];
}

/** With no formulas, the work is powers. */
export const POWERS_ONLY: Workload = [];

const reductionsOf: (workload: Workload) => Map<bigint, Reduction> = memoised(() => new Map());

/** The reduction that is fastest for this work, or nothing where the looped kernel is. */
export function reductionFor(modulus: bigint, workload: Workload): Reduction | undefined {
  if (workload.length === 0 && bitLength(modulus) > WIDEST_UNROLLED) return undefined;
  const known = reductionsOf(workload);
  if (!known.has(modulus)) known.set(modulus, chooseLayout(modulus, workload).layout);
  return known.get(modulus);
}

/** Up to the first size, products are too short for wide ones to gain. Past the second, a loop over rows is faster. */
export const MOST_BITS_WITHOUT_GAIN: number = 128;
const WIDEST_WIDE_UNROLLED: number = 448;

export function wideReductionFor(modulus: bigint, workload: Workload): Reduction | undefined {
  const isUnrolled = workload.length > 0 || bitLength(modulus) <= WIDEST_WIDE_UNROLLED;
  if (isUnrolled) return chooseLayout(modulus, workload, true).layout;
  if (bitLength(modulus) > WIDEST_UNROLLED) return undefined;
  // A modulus of a special form spares many of the products, and keeps unrolled code ahead for longer.
  const reduction = chooseLayout(modulus, workload, true).layout;
  return reduction.cost < 0.6 * reduction.radix.limbs ** 2 ? reduction : undefined;
}

export async function buildKernel(specification: KernelSpecification): Promise<Kernel> {
  const { modulus, registers, kept = [], features } = specification;
  const core = coreFor(specification);
  const divsteps = divstepFunctions(modulus, core?.end ?? bufferEnd(modulus), features, specification.takesModulus);
  const areas = [
    {
      start: 0,
      end: core?.numbers.buffer ?? bufferEnd(modulus),
      holds: "the buffer: one number, little-endian, and then zeros",
      isScratch: true,
    },
    ...(core ? [...registerAreas(core, registers, kept), ...core.areas] : []),
    ...divsteps.areas,
  ];
  const fields = [
    memoryFor(divsteps.end, features.has("heap")),
    ...(core?.fields ?? []),
    ...(core && features.has("lookUp") ? [lookUpFunction(core)] : []),
    ...divsteps.fields,
    ...(core && features.has("heap") ? [roomFunction(core, divsteps.end)] : []),
    ...(core && features.has("addresses") ? [addressFunction(core)] : []),
    ...(features.has("wipe") ? [wipeFunction(areas)] : []),
  ];
  const contract = contractOf(specification, core, divsteps.places);
  const description = [core?.description, divsteps.description].filter((part) => part !== undefined).join("; ");
  const notes = [
    `Arithmetic modulo ${specification.takesModulus ? `an odd m of up to ${bitLength(modulus)} bits. The bounds are for the largest` : `m = ${toHex(modulus)}`}: ${description}.`,
    ...(core
      ? [
          "",
          ...core.notes,
          `Register r is at the address ${core.origin} + ${core.strideCode ? "$stride" : core.stride} r.`,
        ]
      : []),
    "",
    "`powsmith audit` proves these bounds from the bytes, with what each exported function computes, and lists what it leaves to tests.",
    "",
    "The memory, by bytes. Calls leave values in the areas with a star.",
  ];
  return {
    bytes: await (specification.isWide ? assembleWide : assemble)(fields),
    ...(specification.isWide && { lowered: await assembleWide(lowerWide(fields)) }),
    contract,
    description,
    listing: () => layOutText(commented([...notes, ...describeMemory(areas)], `(module ${fields.join("\n")})`)),
  };
}

function coreFor(specification: KernelSpecification): Core | undefined {
  const { modulus, takesModulus = false, isWide = false, registers, reduction, formulas } = specification;
  if (registers === 0) return undefined;
  if (takesModulus && bitLength(modulus) <= WIDEST_UNROLLED_FOR_ANY) return anyModulusCore(modulus, registers, isWide);
  if (!reduction) return (isWide ? rowCore : loopedCore)(modulus, registers, takesModulus);
  // The reduction was chosen for the formulas that take the time. Another one, with a large factor, may not fit it.
  const choice = planWorkload(reduction, formulas) ?? chooseLayout(modulus, formulas, isWide);
  return unrolledCore(choice, registers);
}
