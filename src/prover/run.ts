// One run of one function on terms, and the numbers that it takes and gives.

import { bitLength } from "../math/bits.js";
import { demand, isWithin, overlap, ProofError, power, type Range, rangeOfBits, shiftedDown } from "./claims.js";
import type { Contract, Registers } from "./contract.js";
import type { Instruction, Program } from "./decode.js";
import { type Domain, Machine, type Value } from "./machine.js";
import { type Address, type Footprint, Memory, moved } from "./memory.js";
import { constant, type Form, isZero, join, named, subtract, Term } from "./terms.js";
import { type Word, Words } from "./words.js";

export interface Kernel {
  readonly program: Program;
  readonly contract: Contract;
  readonly footprint: Footprint;
}

export interface Bounds {
  readonly limbs: readonly Range[];
  readonly value: Range;
}

/** Limbs, and the integer that they add up to. */
export interface Limbs {
  readonly limbs: readonly Term[];
  readonly value: Term;
}

/** What is known of the integer that some words add up to. */
export interface Evaluated extends Bounds {
  readonly form: Form;
}

/** Any number within the bounds. Its top limb is what the value leaves, so that facts about the value carry over. */
export function anyNumber({ limbs: ranges, value: range }: Bounds, width: number): Limbs {
  const limbs = ranges.map((limb) => (limb.min === limb.max ? constant(limb.min) : new Term("limb", limb)));
  if (limbs.every(({ isConstant }) => isConstant)) return { limbs, value: join(limbs, width) };
  const value = new Term("number", overlap(range, join(limbs, width)));
  const top = limbs.pop() as Term;
  const rest = subtract(value, join(limbs, width));
  limbs.push(named(rest, width * limbs.length, overlap(top, shiftedDown(rest, width * limbs.length))));
  return { limbs, value };
}

export function fits(inner: Bounds, outer: Bounds): boolean {
  return isWithin(inner.value, outer.value) && inner.limbs.every((limb, i) => isWithin(limb, outer.limbs[i]));
}

/** Runs `prove` once for each way that the masks which it asks about can fall. */
export function byCases<T>(prove: (oracle: () => boolean) => T): T[] {
  const [results, pending]: [T[], boolean[][]] = [[], [[]]];
  for (const answers of pending) {
    let asked = 0;
    demand(pending.length <= 64, "range", "it has too many cases");
    results.push(
      prove(() => {
        if (asked === answers.length) {
          pending.push([...answers, true]);
          answers.push(false);
        }
        return answers[asked++];
      }),
    );
  }
  return results;
}

export class Run implements Domain<Word> {
  readonly words: Words = new Words();
  readonly memory: Memory;
  readonly machine: Machine<Word>;
  readonly kernel: Kernel;
  call: Domain<Word>["call"];
  onLoop: Domain<Word>["onLoop"];

  constructor(kernel: Kernel, globals?: readonly number[]) {
    this.kernel = kernel;
    this.memory = new Memory(
      this.words,
      kernel.program,
      kernel.contract.registers ?? { origin: 0, stride: 0, padding: 0 },
    );
    this.machine = new Machine(kernel.program, this, globals);
  }

  apply(instruction: Instruction, stack: Value<Word>[]): void {
    const operands = stack.splice(stack.length - instruction.pops);
    const results =
      instruction.size > 0
        ? this.access(instruction, operands[0], operands[1])
        : this.words.compute(instruction, operands);
    const isI32 = instruction.bits === 32 || /^(?:eqz|ne)$/.test(instruction.op);
    for (const result of results)
      stack.push(
        isI32 && result instanceof Term && result.isConstant ? Number(BigInt.asIntN(32, result.constant)) : result,
      );
  }

  access(instruction: Instruction, address: unknown, value: unknown): Word[] {
    return this.memory.access(instruction, address, value);
  }

  zero(bits: number): Value<Word> {
    return bits === 32 ? 0 : bits === 64 ? constant(0n) : { bits: 16, lanes: Array(8).fill(constant(0n)) };
  }

  unknown(bits: number): Word {
    const any = (): Term => new Term("any", rangeOfBits(Math.min(bits, 64), true));
    return bits <= 64 ? any() : { bits: 64, lanes: [any(), any()] };
  }

