// Random inputs do not find overflows, so kernel tests write limbs at their bounds straight into memory.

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

export function instantiate({ bytes }, memory) {
  const kernel = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
  const slot = (index) =>
    new BigInt64Array(kernel.memory.buffer, memory.origin + index * memory.stride, memory.layout.radix.limbs);
  return { kernel, slot };
}
