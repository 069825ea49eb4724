// A kernel's memory on terms: fixed addresses, and a block of registers for each parameter that names one.

import { demand, power } from "./claims.js";
import type { Instruction, Program } from "./decode.js";
import { Pointer } from "./machine.js";
import { constant, named, sum, type Term } from "./terms.js";
import type { Vector, Word, Words } from "./words.js";

export type Address = number | Pointer;

interface Cell {
  readonly start: number;
  readonly size: number;
  readonly term: Term;
}

/** Register r is at origin + stride r, and a function may reach `padding` bytes below it. */
export interface Geometry {
  readonly origin: number;
  readonly stride: number;
  readonly padding: number;
}

/**
 * The fixed bytes that some function reads before it writes them, and those that some function leaves changed. If no
 * byte is of both kinds, each call finds the first kind as the module's data has it.
 */
export interface Footprint {
  readonly assumed: Set<number>;
  readonly changed: Set<number>;
}

const FIXED: string = "";

export function moved(address: Address, bytes: number): Address {
  return typeof address === "number"
    ? address + bytes
    : new Pointer(address.block, address.scale, address.offset + bytes);
}

export class Memory {
  /** The fixed bytes that this run has read as they were at first. */
  readonly assumed: Set<number> = new Set();
  /** For each block, and for the fixed memory: the bytes that this run has stored. */
  readonly stored: Map<string, Set<number>> = new Map();
  /** The bytes that it has read of each input block. */
  readonly consumed: Set<number> = new Set();
  private readonly cells: Map<string, Map<number, Cell>> = new Map([[FIXED, new Map()]]);
  private readonly outputs: Map<string, number> = new Map();
  private readonly words: Words;
  private readonly program: Program;
  private readonly geometry: Geometry;

  constructor(words: Words, program: Program, geometry: Geometry) {
    this.words = words;
    this.program = program;
    this.geometry = geometry;
  }

  /** Returns the address of its first register. An output may be stored to, in so many registers. */
  addBlock(name: string, outputs: number = 0): Pointer {
    this.cells.set(name, new Map());
    if (outputs > 0) this.outputs.set(name, outputs);
    return new Pointer(name, this.geometry.stride, this.geometry.origin);
  }

  /** Any later read of the block fails. */
  close(name: string): void {
    this.cells.get(name)?.clear();
  }

  private locate(address: unknown, size: number): [block: string, offset: number] {
    if (typeof address === "number") {
      demand(address >= 0 && address + size <= this.program.memoryBytes, "range", "an address is outside the memory");
      return [FIXED, address];
    }
    demand(
      address instanceof Pointer && address.scale === this.geometry.stride && this.cells.has(address.block),
      "range",
      "an address is not a register's",
    );
    return [address.block, address.offset - this.geometry.origin];
  }

  /** For what is there before the call. */
  put(address: Address, size: number, term: Term): void {
    const [block, start] = this.locate(address, size);
    const [cells, cell] = [this.cells.get(block) as Map<number, Cell>, { start, size, term }];
    for (let i = 0; i < size; i++) cells.set(start + i, cell);
  }

  store(address: Address, size: number, term: Term): void {
    const [block, start] = this.locate(address, size);
    const end = this.geometry.stride * (this.outputs.get(block) ?? 0);
    demand(
      block === FIXED || (start >= -this.geometry.padding && start + size <= end && end > 0),
      "range",
      "a store is outside the output",
    );
    const stored = this.stored.get(block) ?? new Set();
    for (let i = 0; i < size; i++) stored.add(start + i);
    this.stored.set(block, stored);
    this.put(address, size, term);
  }

  /** A term that agrees with the bytes modulo 2^(8 size). */
  load(address: Address, size: number): Term {
    const [block, start] = this.locate(address, size);
    if (block !== FIXED && !this.outputs.has(block)) this.requireIntact(start, size);
    const cells = this.cells.get(block) as Map<number, Cell>;
    const [pieces, weights]: [Term[], bigint[]] = [[], []];
    let data = 0n;
    for (let at = start, end = start + size; at < end; ) {
      const cell = cells.get(at);
      const from = at++;
      if (!cell) {
        demand(block === FIXED, "range", "a load is outside the operands");
        this.assumed.add(from);
        data += BigInt(this.program.data.get(from) ?? 0) << BigInt(8 * (from - start));
        continue;
      }
      while (at < end && cells.get(at) === cell) at++;
      const upper = from === cell.start ? cell.term : this.words.quotient(cell.term, 8 * (from - cell.start));
      pieces.push(at < end ? this.words.read(upper, 8 * (at - from), false) : upper);
      weights.push(power(8 * (from - start)));
    }
    return sum(pieces, weights, pieces.length > 0 ? data : BigInt.asIntN(8 * size, data));
  }

  /** An output may be the same block as an input. So no input is read at a place where an output has been stored. */
  private requireIntact(start: number, size: number): void {
    const { stride, padding } = this.geometry;
    for (let at = start; at < start + size; at++) this.consumed.add(at);
    for (const block of this.outputs.keys()) {
      const stored = this.stored.get(block);
      // Neighbours share their padding.
      for (let at = start; stored && at < start + size; at++)
        demand(
          !stored.has(at) && !(padding && (stored.has(at - stride) || stored.has(at + stride))),
          "range",
          "an operand is read after a result may have replaced it",
        );
    }
  }

  /** Does a load or a store instruction. */
  access({ op, size, argument, isVector }: Instruction, base: unknown, value: unknown): Word[] {
    demand(typeof base === "number" || base instanceof Pointer, "range", "an address is not known");
    demand(typeof base !== "number" || base >= 0, "range", "an address is outside the memory");
    const address = moved(base, argument);
    const { words } = this;
    if (op === "store" && isVector) {
      // Each lane gets a name, at which a proof can stop.
      for (let i = 0; i < 8; i++) {
        const lane = words.lane(value as Vector, 16, i);
        this.store(moved(address, 2 * i), 2, lane.kind === "sum" && !lane.isConstant ? named(lane, 0, lane) : lane);
      }
    } else if (op === "store") this.store(address, size, words.termOf(value));
    else if (!isVector)
      return [
        op === "load" ? this.load(address, size) : words.read(this.load(address, size), 8 * size, op === "load_s"),
      ];
    else {
      const halves = Array.from({ length: size / 2 }, (_, i) => this.load(moved(address, 2 * i), 2));
      const spread = (i: number): Term => (i % 2 === 0 ? halves[i / 2] : constant(0n));
      return [
        {
          bits: 16,
          lanes: Array.from({ length: 8 }, (_, i) => (op === "load_spread" ? spread(i) : halves[i % halves.length])),
        },
      ];
    }
    return [];
  }

  /** The fixed bytes that this run has stored, but for those that it has put back as they were. */
  changed(): number[] {
    const cells = this.cells.get(FIXED) as Map<number, Cell>;
    return [...(this.stored.get(FIXED) ?? [])].filter((at) => {
      const { term, start } = cells.get(at) as Cell;
      return (
        !term.isConstant ||
        Number((term.constant >> BigInt(8 * (at - start))) & 255n) !== (this.program.data.get(at) ?? 0)
      );
    });
  }

  get storedFixed(): ReadonlySet<number> {
    return this.stored.get(FIXED) ?? new Set();
  }
}
