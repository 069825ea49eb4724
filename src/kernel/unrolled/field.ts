// The field operations that an unrolled kernel exports.

import { bitLength, range } from "../../math/bits.js";
import { signedRange } from "../interval.js";
import { bufferEnd, FIELD_CONTRACTS, transferWords } from "../wasm.js";
import { commented, exported, get, parameters } from "../wat.js";
import { Body, lowBits, shiftRight, type Word, ZERO } from "../word.js";
import { reduceFully } from "./arithmetic.js";
import { type Element, normalise } from "./element.js";
import type { Helpers } from "./helpers.js";
import type { Layout } from "./layout.js";
import { at, load, type Memory, type Slot, store } from "./memory.js";

/** What the conversions of a kernel depend on its modulus for. */
export interface Conversions {
  /** Where a residue is scaled: the slot of R^2 mod m. */
  readonly radixSquared: Slot | undefined;
  /** The limbs, none negative, of an unscaled value's residue in [0, m). */
  residueOf(body: Body, value: Element): Word[];
}

export function fixedConversions(memory: Memory): Conversions {
  const { layout } = memory;
  const { scale, modulus } = layout;
  return {
    radixSquared:
      scale === 1n ? undefined : memory.constant((scale * scale) % modulus, "R^2 mod m, which takes x to x R."),
    residueOf: (body, value) => reduceFully(body, value, layout),
  };
}

export function fieldFunctions(memory: Memory, helpers: Helpers, conversions: Conversions): string[] {
  const onRegisters = (op: "mul" | "sqr", registers: readonly string[], ...counts: string[]): string =>
    `(func ${exported(op)} ${parameters([...registers, ...counts])} ${registers.map((name) => memory.locate(name)).join(" ")}
    ${helpers.callOnRegisters(op, registers.map(at), counts.map(get).join(" "))})`;
  return [
    commented(FIELD_CONTRACTS.mul, onRegisters("mul", ["out", "a", "b"])),
    commented(FIELD_CONTRACTS.sqr, onRegisters("sqr", ["out", "a"], "times")),
    commented(FIELD_CONTRACTS.enter, enterFunction(memory, helpers, conversions)),
    commented(FIELD_CONTRACTS.leave, leaveFunction(memory, helpers, conversions)),
  ];
}

/** Copies the buffer's number into a slot. */
export function readBuffer(body: Body, out: Slot, { modulus, radix }: Layout): void {
  const limbs = range(0, radix.limbs - 1).map((index): Word => {
    const position = index * radix.width;
    if (position >= bitLength(modulus)) return ZERO;
    const wordAt = (byte: number): string => `(i64.load offset=${byte} align=1 (i32.const 0))`;
    const shifted = shiftRight({ code: wordAt(position >> 3), bounds: signedRange(64) }, position & 7);
    return lowBits(shifted, radix.width);
  });
  store(body, out, radix.centred ? normalise(body, limbs, { min: 0n, max: modulus }, radix).limbs : limbs);
}

function enterFunction(memory: Memory, helpers: Helpers, { radixSquared }: Conversions): string {
  const body = new Body();
  const out = at("out");
  body.emit(memory.locate("out"));
  readBuffer(body, out, memory.layout);
  if (radixSquared) body.emit(helpers.callOnRegisters("mul", [out, out, radixSquared]));
  return body.toFunction(`${exported("enter")} (param $out i32)`);
}

function leaveFunction(memory: Memory, helpers: Helpers, { radixSquared, residueOf }: Conversions): string {
  const { layout } = memory;
  const body = new Body();
  const a = at("a");
  const unscaled = radixSquared ? memory.reserve() : a;
  body.emit(memory.locate("a"));
  if (radixSquared)
    body.emit(
      helpers.callOnRegisters("mul", [unscaled, a, memory.constant(1n, "The integer 1, which takes x R to x.")]),
    );
  const limbs = residueOf(body, load(body, unscaled, layout.invariant));
  // A top limb that lies past the number's last word is 0. The prover sees that only if it is written too.
  const wordOfTop = Math.min(((limbs.length - 1) * layout.radix.width) >> 6, bufferEnd(layout.modulus) / 8 - 1);
  for (const word of range(0, Math.max(transferWords(layout.modulus) - 1, wordOfTop))) {
    const pieces = limbs.flatMap(({ code }, index) => {
      const offset = index * layout.radix.width - 64 * word;
      if (offset >= 64 || offset <= -layout.radix.width) return [];
      return `(i64.${offset < 0 ? "shr_u" : "shl"} ${code} (i64.const ${Math.abs(offset)}))`;
    });
    body.emit(`(i64.store (i32.const ${8 * word}) ${pieces.reduce((left, right) => `(i64.or ${left} ${right})`)})`);
  }
  return body.toFunction(`${exported("leave")} (param $a i32)`);
}
