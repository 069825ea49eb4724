// An unrolled kernel that reads its modulus from memory. Its bounds are those of the largest modulus that it takes.

import { powerOfTwo, range } from "../../math/bits.js";
import { plus, shiftedRight, times, unsignedRange } from "../interval.js";
import { bufferEnd, type Core, OPEN_CONTRACTS } from "../wasm.js";
import { commented, exported, int } from "../wat.js";
import { subtractOnce } from "./arithmetic.js";
import { coreOf } from "./core.js";
import { type Element, normalise, type Radix } from "./element.js";
import { fieldFunctions, readBuffer } from "./field.js";
import { Helpers } from "./helpers.js";
import { layoutOf, radicesFor } from "./layout.js";
import { Memory, type Slot, store, view } from "./memory.js";
import type { Reduction } from "./reduction.js";
import { add, Body, constant, lowBits, multiply, scale, shiftRight, subtract, type Word, ZERO } from "./word.js";

/** Each step of Newton's doubles the right bits of an inverse, and an odd number is its own modulo 8. */
const NEWTON_STEPS: number = 5;

export function openUnrolledCore(largest: bigint, registers: number, isWide: boolean): Core {
  // The first slots after the registers.
  const slotAt = (limbs: number, index: number): Slot => ({
    offset: bufferEnd(largest) + 8 * limbs * (registers + index),
  });
  const candidates = radicesFor(largest, isWide).filter(({ centred }) => !centred);
  const [layout] = candidates.flatMap((radix) => {
    const own = layoutOf(openMontgomery(largest, radix, slotAt(radix.limbs, 0), slotAt(radix.limbs, 1)));
    // Then a product with 1 is at most m, whatever m is.
    return own && own.invariant.value.min >= 0n && own.invariant.value.max < own.scale ? own : [];
  });
  const { radix } = layout;
  const memory = new Memory(layout, registers);
  const [modulus, inverse, radixSquared] = range(0, 2).map(() =>
    memory.reserve("the modulus, -1 over its lowest limb, and R^2 mod m"),
  );
  const helpers = new Helpers(layout);
  const residueOf = (body: Body, value: Element): Word[] =>
    subtractOnce(body, value, viewOfModulus(modulus, largest, radix), radix);
  const setter = (name: keyof typeof OPEN_CONTRACTS, slot: Slot, more: (body: Body) => void = () => {}): string => {
    const body = new Body();
    readBuffer(body, slot, layout);
    more(body);
    return commented(OPEN_CONTRACTS[name], body.toFunction(exported(name)));
  };
  return coreOf(memory, helpers, [
    commented(
      OPEN_CONTRACTS.setSize,
      `(func ${exported("setSize")} (param $bits i32) (result i32) ${int(radix.limbs * radix.width)})`,
    ),
    setter("setModulus", modulus, (body) =>
      storeInverse(body, inverse, viewOfModulus(modulus, largest, radix).limbs[0], radix),
    ),
    setter("setRadixSquared", radixSquared),
    ...fieldFunctions(memory, helpers, { radixSquared, residueOf }),
  ]);
}

function viewOfModulus(slot: Slot, largest: bigint, { limbs, width }: Radix): Element {
  return view(slot, { limbs: Array(limbs).fill(unsignedRange(width)), value: { min: 0n, max: largest } });
}

function storeInverse(body: Body, slot: Slot, lowest: Word, { width }: Radix): void {
  const m = body.bind(lowest);
  let inverse = m;
  for (let step = 0; step < NEWTON_STEPS; step++)
    inverse = body.bind(lowBits(multiply(inverse, subtract(constant(2n), multiply(m, inverse))), width));
  store(body, slot, [lowBits(scale(inverse, -1n), width)]);
}

function openMontgomery(largest: bigint, radix: Radix, modulusSlot: Slot, inverseSlot: Slot): Reduction {
  const { limbs, width } = radix;
  const modulus = viewOfModulus(modulusSlot, largest, radix);
  const [inverse] = viewOfModulus(inverseSlot, largest, radix).limbs;
  return {
    name: "Montgomery",
    modulus: largest,
    radix,
    scale: powerOfTwo(limbs * width),
    cost: limbs * limbs,
    reduce(body, product, value) {
      const columns = [...product, ZERO];
      for (const index of range(0, limbs - 1)) {
        columns[index] = body.bind(columns[index]);
        const quotient = body.bind(lowBits(multiply(columns[index], inverse), width));
        for (const [digit, limb] of modulus.limbs.entries())
          columns[index + digit] = add(columns[index + digit], multiply(quotient, limb, radix.isWide));
        columns[index + 1] = add(columns[index + 1], shiftRight(body.bind(columns[index]), width));
      }
      const total = plus(value, times(unsignedRange(limbs * width), modulus.value));
      return normalise(body, columns.slice(limbs), shiftedRight(total, limbs * width), radix);
    },
  };
}
