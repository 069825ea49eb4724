// Which kind of kernel, and which reduction, serves a modulus best.

import { bitLength } from "../math/bits.js";
import { memoised } from "../memo.js";
import { MOST_BITS_FOR_NARROW_TILES } from "./looped/plan.js";
import { chooseLayout, type Workload } from "./unrolled/choice.js";
import type { Reduction } from "./unrolled/reduction.js";

/** Past this, unrolled code outgrows the processor's instruction cache and the looped kernel is faster. */
const WIDEST_UNROLLED: number = 768;

/** The unrolled kernel's size grows with the square of the prime's. */
export const WIDEST_FOR_FORMULAS: number = 1024;

/** For a run-time modulus, each kernel serves those too large for the one before. Above this size they are looped. */
export const WIDEST_UNROLLED_FOR_ANY: number = 384;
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
