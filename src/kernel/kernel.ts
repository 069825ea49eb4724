// Puts a kernel together from the parts that a module uses.

import { bitLength, toHex } from "../math/bits.js";
import type { StatedContract } from "../prover/contract.js";
import { assemble, assembleWide } from "./assembler.js";
import { contractOf } from "./contract.js";
import { divstepFunctions } from "./divsteps/divsteps.js";
import { addressFunction, roomFunction } from "./heap.js";
import { layOutText } from "./listing.js";
import { lookUpFunction } from "./look-up.js";
import { loopedCore } from "./looped/field.js";
import { WIDEST_UNROLLED_FOR_ANY } from "./selection.js";
import { anyModulusCore } from "./unrolled/any-modulus.js";
import { chooseLayout, planWorkload, type Workload } from "./unrolled/choice.js";
import { unrolledCore } from "./unrolled/core.js";
import type { Reduction } from "./unrolled/reduction.js";
import { bufferEnd, type Core, memoryFor } from "./wasm.js";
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

export async function buildKernel(specification: KernelSpecification): Promise<Kernel> {
  const { modulus, registers, kept = [], features } = specification;
  const core = coreFor(specification);
  const divsteps = divstepFunctions(modulus, core?.end ?? bufferEnd(modulus), features, specification.takesModulus);
  const contract = contractOf(specification, core, divsteps.places);
  const areas = [
    {
      start: 0,
      end: contract.buffer,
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
