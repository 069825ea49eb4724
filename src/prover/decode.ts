// Reads a kernel's bytes. A section or an instruction that is not listed here is a failure.

import { demand, ProofError } from "./claims.js";

export interface Instruction {
  readonly op: string;
  /** The bits of a word, or of one lane of a vector. */
  readonly bits: number;
  readonly isVector: boolean;
  readonly pops: number;
  readonly pushes: number;
  /** The bytes that a load or a store moves. */
  readonly size: number;
  /** An index, a depth or an offset. */
  argument: number;
  constant: bigint;
  lanes: readonly number[];
  body: readonly Instruction[];
  otherwise: readonly Instruction[];
}

export interface Routine {
  readonly name: string;
  readonly parameters: number;
  readonly results: number;
  /** The bits of each parameter and local. */
  readonly locals: readonly number[];
  readonly body: readonly Instruction[];
}

export interface Program {
  readonly routines: readonly Routine[];
  readonly exports: ReadonlyMap<string, Routine>;
  readonly globals: readonly number[];
  readonly memoryBytes: number;
  /** The bytes of the first memory that are not 0. */
  readonly data: ReadonlyMap<number, number>;
}

/** Rows by the operands that they take and give. An entry is opcode:name, and then the bytes of a memory access. */
const INSTRUCTIONS: Readonly<Record<string, string>> = {
  "0 0": "02:block 03:loop 0c:br 0f:return 10:call",
  "1 0": "04:if 0d:br_if 1a:drop 21:set 24:set_global",
  "0 1": "20:get 23:get_global 3f:memory_size 41:i32.const 42:i64.const fd0c:i16x8.const",
  "1 1": `22:tee 40:memory_grow 45:i32.eqz 50:i64.eqz 7a:i64.ctz a7:i32.wrap ad:i64.extend_u c4:i64.extend32_s fd12:i64x2.splat
    28:i32.load:4 29:i64.load:8 2d:i32.load_u:1 2e:i32.load_s:2 31:i64.load_u:1
    fd00:i16x8.load:16 fd04:i16x8.load_spread:8 fd09:i16x8.load_splat:4`,
  "2 0": "36:i32.store:4 37:i64.store:8 3b:i32.store:2 fd0b:i16x8.store:16",
  "2 1": `46:i32.eq 47:i32.ne 48:i32.lt_s 49:i32.lt_u 4a:i32.gt_s 4b:i32.gt_u 4d:i32.le_u 52:i64.ne
    6a:i32.add 6b:i32.sub 6c:i32.mul 6e:i32.div_u 71:i32.and 72:i32.or 73:i32.xor 74:i32.shl 75:i32.shr_s 76:i32.shr_u
    7c:i64.add 7d:i64.sub 7e:i64.mul 83:i64.and 84:i64.or 85:i64.xor 86:i64.shl 87:i64.shr_s 88:i64.shr_u
    fd0d:i16x8.shuffle fd4e:i16x8.and fd50:i16x8.or fd8d:i16x8.shr_u fd8e:i16x8.add
    fdab:i32x4.shl fdac:i32x4.shr_s fdae:i32x4.add fdba:i32x4.dot`,
  "3 0": "fc0b:fill",
  "3 1": "1b:select",
  "2 2": "fc15:i64.mul_wide_s fc16:i64.mul_wide_u",
  "4 2": "fc13:i64.add128 fc14:i64.sub128",
};

const SHAPES: ReadonlyMap<number, Instruction> = new Map(
  Object.entries(INSTRUCTIONS).flatMap(([counts, entries]) =>
    entries.split(/\s+/).map((entry): [number, Instruction] => {
      const [, code, bits = 32, vector, op, size = 0] = /^(\w+):(?:i(\d+)(x\d)?\.)?(\w+)(?::(\d+))?$/.exec(entry) ?? [];
      const [pops, pushes] = counts.split(" ").map(Number);
      const immediates = { argument: 0, constant: 0n, lanes: [], body: [], otherwise: [] };
      // As a key of an object, the name is a string that the engine compares at once.
      const [name] = Object.keys({ [op]: 0 });
      const shape = { op: name, bits: Number(bits), isVector: Boolean(vector), pops, pushes, size: Number(size) };
      return [Number.parseInt(code, 16), { ...shape, ...immediates }];
    }),
  ),
);

const INDEXED: RegExp = /^(?:br|br_if|call|get|set|tee|[gs]et_global)$/;
const BITS_OF_TYPE: Readonly<Record<number, number>> = { 127: 32, 126: 64, 123: 128 };
const [ELSE, END, NO_RESULT, PAGE_BYTES, MOST_LOCALS] = [0x05, 0x0b, 0x40, 65_536, 50_000];
const SECTIONS = { custom: 0, types: 1, functions: 3, memory: 5, globals: 6, exports: 7, code: 10, data: 11 } as const;

class Reader {
  position: number = 0;
  private readonly source: Uint8Array;

  constructor(source: Uint8Array) {
    this.source = source;
  }

  byte(): number {
    demand(this.position < this.source.length, "form", "it ends too soon");
    return this.source[this.position++];
  }

  bytes(count: number): number[] {
    return Array.from({ length: Math.min(count, this.source.length) }, () => this.byte());
  }

