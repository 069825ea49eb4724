// The field operations of an unrolled kernel, as WebAssembly text.
import { bitLength, range } from "../../math/bits.js";
import { unsignedRange } from "../interval.js";
import { transferWords } from "../wasm.js";
import { product, reduceFully, square } from "./arithmetic.js";
import { normalise } from "./element.js";
import { addressLocals, type Memory, type Slot, slotNumber } from "./memory.js";
import { Body, lowBits, shiftRight, type Word, ZERO } from "./word.js";

const OUT: Slot = { base: "$out", index: 0 };
const A: Slot = { base: "$a", index: 0 };
const B: Slot = { base: "$b", index: 0 };

export function fieldFunctions(memory: Memory): string[] {
  return [mulFunction(memory), sqrFunction(memory), enterFunction(memory), leaveFunction(memory)];
}

function mulFunction(memory: Memory): string {
  const { layout } = memory;
  const body = new Body();
  for (const base of ["$out", "$a", "$b"]) memory.locate(body, base);
  const [a, b] = [A, B].map((slot) => memory.load(body, slot, layout.invariant));
  memory.store(body, OUT, product(body, a, b, layout).limbs);
  const parameters = "(param $out i32) (param $a i32) (param $b i32)";
  return body.toFunction(`$mul (export "mul") ${parameters} ${addressLocals("$out", "$a", "$b")}`);
}

/** A run of squarings stays in locals. */
function sqrFunction(memory: Memory): string {
  const { layout } = memory;
  const body = new Body();
  memory.locate(body, "$a");
  const running = memory.load(body, A, layout.invariant);
  body.emit("(loop $again");
  const squared = square(body, running, layout);
  for (const [index, limb] of squared.limbs.entries()) body.assign(running.limbs[index], limb);
  body.emit("(br_if $again (local.tee $times (i32.sub (local.get $times) (i32.const 1)))))");
  memory.locate(body, "$out");
  memory.store(body, OUT, running.limbs);
  const parameters = "(param $out i32) (param $a i32) (param $times i32)";
  return body.toFunction(`$sqr (export "sqr") ${parameters} ${addressLocals("$out", "$a")}`);
}

/** Reads a value in [0, m) from the buffer into a register. */
function enterFunction(memory: Memory): string {
  const { modulus, radix, scale } = memory.layout;
  const body = new Body();
  const limbs = range(0, radix.limbs - 1).map((index): Word => {
    const position = index * radix.width;
    if (position >= bitLength(modulus)) return ZERO;
    const bytes = { code: `(i64.load offset=${position >> 3} align=1 (i32.const 0))`, bounds: unsignedRange(64) };
    return lowBits(shiftRight(bytes, position & 7), radix.width);
  });
  memory.locate(body, "$out");
  memory.store(body, OUT, radix.centred ? normalise(body, limbs, { min: 0n, max: modulus }, radix).limbs : limbs);
  if (scale !== 1n) body.emit(callMul(OUT, OUT, memory.constant((scale * scale) % modulus)));
  return body.toFunction(`(export "enter") (param $out i32) ${addressLocals("$out")}`);
}

/** Writes a register's residue in [0, m) to the buffer. */
function leaveFunction(memory: Memory): string {
  const { layout } = memory;
  const body = new Body();
  const unscaled = layout.scale === 1n ? A : memory.reserve();
  if (unscaled === A) memory.locate(body, "$a");
  else body.emit(callMul(unscaled, A, memory.constant(1n)));
  const limbs = reduceFully(body, memory.load(body, unscaled, layout.invariant), layout);
  for (const word of range(0, transferWords(layout.modulus) - 1)) {
    const pieces = limbs.flatMap(({ code }, index) => {
      const offset = index * layout.radix.width - 64 * word;
      if (offset >= 64 || offset <= -layout.radix.width) return [];
      return `(i64.${offset < 0 ? "shr_u" : "shl"} ${code} (i64.const ${Math.abs(offset)}))`;
    });
    body.emit(`(i64.store (i32.const ${8 * word}) ${pieces.reduce((left, right) => `(i64.or ${left} ${right})`)})`);
  }
  return body.toFunction(`(export "leave") (param $a i32) ${addressLocals("$a")}`);
}

export function callMul(out: Slot, a: Slot, b: Slot): string {
  return `(call $mul ${slotNumber(out)} ${slotNumber(a)} ${slotNumber(b)})`;
}
