// Range alone, for the looped kernels that have too many sizes or too many digits for terms. A word is a range, and so
// is a vector, for all its lanes at once. Memory is areas, each with one range for all its words.

import { demand, hull, isWithin, ProofError, power, type Range, rangeOfBits, shiftedDown, times } from "./claims.js";
import type { Registers } from "./contract.js";
import { type Instruction, type Routine, requireWholeLanes } from "./decode.js";
import { Count, type Domain, type Frame, Machine, Pointer, Rounds, type Value } from "./machine.js";
import type { Kernel } from "./run.js";

/** It holds an integer that agrees with the word, or with each lane, modulo 2^bits. */
interface Span extends Range {
  /** The bits of a vector's lanes. */
  readonly lane?: number;
  /** Where it is the result of a left shift: the count. Where it is the upper half or the sign of a word: that word. */
  readonly raisedBy?: number;
  readonly above?: Span;
  /** For a vector: what each instruction has made of it. */
  readonly results?: Map<unknown, Map<unknown, Span>>;
}

type Area = Registers["areas"][number] & { vector?: Span };

const exactly = (value: bigint): Span => ({ min: value, max: value });
const plus = (a: Range, b: Range): Span => ({ min: a.min + b.min, max: a.max + b.max });
const minus = (a: Range, b: Range): Span => ({ min: a.min - b.max, max: a.max - b.min });

function fitting(span: Span, bits: number, isSigned: boolean): Span {
  demand(isWithin(span, rangeOfBits(bits, isSigned)), "range", "a word or a lane may overflow");
  return span;
}

/** The low half of a wide sum is meant to wrap. */
function unsigned(span: Span, bits: number): Range {
  return isWithin(span, rangeOfBits(bits, false)) ? span : rangeOfBits(bits, false);
}

function onWords(op: string, bits: number, a: Span, b: Span): Span {
  const count = Number(b.min) & (bits - 1);
  demand(!op.startsWith("sh") || b.min === b.max, "range", "the count of a shift is not known");
  if (op === "add" || op === "sub") return (op === "add" ? plus : minus)(a, b);
  if (op === "mul") return times(a, b);
  if (op === "shl") return { ...times(a, exactly(power(count))), raisedBy: count };
  if (op === "shr_s" && a.raisedBy === count) return rangeOfBits(bits - count, true);
  if (op === "shr_s") return { ...shiftedDown(fitting(a, bits, true), count), above: count === 63 ? a : undefined };
  if (op === "shr_u") return shiftedDown(fitting(a, bits, false), count);
  if (op === "and") {
    const [mask] = [a, b].filter((span) => isWithin(span, rangeOfBits(1, true)));
    const [limit] = [a, b]
      .filter((span) => isWithin(span, rangeOfBits(bits, false)))
      .sort((x, y) => Number(x.max - y.max));
    if (mask || limit) return mask ? hull(mask === a ? b : a, exactly(0n)) : { min: 0n, max: limit.max };
  }
  demand(op === "and" || op === "or" || op === "xor", "range", `there is no rule for ${op} on data`);
  return rangeOfBits(bits, false);
}

/** The half lanes of a vector of 32-bit lanes, low or high. */
function halves(vector: Span, isHigh: boolean): Range {
  return vector.lane === 32 && isHigh ? shiftedDown(vector, 16) : vector;
}

class Ranges implements Domain<Span> {
  readonly machine: Machine<Span>;
  /** Whether the function may store to the areas that hold the modulus. */
  isSetter: boolean = false;
  stride: number = 0;
  onLoop: Domain<Span>["onLoop"];
  private readonly layout: Registers;
  private readonly buffer: Area;
  private readonly areas: readonly Area[];
  /** The registers of an operand, and of the output. */
  private readonly blocks: readonly Area[];
  private readonly vectors: Map<string, Span> = new Map();
  private readonly proven: Set<string> = new Set();

  constructor({ program, contract }: Kernel) {
    this.layout = contract.registers as Registers;
    this.buffer = { span: [0, contract.buffer], isScratch: true, words: rangeOfBits(64, false) };
    this.areas = this.layout.areas.map((area) => ({ ...area }));
    this.blocks = [false, true].map((isScratch) => ({ span: [0, 0], isScratch, words: this.layout.limbs[0] }));
    this.machine = new Machine(program, this);
  }

  zero(bits: number): Value<Span> {
    return bits === 32 ? 0 : bits === 64 ? exactly(0n) : this.vector(exactly(0n), 16);
  }

