// An unrolled kernel's memory: a buffer for conversions at address 0, then slots of one i64 a limb. The first slots
// are the caller's registers; constants and temporaries follow.

import { digitsOf } from "../../math/bits.js";
import { type Area, bufferEnd, dataSegment, registerAddress } from "../wasm.js";
import { commented, get, int, plus, set } from "../wat.js";
import { type Body, requireSigned, type Word } from "../word.js";
import type { Bounds, Element } from "./element.js";
import type { Layout } from "./layout.js";

/** The address `offset`, plus the value of the local `base` if there is one. */
export interface Slot {
  readonly base?: string;
  readonly offset: number;
}

export function addressOf({ base, offset }: Slot): string {
  if (base === undefined) return int(offset);
  return offset === 0 ? get(base) : plus(get(base), offset);
}

export function at(base: string): Slot {
  return { base, offset: 0 };
}

export class Memory {
  readonly layout: Layout;
  readonly origin: number;
  readonly stride: number;
  readonly segments: string[] = [];
  readonly areas: Area[] = [];
  end: number;
  private readonly constants: Map<bigint, Slot> = new Map();

  constructor(layout: Layout, registers: number) {
    this.layout = layout;
    this.origin = bufferEnd(layout.modulus);
    this.stride = 8 * layout.radix.limbs;
    this.end = this.origin + this.stride * registers;
  }

  reserve(holds: string = "temporaries"): Slot {
    this.areas.push({ start: this.end, end: this.end + this.stride, holds, isScratch: holds === "temporaries" });
    this.end += this.stride;
    return { offset: this.end - this.stride };
  }

  /** A slot that holds a value in [0, m) as it is, unscaled. `meaning` is for the reader. */
  constant(value: bigint, meaning: string): Slot {
    const known = this.constants.get(value);
    if (known) return known;
    const { limbs, width, centred } = this.layout.radix;
    const slot = this.reserve("constants");
    this.segments.push(commented(meaning, dataSegment(slot.offset, digitsOf(value, limbs, width, centred), 8)));
    this.constants.set(value, slot);
    return slot;
  }

  /** Turns a local that holds a register's number into its address. */
  locate(local: string): string {
    return set(local, registerAddress(this, get(local)));
  }
}

/** An element whose limbs are read where they are used. */
export function view(slot: Slot, { limbs, value }: Bounds): Element {
  return { limbs: limbs.map((bounds, i) => ({ code: `(i64.load ${limbAt(slot, i)})`, bounds })), value };
}

/** An element whose limbs are read now, into locals. */
export function load(body: Body, slot: Slot, bounds: Bounds): Element {
  return { limbs: view(slot, bounds).limbs.map((limb) => body.bind(limb)), value: bounds.value };
}

export function store(body: Body, slot: Slot, limbs: readonly Word[]): void {
  for (const [i, limb] of limbs.entries()) body.emit(`(i64.store ${limbAt(slot, i)} ${requireSigned(limb).code})`);
}

function limbAt({ base, offset }: Slot, limb: number): string {
  return `offset=${offset + 8 * limb} ${base === undefined ? int(0) : get(base)}`;
}
