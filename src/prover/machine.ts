// Runs a function's control: calls, loops, locals and addresses, all of which are known. Data is left to a domain.

import { demand, ProofError } from "./claims.js";
import type { Instruction, Program, Routine } from "./decode.js";

/** scale r + offset, where r is the number of the register that a parameter names. It stands for every r at once. */
export class Pointer {
  readonly block: string;
  readonly scale: number;
  readonly offset: number;

  constructor(block: string, scale: number = 1, offset: number = 0) {
    this.block = block;
    this.scale = scale;
    this.offset = offset;
  }
}

/** T + offset, for a count of rounds T. Either T is 1, or it stands for every T above 1. */
export class Count {
  readonly isLast: boolean;
  readonly offset: number;

  constructor(isLast: boolean, offset: number = 0) {
    this.isLast = isLast;
    this.offset = offset;
  }
}

/** A number is an i32 whose value is known. */
export type Value<Data> = number | Pointer | Count | Data;

export interface Domain<Data> {
  /** Takes the instruction's operands from the stack, and leaves its results there. */
  apply(instruction: Instruction, stack: Value<Data>[]): void;
  /** What a local of so many bits holds: at first, and where nothing is known of it. */
  zero(bits: number): Value<Data>;
  unknown(bits: number): Data;
  /** Which way a branch on data goes. */
  decide(condition: Data): boolean;
  /** May do a call's work itself, and then gives its results. */
  call?(routine: Routine, inputs: Value<Data>[]): Value<Data>[] | undefined;
  /** Hears of each loop. It may change the locals. On `enter`, true skips the loop; on `again`, it ends the run. */
  onLoop?(event: "enter" | "again" | "leave", frame: Frame<Data>, loop: Instruction): boolean | undefined;
}

export interface Frame<Data> {
  readonly routine: Routine;
  /** A local that has not been set is undefined. */
  readonly locals: (Value<Data> | undefined)[];
}

/** What running a block gives, besides the depth of a branch. */
const [FELL_THROUGH, RETURNED, STOPPED] = [-1, 1e6, 2e6];

const ON_NUMBERS: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: Math.imul,
  div_u: (a, b) => (a >>> 0) / (b >>> 0),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b) => a << b,
  shr_s: (a, b) => a >> b,
  shr_u: (a, b) => a >>> b,
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt_s: (a, b) => a < b,
  gt_s: (a, b) => a > b,
  lt_u: (a, b) => a >>> 0 < b >>> 0,
  gt_u: (a, b) => a >>> 0 > b >>> 0,
  le_u: (a, b) => a >>> 0 <= b >>> 0,
};

/** No loop of a kernel has so many turns. */
const MOST_TURNS: number = 5000;

export class Machine<Data> {
  readonly globals: number[];
  /** Whether the domain ended the run at the turn of a loop. */
  hasStopped: boolean = false;
  /** How often the run has asked whether a round is the last. */
  roundTests: number = 0;
  private readonly program: Program;
  private readonly domain: Domain<Data>;

  constructor(program: Program, domain: Domain<Data>, globals: readonly number[] = program.globals) {
    this.program = program;
    this.domain = domain;
    this.globals = [...globals];
  }

  run(routine: Routine, inputs: Value<Data>[]): Value<Data>[] {
    demand(inputs.length === routine.parameters, "form", `${routine.name} has other parameters than its contract`);
    const stack: Value<Data>[] = [];
    this.hasStopped = this.block(routine.body, { routine, locals: [...inputs] }, stack) > STOPPED - MOST_TURNS;
    return stack.slice(stack.length - routine.results);
  }

  private block(body: readonly Instruction[], frame: Frame<Data>, stack: Value<Data>[]): number {
    const { locals } = frame;
    for (const instruction of body) {
      const { op, argument } = instruction;
      if (op === "get") stack.push(locals[argument] ?? this.domain.zero(frame.routine.locals[argument]));
      else if (op === "set") locals[argument] = stack.pop();
      else if (instruction.isVector || instruction.bits === 64 || instruction.size > 0)
        this.domain.apply(instruction, stack);
      else if (op === "const") stack.push(Number(instruction.constant));
      else if (instruction.pops === 2) this.onI32(instruction, stack);
      else {
        const exit = this.control(instruction, frame, stack);
        if (exit !== FELL_THROUGH) return exit;
      }
    }
    return FELL_THROUGH;
  }

  private control(instruction: Instruction, frame: Frame<Data>, stack: Value<Data>[]): number {
    const { op, argument, body, otherwise } = instruction;
    if (op === "br" || op === "br_if") return op === "br" || this.isTrue(stack.pop()) ? argument : FELL_THROUGH;
    if (op === "return") return RETURNED;
    if (op === "loop") return this.loop(instruction, frame, stack);
    if (op === "block" || op === "if")
      return Math.max(
        FELL_THROUGH,
        this.block(op === "block" || this.isTrue(stack.pop()) ? body : otherwise, frame, stack) - 1,
      );
    if (op === "call") {
      const callee = this.program.routines[argument];
      const inputs = stack.splice(stack.length - callee.parameters);
      stack.push(...(this.domain.call?.(callee, inputs) ?? this.run(callee, inputs)));
      return this.hasStopped ? STOPPED : FELL_THROUGH;
    }
    if (op === "tee") frame.locals[argument] = stack.at(-1);
    else if (op === "drop") stack.pop();
    else if (op === "get_global") stack.push(this.globals[argument]);
    else if (op === "set_global" && frame.routine.name === "setSize") this.globals[argument] = stack.pop() as number;
    else if (op === "select") stack.push(stack.splice(-3, 2)[Number(!this.isTrue(stack.pop()))]);
    else this.domain.apply(instruction, stack);
    return FELL_THROUGH;
  }

