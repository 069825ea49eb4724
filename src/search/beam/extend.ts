import { bitLength } from "../../math/bits.js";
import type { Beam } from "./beam.js";
import type { Head } from "./head.js";

/** Each stretch is this many times as long as all before it: shorter ones end more often, longer ones lack digits. */
const GROWTH: number = 2.3;

/**
 * Continues from an element that is a prefix of `target` to the target itself, a stretch at a time, so that each
 * stretch's values are digits for the next. Returns the target's element.
 */
export function extend(head: Head, from: number, target: bigint, beam: Beam): number | undefined {
  const { builder } = head;
  const total = bitLength(target);
  let element = from;
  for (let bits = bitLength(builder.values[from]); bits < total; ) {
    const stretch = Math.ceil(Math.max(bits, 32) * GROWTH);
    const shift = total - bits < 2 * stretch ? total - bits : stretch;
    bits += shift;
    const value = BigInt.asUintN(shift, target >> BigInt(total - bits));
    const terms = beam.solve({ value, highestShift: shift, mostTerms: shift }, head.table());
    if (!terms) return undefined;
    element = builder.sum([{ element, shift }, ...terms]);
  }
  return element;
}