  unknown(bits: number): Span {
    return bits === 128 ? this.vector(rangeOfBits(16, true), 16) : rangeOfBits(bits, true);
  }

  decide(): boolean {
    throw new ProofError("flow", "it branches on data");
  }

  /** Memory is the same at each call, so one with the same arguments need not run again. */
  call(routine: Routine, inputs: Value<Span>[]): Value<Span>[] | undefined {
    const key = JSON.stringify([routine.name, this.isSetter, this.machine.globals, inputs], (_, value) =>
      typeof value === "bigint" ? `${value}` : value,
    );
    if (routine.results === 0 && this.proven.has(key)) return [];
    this.proven.add(key);
    return undefined;
  }

  private vector({ min, max, raisedBy }: Span, lane: number): Span {
    const key = `${min} ${max} ${lane} ${raisedBy}`;
    if (!this.vectors.has(key)) this.vectors.set(key, { min, max, lane, raisedBy, results: new Map() });
    return this.vectors.get(key) as Span;
  }

  apply(instruction: Instruction, stack: Value<Span>[]): void {
    const { op, bits, pops, size } = instruction;
    if (size > 0) {
      const value = op === "store" ? stack.pop() : undefined;
      const result = this.access(instruction, stack.pop(), value);
      if (result) stack.push(result);
    } else if (instruction.isVector) {
      const b = pops === 2 ? stack.pop() : undefined;
      const a = (pops > 0 ? stack.pop() : this.unknown(128)) as Span;
      const known = a.results?.get(instruction) ?? new Map();
      if (!known.has(b)) a.results?.set(instruction, known.set(b, this.onVectors(instruction, a, this.spanOf(b ?? 0))));
      stack.push(known.get(b));
    } else if (op === "fill") {
      const [start, value, count] = stack.splice(-3) as number[];
      demand(
        this.isSetter &&
          value === 0 &&
          start >= 0 &&
          start + count <= this.layout.origin + this.layout.stride * (this.layout.count + 1),
        "range",
        "it clears other memory",
      );
    } else if (op === "const") stack.push(exactly(instruction.constant));
    else {
      const [a, b = a, c, d] = stack.splice(stack.length - pops).map((operand) => this.spanOf(operand));
      if (instruction.pushes === 1) stack.push(onWords(op, bits, a, b));
      else stack.push(...this.onWide(op, a, b, c, d));
    }
  }

  private spanOf(value: unknown): Span {
    demand(!(value instanceof Pointer || value instanceof Count), "range", "an address or a count is used as data");
    return typeof value === "number" ? exactly(BigInt(value)) : (value as Span);
  }

  private onWide(op: string, a: Span, b: Span, c: Span, d: Span): Span[] {
    const wide = (low: Span, high: Span): Range =>
      high.above === low ? low : plus(unsigned(low, 64), times(high, exactly(power(64))));
    const isSigned = op === "mul_wide_s";
    const whole = op.startsWith("mul")
      ? times(isSigned ? fitting(a, 64, true) : unsigned(a, 64), isSigned ? fitting(b, 64, true) : unsigned(b, 64))
      : (op === "add128" ? plus : minus)(wide(a, b), wide(c, d));
    return [fitting(whole, 128, whole.min < 0n), { ...shiftedDown(whole, 64), above: whole }];
  }

  private onVectors({ op, bits, lanes }: Instruction, a: Span, b: Span): Span {
    const inLanes = (vector: Span, size: number): Span => {
      if (vector.lane === size || (vector.min === 0n && vector.max === 0n)) return vector;
      return size === 32 ? rangeOfBits(32, true) : hull(halves(vector, false), halves(vector, true));
    };
    if (op === "const") {
      const view = new DataView(Uint8Array.from(lanes).buffer);
      const lane = view.getInt16(0, true) === view.getInt16(2, true) ? 16 : 32;
      const values = lanes.flatMap((_, at) =>
        at % (lane / 8) ? [] : exactly(BigInt(view[`getInt${lane}`](at, true))),
      );
      return this.vector(values.reduce(hull), lane);
    }
    if (op === "shuffle") {
      requireWholeLanes(lanes);
      return this.vector(lanes.map((byte) => halves(byte < 16 ? a : b, (byte & 2) !== 0)).reduce(hull), 16);
    }
    if (op === "dot") {
      const product = times(fitting(inLanes(a, 16), 16, true), fitting(inLanes(b, 16), 16, true));
      return this.vector(plus(product, product), 32);
    }
    const size = op === "and" || op === "or" ? Math.max(a.lane ?? 16, b.lane ?? 16) : bits;
    return this.vector(onWords(op, size, inLanes(a, size), op.startsWith("sh") ? b : inLanes(b, size)), size);
  }