  private loop(loop: Instruction, frame: Frame<Data>, stack: Value<Data>[]): number {
    if (this.domain.onLoop?.("enter", frame, loop)) return FELL_THROUGH;
    for (let turn = 0; turn < MOST_TURNS; turn++) {
      const height = stack.length;
      const exit = this.block(loop.body, frame, stack);
      if (exit === FELL_THROUGH) this.domain.onLoop?.("leave", frame, loop);
      if (exit !== 0) return Math.max(FELL_THROUGH, exit - 1);
      demand(stack.length === height, "form", "a branch leaves values on the stack");
      if (this.domain.onLoop?.("again", frame, loop)) return STOPPED;
    }
    throw new ProofError("range", `a loop in ${frame.routine.name} does not end`);
  }

  private isLast(count: Count): boolean {
    this.roundTests++;
    return count.isLast;
  }

  private isTrue(condition: Value<Data> | undefined): boolean {
    if (typeof condition === "number") return condition !== 0;
    if (condition instanceof Count && condition.offset === -1) return !this.isLast(condition);
    demand(!(condition instanceof Count || condition instanceof Pointer), "range", "a branch depends on an argument");
    return this.domain.decide(condition as Data);
  }

  private onI32(instruction: Instruction, stack: Value<Data>[]): void {
    const { op } = instruction;
    const b = stack.pop() as Value<Data>;
    const a = stack.pop() as Value<Data>;
    if (typeof a === "number" && typeof b === "number") {
      demand(op !== "div_u" || b !== 0, "range", "it divides by 0");
      stack.push(Number(ON_NUMBERS[op](a, b)) | 0);
      return;
    }
    const [other, number] = typeof a === "number" && op !== "sub" ? [b, a] : [a, b];
    const step = typeof number === "number" ? { add: number, sub: -number }[op] : undefined;
    if (other instanceof Pointer && step !== undefined)
      stack.push(new Pointer(other.block, other.scale, other.offset + step));
    else if (other instanceof Pointer && op === "mul" && typeof number === "number")
      stack.push(new Pointer(other.block, other.scale * number, other.offset * number));
    else if (other instanceof Count && step !== undefined) stack.push(new Count(other.isLast, other.offset + step));
    else if (other instanceof Count && op === "eq" && other.offset === 0 && number === 1)
      stack.push(Number(this.isLast(other)));
    else {
      stack.push(a, b);
      this.domain.apply(instruction, stack);
    }
  }
}

/**
 * The induction for a function that takes `times`. At the turn of its loop, the locals must be as they were at the start
 * but for one round less, and with the output for the input. Any other local is unknown from the start on.
 */
export class Rounds<Data> {
  /** Each datum that a local held at the start, and what it holds at the turn. */
  readonly carried: [start: Data, turn: Data][] = [];
  /** The data at the start. Where there are none, the next round reads its input from the output's registers. */
  held: Data[] = [];
  private start: { frame: Frame<Data>; loop: Instruction; locals: Frame<Data>["locals"] } | undefined;

  hear(
    event: string,
    frame: Frame<Data>,
    loop: Instruction,
    domain: Domain<Data>,
    [out, input]: readonly string[],
  ): boolean {
    const isData = (value: unknown): value is Data =>
      typeof value === "object" && !(value instanceof Pointer || value instanceof Count);
    if (event === "enter" && !this.start && frame.locals.some((value) => value instanceof Count)) {
      this.start = { frame, loop, locals: [...frame.locals] };
      this.held = frame.locals.filter(isData);
      for (const [i, bits] of frame.routine.locals.entries()) frame.locals[i] ??= domain.unknown(bits);
    }
    if (event !== "again" || this.start?.frame !== frame || this.start.loop !== loop) return false;
    for (const [i, start] of this.start.locals.entries()) {
      const turn = frame.locals[i];
      let wanted = start;
      if (start instanceof Count) wanted = new Count(start.isLast, start.offset - 1);
      if (start instanceof Pointer && start.block === input && this.held.length === 0)
        wanted = new Pointer(out, start.scale, start.offset);
      if (isData(start) && isData(turn)) this.carried.push([start, turn]);
      else if (start !== undefined)
        demand(
          !isData(start) && !isData(turn) && JSON.stringify(turn) === JSON.stringify(wanted),
          "arithmetic",
          "a round does not start as the first did",
        );
    }
    return true;
  }

  /** Whether the induction is over this loop, and the branch back to its start is its last instruction alone. */
  endedAt(loop: Instruction): boolean {
    return this.start?.loop === loop && loop.body.slice(0, -1).every(({ op }) => !/^(?:br|br_if|if|block)$/.test(op));
  }

  get hasStarted(): boolean {
    return this.start !== undefined;
  }
}
