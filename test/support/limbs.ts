// Random inputs do not find overflows, so kernel tests write limbs at their bounds straight into memory.
import { unrolledCore } from "../../src/kernel/unrolled/core.js";
import { assemble, assembleWide, memoryFor } from "../../src/kernel/wasm.js";
import { lowerWide } from "../../src/kernel/wide/lower.js";

export const sumLimbs = (limbs, width) =>
  [...limbs].reduce((total, limb, i) => total + (limb << BigInt(width * i)), 0n);

export function extremeLimbs({ radix, invariant }) {
  const top = radix.limbs - 1;
  const patterns = [() => true, () => false, (i) => i % 2 === 0, (i) => i % 2 === 1, (i) => i < top, (i) => i === top];
  return patterns.map((isHigh) => {
    const limbs = invariant.limbs.map(({ min, max }, i) => (isHigh(i) ? max : min));
    // The value has bounds of its own, which the top limb must respect.
    const [value, shift] = [sumLimbs(limbs, radix.width), BigInt(radix.width * top)];
    if (value > invariant.value.max) limbs[top] += (invariant.value.max - value) >> shift;
    if (value < invariant.value.min) limbs[top] -= (value - invariant.value.min) >> shift;
    return limbs;
  });
}

export function holdsInvariant(limbs, { radix, invariant }) {
  const inside = (value, { min, max }) => min <= value && value <= max;
  return (
    inside(sumLimbs(limbs, radix.width), invariant.value) &&
    invariant.limbs.every((bounds, i) => inside(limbs[i], bounds))
  );
}

export async function instantiate(choice, registers) {
  const { fields, origin, stride, end } = unrolledCore(choice, registers);
  const all = [memoryFor(end), ...fields];
  const bytes = await (choice.layout.radix.isWide ? assembleWide(lowerWide(all)) : assemble(all));
  const kernel = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
  const slot = (index) => new BigInt64Array(kernel.memory.buffer, origin + index * stride, stride / 8);
  return { kernel, slot, buffer: new BigUint64Array(kernel.memory.buffer, 0, origin / 8) };
}
