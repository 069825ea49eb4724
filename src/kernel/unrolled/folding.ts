// Reduction for moduli near a power of two (Crandall, 1992): 2^(limbs * width) is congruent to a short constant, so
// the upper half of a product, times that constant, joins the lower half.
import { bitLength, digitsOf, powerOfTwo } from "../../math/bits.js";
import { centredMod } from "../../math/modular.js";
import { addScaled, type Body, type Word, ZERO } from "../word.js";
import { carryThrough, type Element, type Radix, weightedSum } from "./element.js";
import { carryCost, type Reduction, rowCost } from "./reduction.js";

const MOST_DIGITS: number = 3;

/** With `direct`, upper columns are folded without being carried first, which fits only for a tiny constant. */
export function folding(modulus: bigint, radix: Radix, direct: boolean): Reduction | undefined {
  const { limbs, width } = radix;
  const wrap = centredMod(powerOfTwo(limbs * width), modulus);
  const length = Math.ceil((bitLength(wrap) + 1) / width);
  if (length > MOST_DIGITS || length + 2 > limbs || (direct && radix.isWide)) return undefined;
  const digits = digitsOf(wrap, length, width, true);
  const carries = (direct ? limbs : 2 * limbs) + length + 1;
  return {
    name: "folding",
    modulus,
    radix,
    scale: 1n,
    cost: (limbs + length) * rowCost(digits) + carries * carryCost(radix),
    reduce(body: Body, columns: readonly Word[]): Element {
      const upper = columns.slice(limbs);
      const high = direct ? upper.map((column) => body.bind(column)) : carryThrough(body, [...upper, ZERO], radix);
      const once = fold(columns.slice(0, limbs), high, digits, radix);
      const carried = carryThrough(body, once.length > limbs ? once : [...once, ZERO], radix);
      const twice = fold(carried.slice(0, limbs), carried.slice(limbs), digits, radix);
      // The second fold reaches only the lowest limbs, and its carry has all but died out two limbs above them.
      const reach = Math.min(limbs, carried.length - limbs + length + 1);
      const result = [...carryThrough(body, twice.slice(0, reach), radix), ...twice.slice(reach)];
      return { limbs: result, value: weightedSum(result, width) };
    },
  };
}

function fold(low: readonly Word[], high: readonly Word[], digits: readonly bigint[], { isWide }: Radix): Word[] {
  const columns = [...low];
  for (const [i, word] of high.entries()) {
    for (const [j, digit] of digits.entries()) columns[i + j] = addScaled(columns[i + j] ?? ZERO, word, digit, isWide);
  }
  return columns;
}