  private access({ op, size, argument, isVector }: Instruction, address: unknown, value: unknown): Span | undefined {
    const { origin, padding, kind } = this.layout;
    const start = (address instanceof Pointer ? address.offset - origin : (address as number)) + argument;
    let area: Area | undefined;
    if (address instanceof Pointer && address.scale === this.stride && start >= -padding && start + size <= this.stride)
      area = this.blocks[Number(address.block === "out")];
    else if (typeof address === "number" && address >= 0)
      area =
        start + size <= this.buffer.span[1]
          ? this.buffer
          : this.areas.find(({ span }) => span[0] <= start && start + size <= span[1]);
    demand(area && (op !== "store" || area.isScratch || this.isSetter), "range", "an address leaves its place");
    // Digits are 16 bits apart. Any other word may have any bits.
    const hasDigits = kind === "looped" && area !== this.buffer;
    const isDigit = isVector || size === 2;
    demand(!hasDigits || start % 2 === 0, "range", "an address splits a digit");
    if (op === "store") {
      const stored = isVector ? hull(halves(value as Span, false), halves(value as Span, true)) : this.spanOf(value);
      demand(
        !hasDigits || (isWithin(stored, area.words) && (isDigit || value === 0)),
        "range",
        "a digit may leave its bounds",
      );
      return undefined;
    }
    if (!isVector) return hasDigits && op === "load_s" ? area.words : rangeOfBits(8 * size, op === "load_s");
    area.vector ??= this.vector(hasDigits ? hull(area.words, exactly(0n)) : rangeOfBits(16, true), 16);
    return area.vector;
  }
}

/** Calls `onSize` for each size that the kernel may have, with a way to prove a function at that size. */
export function proveRanges(
  kernel: Kernel,
  onSize: (prove: (routine: Routine, parameters: string) => void, stride: number, globals: number[]) => void,
): void {
  const { program, contract } = kernel;
  const { areas, kind, stride, limbs } = contract.registers as Registers;
  for (const { span, words, isScratch } of areas) {
    for (let at = span[0]; at < span[1]; at++) {
      demand(!kernel.footprint.changed.has(at), "range", "two of its areas overlap");
      (isScratch ? kernel.footprint.changed : kernel.footprint.assumed).add(at);
      const digit = BigInt.asIntN(16, BigInt((program.data.get(at & ~1) ?? 0) + 256 * (program.data.get(at | 1) ?? 0)));
      demand(
        kind === "rows" || (isWithin(exactly(digit), words) && isWithin(exactly(0n), limbs[0])),
        "range",
        "a constant is outside its bounds",
      );
    }
  }
  const ranges = new Ranges(kernel);
  const prove = (routine: Routine, parameters: string): void => {
    const names = parameters.split(" ").filter(Boolean);
    ranges.isSetter = routine.name.startsWith("set");
    for (const isLast of names.includes("times") ? [true, false] : [true]) {
      const rounds = new Rounds<Span>();
      ranges.onLoop = (event, frame: Frame<Span>, loop) => rounds.hear(event, frame, loop, ranges, names);
      ranges.machine.run(
        routine,
        names.map((name) => (name === "times" ? new Count(isLast) : new Pointer(name))),
      );
      demand(
        ranges.machine.hasStopped !== isLast && rounds.held.length === 0,
        "range",
        "it does not take `times` rounds",
      );
    }
  };
  const seen = new Set<string>();
  for (let bits = 2; bits === 2 || (contract.takesModulus && contract.modulus >> BigInt(bits - 1) > 0n); bits++) {
    ranges.isSetter = true;
    ranges.onLoop = undefined;
    if (contract.takesModulus) ranges.machine.run(program.exports.get("setSize") as Routine, [bits]);
    const { globals } = ranges.machine;
    if (seen.has(`${globals}`)) continue;
    seen.add(`${globals}`);
    // With a run-time modulus, the last global is the stride.
    ranges.stride = globals.at(-1) ?? stride;
    demand(ranges.stride <= stride, "range", "its registers outgrow their place");
    onSize(prove, ranges.stride, globals);
  }
}
