import { ChainBuilder } from "../chain/builder.js";
import type { Chain } from "../chain/chain.js";

/** The chain with these elements, from 1 on. It doubles where it can, and subtracts only where it must. */
export function chainThrough(values: readonly number[], method: string, keepsAll: boolean = false): Chain {
  const builder = new ChainBuilder();
  const indexOf = (value: number): number => builder.indexOf(BigInt(value));
  let last = 0;
  for (const [depth, value] of values.entries()) {
    if (depth === 0) continue;
    const earlier = values.slice(0, depth);
    const addend = earlier.includes(value / 2)
      ? value / 2
      : earlier.findLast((other) => earlier.includes(value - other));
    const minuend = earlier.findLast((other) => earlier.includes(other - value)) as number;
    last = addend
      ? builder.add(indexOf(addend), indexOf(value - addend))
      : builder.subtract(indexOf(minuend), indexOf(minuend - value));
  }
  return keepsAll ? builder.finishUnpruned(last, method) : builder.finish(last, method);
}
