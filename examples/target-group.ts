/** Whether an element of Fp12 is 1. */
export function isOne(x: Record<string, Record<string, { c0: bigint; c1: bigint }>>): boolean {
  const parts = [x.c0, x.c1].flatMap((half) => [half.c0, half.c1, half.c2]).flatMap(({ c0, c1 }) => [c0, c1]);
  return parts.every((part, index) => part === (index === 0 ? 1n : 0n));
}
