import type { ChainBuilder } from "../../chain/builder.js";
import type { Problem } from "../method.js";

/** Entries stay below this, so that the scorer's sums fit 32-bit integers. */
export const ENTRY_BITS: number = 24;
const CAPACITY: number = 56;
const SLOTS: number = 256;

/** A small addition chain as a set of values, which the annealer changes an entry at a time. */
export class Dictionary {
  /** In an order in which they can be built, once `settle` has run. */
  readonly values: Int32Array = new Int32Array(CAPACITY + 8).fill(1, 0, 1);
  size: number = 1;
  cost: number = 0;
  /** values[i] is addends[i] plus another entry. A negative addend is a subtraction. */
  private readonly addends: Int32Array = new Int32Array(CAPACITY + 8);
  private readonly pending: Int32Array = new Int32Array(CAPACITY + 8);
  private readonly slots: Int32Array = new Int32Array(SLOTS);
  private readonly signed: boolean;
  private readonly squareCost: number;

  constructor({ signed, squareCost }: Problem) {
    this.signed = signed;
    this.squareCost = squareCost;
  }

  /** Copies the values alone; `settle` works out the rest. */
  copyFrom(other: Dictionary): void {
    this.size = other.size;
    for (let i = 0; i < other.size; i++) this.values[i] = other.values[i];
  }

  has(value: number): boolean {
    return this.slots[this.slotOf(value)] !== 0;
  }

  /** Unlike `has`, this is right before `settle` too. */
  includes(value: number): boolean {
    for (let i = 0; i < this.size; i++) if (this.values[i] === value) return true;
    return false;
  }

  /** Does nothing unless the value is new and fits. */
  insert(value: number): void {
    if (value > 0 && value < 1 << ENTRY_BITS && this.size < CAPACITY && !this.includes(value))
      this.values[this.size++] = value;
  }

  removeAt(index: number): void {
    this.values[index] = this.values[--this.size];
  }

  /** Finds a way to build each entry, drops those that have none, and adds up the cost. */
  settle(): void {
    const { pending, values } = this;
    let waiting = 0;
    for (let i = 1; i < this.size; i++) {
      let place = waiting++;
      for (; place > 0 && pending[place - 1] > values[i]; place--) pending[place] = pending[place - 1];
      pending[place] = values[i];
    }
    this.slots.fill(0);
    this.size = this.cost = 0;
    this.admit(1, 0);
    for (let before = -1; waiting > 0 && waiting !== before; ) {
      before = waiting;
      waiting = 0;
      for (let i = 0; i < before; i++) {
        const addend = this.addendFor(pending[i]);
        if (addend === 0) pending[waiting++] = pending[i];
        else this.admit(pending[i], addend);
      }
      // Only a difference can be built from entries that come later.
      if (!this.signed) break;
    }
  }

  buildInto(builder: ChainBuilder): void {
    for (let i = 1; i < this.size; i++) {
      const addend = this.addends[i];
      const [a, b] = [this.values[i] - addend, Math.abs(addend)].map((value) => builder.indexOf(BigInt(value)));
      if (addend < 0) builder.subtract(a, b);
      else builder.add(a, b);
    }
  }

  private addendFor(value: number): number {
    const half = (value & 1) === 0 && this.has(value >> 1) ? value >> 1 : 0;
    if (half !== 0 && this.squareCost <= 1) return half;
    for (let i = this.size - 1; i >= 0; i--) {
      const rest = value - this.values[i];
      if (rest !== half && (rest > 0 || this.signed) && this.has(Math.abs(rest))) return rest;
    }
    return half;
  }

  private admit(value: number, addend: number): void {
    this.slots[this.slotOf(value)] = value;
    this.values[this.size] = value;
    this.addends[this.size++] = addend;
    if (addend !== 0) this.cost += value === 2 * addend ? this.squareCost : 1;
  }

  private slotOf(value: number): number {
    let slot = Math.imul(value, 0x9e3779b1) >>> 24;
    while (this.slots[slot] !== 0 && this.slots[slot] !== value) slot = (slot + 1) & (SLOTS - 1);
    return slot;
  }
}
