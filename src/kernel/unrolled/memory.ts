// An unrolled kernel's memory: a buffer for conversions at address 0, then slots of one i64 a limb. The first slots
// are the caller's registers; constants and temporaries follow.
import { dataSegment, memoryFor, transferWords } from "../wasm.js";
import { type Bounds, digitsOf, type Element } from "./element.js";
import type { Layout } from "./layout.js";
import { type Body, requireSigned, type Word } from "./word.js";

/** A slot whose number is `index`, plus the value of the local `base` if there is one. */
export interface Slot {
  readonly base?: string;
  readonly index: number;
}

export function slotNumber({ base, index }: Slot): string {
  if (base === undefined) return `(i32.const ${index})`;
  return index === 0 ? `(local.get ${base})` : `(i32.add (local.get ${base}) (i32.const ${index}))`;
}

export class Memory {
  readonly layout: Layout;
  /** The address of slot 0. The buffer is padded, as limbs are read from it eight bytes at a time. */
  readonly origin: number;
  readonly stride: number;
  private slots: number;
  private readonly segments: string[] = [];
  private readonly constants: Map<bigint, Slot> = new Map();

  constructor(layout: Layout, registers: number) {
    this.layout = layout;
    this.origin = 8 * (transferWords(layout.modulus) + 1);
    this.stride = 8 * layout.radix.limbs;
    this.slots = registers;
  }

  reserve(): Slot {
    return { index: this.slots++ };
  }

  /** A slot that holds a value in [0, m) as it is, unscaled. */
  constant(value: bigint): Slot {
    const known = this.constants.get(value);
    if (known) return known;
    const { limbs, width, centred } = this.layout.radix;
    const slot = this.reserve();
    this.segments.push(dataSegment(this.origin + this.stride * slot.index, digitsOf(value, limbs, width, centred), 8));
    this.constants.set(value, slot);
    return slot;
  }

  /** An element whose limbs are read where they are used. */
  view(slot: Slot, { limbs, value }: Bounds): Element {
    const address = this.address(slot);
    return { limbs: limbs.map((bounds, i) => ({ code: `(i64.load ${address(i)})`, bounds })), value };
  }

  /** An element whose limbs are read now, into locals. */
  load(body: Body, slot: Slot, bounds: Bounds): Element {
    return { limbs: this.view(slot, bounds).limbs.map((limb) => body.bind(limb)), value: bounds.value };
  }

  store(body: Body, slot: Slot, limbs: readonly Word[]): void {
    const address = this.address(slot);
    for (const [i, limb] of limbs.entries()) body.emit(`(i64.store ${address(i)} ${requireSigned(limb).code})`);
  }

  /** Sets the local that `load` and `store` use to reach slots from `base`. */
  locate(body: Body, base: string): void {
    body.emit(`(local.set ${base}Address (i32.mul (local.get ${base}) (i32.const ${this.stride})))`);
  }

  declaration(): string {
    return [memoryFor(this.origin + this.stride * this.slots), ...this.segments].join("\n");
  }

  private address({ base, index }: Slot): (limb: number) => string {
    const dynamic = base === undefined ? "(i32.const 0)" : `(local.get ${base}Address)`;
    return (limb) => `offset=${this.origin + this.stride * index + 8 * limb} ${dynamic}`;
  }
}

/** The locals that `Memory.locate` sets. */
export function addressLocals(...bases: string[]): string {
  return bases.map((base) => `(local ${base}Address i32)`).join(" ");
}
