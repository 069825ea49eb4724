// An unrolled kernel that reads its modulus from memory. Its bounds are those of the largest modulus that it takes.

import { powerOfTwo, range } from "../../math/bits.js";
import { BoundsError, plus, shiftedRight, times, unsignedRange } from "../interval.js";
import { bufferEnd, type Core, SETTER_CONTRACTS } from "../wasm.js";
import { commented, exported, int } from "../wat.js";
import { add, Body, lowBits, multiply, shiftRight, type Word, ZERO } from "../word.js";
import { subtractOnce } from "./arithmetic.js";
import { coreOf } from "./core.js";
import { type Element, normalise, type Radix } from "./element.js";
import { fieldFunctions, readBuffer } from "./field.js";
import { Helpers } from "./helpers.js";
import { type Layout, layoutOf, radicesFor } from "./layout.js";
import { Memory, type Slot, store, view } from "./memory.js";
import { negatedInverse } from "./montgomery.js";
import type { Reduction } from "./reduction.js";

export function anyModulusCore(largest: bigint, registers: number, isWide: boolean): Core {
  const layout = anyModulusLayout(largest, registers, isWide);
  const { radix } = layout;
  const memory = new Memory(layout, registers);
  const [modulus, inverse, radixSquared] = range(0, 2).map(() =>
    memory.reserve("the modulus, -1 over its lowest limb, and R^2 mod m"),
  );
  const helpers = new Helpers(layout);
  const residueOf = (body: Body, value: Element): Word[] =>
    subtractOnce(body, value, viewOfModulus(modulus, largest, radix), radix);
  const setter = (name: keyof typeof SETTER_CONTRACTS, slot: Slot, more: (body: Body) => void = () => {}): string => {
    const body = new Body();
    readBuffer(body, slot, layout);
    more(body);
    return commented(SETTER_CONTRACTS[name], body.toFunction(exported(name)));
  };
  return coreOf(
    memory,
    helpers,
    [
      commented(
        SETTER_CONTRACTS.setSize,
        `(func ${exported("setSize")} (param $bits i32) (result i32) ${int(radix.limbs * radix.width)})`,
      ),
      setter("setModulus", modulus, (body) =>
        store(body, inverse, [negatedInverse(body, viewOfModulus(modulus, largest, radix).limbs[0], radix.width)]),
      ),
      setter("setRadixSquared", radixSquared),
      ...fieldFunctions(memory, helpers, { radixSquared, residueOf }),
    ],
    { modulus: modulus.offset, inverse: inverse.offset, radixSquared: radixSquared.offset },
  );
}

/** The safe one with the fewest limbs. */
function anyModulusLayout(largest: bigint, registers: number, isWide: boolean): Layout {
  for (const radix of radicesFor(largest, isWide).filter(({ centred }) => !centred)) {
    // The first slots after the registers.
    const slotAt = (index: number): Slot => ({ offset: bufferEnd(largest) + 8 * radix.limbs * (registers + index) });
    const layout = layoutOf(anyModulusMontgomery(largest, radix, slotAt(0), slotAt(1)));
    // Then a product with 1 is at most m, whatever m is.
    if (layout && layout.invariant.value.min >= 0n && layout.invariant.value.max < layout.scale) return layout;
  }
  throw new BoundsError("no layout of limbs is safe for a run-time modulus of this size");
}

function viewOfModulus(slot: Slot, largest: bigint, { limbs, width }: Radix): Element {
  return view(slot, { limbs: Array(limbs).fill(unsignedRange(width)), value: { min: 0n, max: largest } });
}

function anyModulusMontgomery(largest: bigint, radix: Radix, modulusSlot: Slot, inverseSlot: Slot): Reduction {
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