  natural(): number {
    const byte = this.byte();
    return byte < 128 ? byte : byte - 128 + 128 * this.natural();
  }

  signed(): bigint {
    const byte = this.byte();
    return byte < 128 ? BigInt(byte < 64 ? byte : byte - 128) : BigInt(byte - 128) + 128n * this.signed();
  }

  list<T>(item: () => T): T[] {
    return Array.from({ length: Math.min(this.natural(), this.source.length) }, item);
  }

  /** Up to an `end` or an `else`, which is then the last byte read. */
  instructions(): Instruction[] {
    const all: Instruction[] = [];
    for (let code = this.byte(); code !== END && code !== ELSE; code = this.byte()) {
      const whole = code >= 0xfc ? 256 * code + Math.min(this.natural(), 255) : code;
      const shape = SHAPES.get(whole);
      if (!shape)
        throw new ProofError("form", `it has the instruction 0x${whole.toString(16)}, which the prover does not know`);
      all.push(this.withImmediates({ ...shape }));
    }
    return all;
  }

  private withImmediates(instruction: Instruction): Instruction {
    const { op, size, isVector } = instruction;
    if (size > 0) {
      // A higher value here would name another memory.
      demand(this.natural() < 8, "form", "an access is not to the one memory");
      instruction.argument = this.natural();
    } else if (op === "block" || op === "loop" || op === "if") {
      demand(this.byte() === NO_RESULT, "form", "a block has a result");
      instruction.body = this.instructions();
      if (this.source[this.position - 1] === ELSE) instruction.otherwise = this.instructions();
    } else if (op === "const" && !isVector) instruction.constant = this.signed();
    else if (op === "const" || op === "shuffle") instruction.lanes = this.bytes(16);
    else if (op === "fill" || op.startsWith("memory")) this.byte();
    else if (INDEXED.test(op)) instruction.argument = this.natural();
    return instruction;
  }
}

/** The rules for a shuffle hold only where it moves pairs of bytes that are one lane of 16 bits. */
export function requireWholeLanes(bytes: Instruction["lanes"]): void {
  const areWhole = bytes.every((byte, i) => byte === bytes[i & ~1] + (i & 1) && byte % 2 === i % 2);
  demand(areWhole, "range", "a shuffle splits a lane");
}

export function decode(bytes: Uint8Array): Program {
  const reader = new Reader(bytes);
  demand(reader.bytes(8).join() === "0,97,115,109,1,0,0,0", "form", "it is not WebAssembly");
  const sections = new Map<number, Reader>();
  while (reader.position < bytes.length) {
    const id = reader.byte();
    const end = reader.natural() + reader.position;
    demand(
      Object.values<number>(SECTIONS).includes(id),
      "form",
      `it has section ${id}, which the prover does not know`,
    );
    demand(id === SECTIONS.custom || !sections.has(id), "form", `it has section ${id} twice`);
    sections.set(id, new Reader(bytes.subarray(reader.position, end)));
    reader.position = end;
  }
  const listIn = <T>(section: keyof typeof SECTIONS, item: (inner: Reader) => T): T[] => {
    const inner = sections.get(SECTIONS[section]);
    return inner?.list(() => item(inner)) ?? [];
  };
  const typeIn = (inner: Reader): number => {
    const bits = BITS_OF_TYPE[inner.byte()];
    demand(bits, "form", "it has a type that the prover does not know");
    return bits;
  };
  const constantIn = (inner: Reader): number => {
    const [first, ...rest] = inner.instructions();
    demand(first?.op === "const" && rest.length === 0, "form", "an initial value is not a constant");
    return Number(first.constant);
  };

  const types = listIn(
    "types",
    (inner) => inner.byte() && [0, 1].map(() => inner.list(() => typeIn(inner))),
  ) as number[][][];
  const signatures = listIn("functions", (inner) => types[inner.natural()]);
  const [pages = 0] = listIn("memory", (inner) =>
    inner.byte() ? [inner.natural(), inner.natural()][0] : inner.natural(),
  );
  const globals = listIn("globals", (inner) => inner.bytes(2) && constantIn(inner));
  const names = listIn("exports", (inner) => ({
    name: Buffer.from(inner.bytes(inner.natural())).toString(),
    isFunction: inner.byte() === 0,
    index: inner.natural(),
  })).filter(({ isFunction }) => isFunction);
  let index = -1;
  const routines = listIn("code", (inner): Routine => {
    const [parameters, results] = signatures[++index];
    inner.natural();
    const locals = inner.list((): number[] => Array(Math.min(inner.natural(), MOST_LOCALS)).fill(typeIn(inner))).flat();
    const name = names.find((named) => named.index === index)?.name ?? `function ${index}`;
    const body = inner.instructions();
    return { name, parameters: parameters.length, results: results.length, locals: [...parameters, ...locals], body };
  });
  const data = new Map<number, number>();
  listIn("data", (inner) => {
    demand(inner.byte() === 0, "form", "a data segment is not for the one memory");
    const start = constantIn(inner);
    for (const [i, byte] of inner.bytes(inner.natural()).entries())
      byte ? data.set(start + i, byte) : data.delete(start + i);
  });
  const exports = new Map(names.map(({ name, index }) => [name, routines[index]]));
  return { routines, exports, globals, memoryBytes: PAGE_BYTES * pages, data };
}
