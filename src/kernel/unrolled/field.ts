// The field operations that an unrolled kernel exports.

import { bitLength, range } from "../../math/bits.js";
import { signedRange } from "../interval.js";
import { FIELD_CONTRACTS, transferWords } from "../wasm.js";
import { commented, exported, get, parameters } from "../wat.js";
import { reduceFully } from "./arithmetic.js";
import { normalise } from "./element.js";
import type { Helpers } from "./helpers.js";
import { at, load, type Memory, store } from "./memory.js";
import { Body, lowBits, shiftRight, type Word, ZERO } from "./word.js";

export function fieldFunctions(memory: Memory, helpers: Helpers): string[] {
  const onRegisters = (op: "mul" | "sqr", registers: readonly string[], ...counts: string[]): string =>
    `(func ${exported(op)} ${parameters([...registers, ...counts])} ${registers.map((name) => memory.locate(name)).join(" ")}
    ${helpers.callOnRegisters(op, registers.map(at), counts.map(get).join(" "))})`;
  return [
    commented(FIELD_CONTRACTS.mul, onRegisters("mul", ["out", "a", "b"])),
    commented(FIELD_CONTRACTS.sqr, onRegisters("sqr", ["out", "a"], "times")),
    commented(FIELD_CONTRACTS.enter, enterFunction(memory, helpers)),
    commented(FIELD_CONTRACTS.leave, leaveFunction(memory, helpers)),
  ];
}

function enterFunction(memory: Memory, helpers: Helpers): string {
  const { modulus, radix, scale } = memory.layout;
  const body = new Body();
  const out = at("out");
  const limbs = range(0, radix.limbs - 1).map((index): Word => {
    const position = index * radix.width;
    if (position >= bitLength(modulus)) return ZERO;
    const bytes = { code: `(i64.load offset=${position >> 3} align=1 (i32.const 0))`, bounds: signedRange(64) };
    return lowBits(shiftRight(bytes, position & 7), radix.width);
  });
  body.emit(memory.locate("out"));
  store(body, out, radix.centred ? normalise(body, limbs, { min: 0n, max: modulus }, radix).limbs : limbs);
  if (scale !== 1n)
    body.emit(
      helpers.callOnRegisters("mul", [
        out,
        out,
        memory.constant((scale * scale) % modulus, "R^2 mod m, which takes x to x R."),
      ]),
    );
  return body.toFunction(`${exported("enter")} (param $out i32)`);
}

function leaveFunction(memory: Memory, helpers: Helpers): string {
  const { layout } = memory;
  const body = new Body();
  const a = at("a");
  const unscaled = layout.scale === 1n ? a : memory.reserve();
  body.emit(memory.locate("a"));
  if (unscaled !== a)
    body.emit(
      helpers.callOnRegisters("mul", [unscaled, a, memory.constant(1n, "The integer 1, which takes x R to x.")]),
    );
  const limbs = reduceFully(body, load(body, unscaled, layout.invariant), layout);
  for (const word of range(0, transferWords(layout.modulus) - 1)) {
    const pieces = limbs.flatMap(({ code }, index) => {
      const offset = index * layout.radix.width - 64 * word;
      if (offset >= 64 || offset <= -layout.radix.width) return [];
      return `(i64.${offset < 0 ? "shr_u" : "shl"} ${code} (i64.const ${Math.abs(offset)}))`;
    });
    body.emit(`(i64.store (i32.const ${8 * word}) ${pieces.reduce((left, right) => `(i64.or ${left} ${right})`)})`);
  }
  return body.toFunction(`${exported("leave")} (param $a i32)`);
}
