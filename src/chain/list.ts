// The textbook form of a chain: its elements, as in 1, 2, 3, 5, 10, 13.
import { InputError } from "../errors.js";
import { MAX_CHAIN_STEPS, MAX_ELEMENT_BITS } from "../limits.js";
import { FINGERPRINT_PRIME } from "./builder.js";
import { type Chain, chainFromSteps, type Step } from "./chain.js";

/** Most elements read one of the last few, but a list could make each of them try all the others. */
const MOST_TRIES: number = 3_000_000;

/** Nothing, if the text is no list of two or more numbers. */
export function elementsIn(text: string): string[] | undefined {
  const words = text
    .trim()
    .replace(/^[[({<⟨]|[\])}>⟩.]$/g, "")
    .split(/(?:[\s,;→]|->)+/)
    .filter((word) => word !== "");
  return words.length > 1 && words.every((word) => /^(?:\d+|0x[\da-f]+)n?$/i.test(word)) ? words : undefined;
}

export function chainFromElements(words: readonly string[]): Chain {
  if (words.length > MAX_CHAIN_STEPS + 1 || words.some((word) => word.length > MAX_ELEMENT_BITS / 3))
    throw new InputError(`the limits are ${MAX_CHAIN_STEPS} steps and ${MAX_ELEMENT_BITS} bits`);
  const values = words.map((word) => BigInt(word.replace(/n$/i, "")));
  if (values[0] !== 1n) throw new InputError("a list of a chain's elements starts with 1");
  const places = new Map([["1", 0]]);
  const placeOf = (value: bigint): number | undefined => places.get(value.toString(32));
  // Residues rule out nearly every try, at a cost that does not grow with the numbers.
  const residues = values.map((value) => Number(value % BigInt(FINGERPRINT_PRIME)));
  const seen = new Set([1]);
  let triesLeft = MOST_TRIES;
  const stepTo = (value: bigint, count: number): Step => {
    const half = value % 2n === 0n ? placeOf(value / 2n) : undefined;
    if (half !== undefined) return { op: "add", a: half, b: half };
    for (const op of ["add", "sub"] as const) {
      for (let a = count - 1; a >= 0; a--) {
        if (--triesLeft < 0) throw new InputError("the list is too long to work out its steps; write it as JSON");
        const gap = op === "add" ? residues[count] - residues[a] : residues[a] - residues[count];
        if (!seen.has(gap < 0 ? gap + FINGERPRINT_PRIME : gap)) continue;
        const b = placeOf(op === "add" ? value - values[a] : values[a] - value);
        if (b !== undefined) return { op, a, b };
      }
    }
    throw new InputError(`number ${count + 1} of the list is not the sum or difference of two before it`);
  };
  const steps = values.slice(1).map((value, index) => {
    const step = stepTo(value, index + 1);
    places.set(value.toString(32), index + 1);
    seen.add(residues[index + 1]);
    return step;
  });
  return chainFromSteps(steps, "given");
}