  decide(_: Word): boolean {
    throw new ProofError("flow", "it branches on data");
  }

  /** Adds what this run relied on and changed to what all the others did. */
  finish(): void {
    const { assumed, changed } = this.kernel.footprint;
    for (const at of this.memory.assumed) assumed.add(at);
    for (const at of this.memory.changed()) changed.add(at);
  }

  get layout(): Registers & { readonly limbBytes: number; readonly isSigned: boolean } {
    const registers = this.kernel.contract.registers as Registers;
    return { ...registers, limbBytes: registers.kind === "looped" ? 2 : 8, isSigned: registers.kind !== "rows" };
  }

  /** `write` is `put` for what is there before the call, and `store` for a result. */
  writeLimbs(write: "put" | "store", address: Address, limbs: readonly Term[]): void {
    const { limbBytes } = this.layout;
    for (const [i, limb] of limbs.entries()) this.memory[write](moved(address, limbBytes * i), limbBytes, limb);
  }

  /** The zeros on each side of a looped kernel's number. */
  private paddingOf(address: Address): Address[] {
    const { padding, limbs, limbBytes } = this.layout;
    return padding === 0 ? [] : [moved(address, -padding), moved(address, limbBytes * limbs.length)];
  }

  putPadding(address: Address): void {
    for (const start of this.paddingOf(address)) this.memory.put(start, this.layout.padding, constant(0n));
  }

  requirePadding(address: Address): void {
    for (const start of this.paddingOf(address))
      demand(
        isZero(this.words.expand(this.memory.load(start, this.layout.padding))),
        "range",
        "the zeros beside a number are not kept",
      );
  }

  readLimbs(address: Address, count: number = this.layout.limbs.length): Term[] {
    const { limbBytes, isSigned } = this.layout;
    return Array.from({ length: count }, (_, i) =>
      this.words.remainder(this.memory.load(moved(address, limbBytes * i), limbBytes), 8 * limbBytes, isSigned),
    );
  }

  /** The value of limbs that have been read. */
  evaluate(limbs: readonly Term[]): Evaluated {
    const { width, kind } = this.layout;
    const below = width * (limbs.length - 1);
    const { form, range } = this.settle(join(limbs, width), below + (kind === "unrolled" ? 64 : width));
    const lower = join(limbs.slice(0, -1), width);
    const top = shiftedDown({ min: range.min - lower.max + power(below) - 1n, max: range.max - lower.min }, below);
    return { form, value: range, limbs: [...limbs.slice(0, -1), overlap(limbs[limbs.length - 1], top)] };
  }

  /**
   * A number's words hold it only modulo 2^bits. If a term agrees with them modulo 2^bits, and the two cannot differ by
   * that much, then they are equal.
   */
  settle(whole: Term, bits: number): { form: Form; range: Range } {
    const form = this.words.expand(whole, { through: "products", liftBits: bits });
    const range = this.words.boundsOf(form);
    demand(
      range.max - whole.min < power(bits) && whole.max - range.min < power(bits),
      "range",
      "a word of a result may overflow",
    );
    return { form, range: overlap(range, whole) };
  }

  /** Fills the buffer with any number in [0, m), bit by bit, and returns that number. */
  fillBuffer(): Term {
    const { modulus, buffer, takesModulus } = this.kernel.contract;
    const bits = Array(bitLength(modulus)).fill(rangeOfBits(1, false));
    const { limbs, value } = anyNumber(
      { limbs: bits, value: { min: 0n, max: takesModulus ? modulus : modulus - 1n } },
      1,
    );
    for (let at = 0; at < buffer; at++) this.memory.put(at, 1, join(limbs.slice(8 * at, 8 * at + 8), 1));
    return value;
  }

  /** All of the buffer as one number, which must be in [0, m). */
  readBuffer(): Form {
    const { modulus, buffer } = this.kernel.contract;
    const whole = this.words.read(this.memory.load(0, buffer), 8 * buffer, false);
    const { form, range } = this.settle(whole, Math.max(bitLength(whole.max), bitLength(modulus)));
    demand(isWithin(range, { min: 0n, max: modulus - 1n }), "arithmetic", "its result may not be in [0, m)");
    return form;
  }
}
