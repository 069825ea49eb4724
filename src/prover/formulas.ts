// Proves the exported functions on registers: from any numbers within the bounds, each gives the polynomial that its
// contract states, within the bounds again.

import { demand, ProofError, power, rangeOfBits } from "./claims.js";
import type { StatedFormula } from "./contract.js";
import type { Routine } from "./decode.js";
import { statementOf } from "./equations.js";
import { type Argument, boundsHull, NumberRun, type Polynomial, type Summary, summarise } from "./helpers.js";
import { Count, Pointer, Rounds, type Value } from "./machine.js";
import { type Address, moved } from "./memory.js";
import { type Residue, Residues } from "./residues.js";
import { type Bounds, byCases, fits, type Kernel } from "./run.js";
import { Term } from "./terms.js";
import type { Word } from "./words.js";

export const PRODUCTS: Readonly<Record<string, StatedFormula>> = {
  mul: { parameters: "out a b", equations: "out.0=a.0*b.0" },
  sqr: { parameters: "out a times", equations: "out.0=sqr(a.0)" },
};

/** The residue is that of the value, which is R times what the register stands for. */
interface Known extends Bounds {
  readonly residue: Residue;
}

/** What all the runs on one kernel share. */
export class Arithmetic {
  readonly kernel: Kernel;
  readonly residues: Residues;
  readonly radix: bigint;
  private readonly summaries: Map<string, Summary> = new Map();
  private readonly keys: WeakMap<object, string> = new WeakMap();

  constructor(kernel: Kernel) {
    this.kernel = kernel;
    this.residues = new Residues(kernel.contract.modulus);
    this.radix = power(kernel.contract.registers?.radixBits ?? 0) % kernel.contract.modulus;
  }

  summary(routine: Routine, given: readonly Argument[]): Summary {
    const keyOf = (argument: Argument): string | number => {
      if (typeof argument !== "object") return argument;
      if (!this.keys.has(argument.limbs))
        this.keys.set(
          argument.limbs,
          [argument.value, ...argument.limbs].map(({ min, max }) => `${min.toString(32)}:${max.toString(32)}`).join(),
        );
      return this.keys.get(argument.limbs) as string;
    };
    const key = [this.kernel.program.routines.indexOf(routine), ...given.map(keyOf)].join(" ");
    try {
      if (!this.summaries.has(key)) this.summaries.set(key, summarise(this.kernel, this.residues, routine, given));
    } catch (error) {
      throw error instanceof ProofError ? new ProofError(error.claim, `in ${routine.name}, ${error.message}`) : error;
    }
    return this.summaries.get(key) as Summary;
  }

  substitute(polynomial: Polynomial, operands: readonly Residue[]): Residue {
    const { residues } = this;
    const monomial = (places: readonly number[]): Residue =>
      places.reduce((product, place) => residues.product(product, operands[place]), residues.constant(1n));
    return residues.sum(polynomial.map(([factor, places]) => [factor, monomial(places)]));
  }
}

/** A run of an exported function, in which each call of a helper is replaced by its summary. */
class ExportRun extends NumberRun {
  readonly arithmetic: Arithmetic;
  /** The residue of each operand, and of each flag. A test's flag also has the names of what it tests. */
  private readonly values: Residue[];
  private readonly flags: Map<Term, Residue | string[]> = new Map();
  private readonly numbers: Map<Term, readonly [readonly Term[], Known]> = new Map();

  constructor(arithmetic: Arithmetic, oracle?: () => boolean) {
    super(arithmetic.kernel, arithmetic.residues, oracle);
    this.arithmetic = arithmetic;
    // For a run-time modulus that number is R^2 mod m, by the premise of `setRadixSquared`.
    this.values = this.operands.map(() => arithmetic.residues.constant(arithmetic.radix ** 2n));
    this.call = (routine, inputs) => this.callHelper(routine, inputs);
  }

  /** Returns its limbs. */
  write(how: "put" | "store", address: Address, known: Known): readonly Term[] {
    const limbs = this.addOperand(how, address, known);
    this.values.push(known.residue);
    this.numbers.set(limbs[0], [limbs, known]);
    return limbs;
  }

  numberOf(limbs: readonly Term[]): Known {
    const [written, known] = this.numbers.get(limbs[0]) ?? [];
    if (known && written?.every((limb, i) => limb === limbs[i])) return known;
    const { form, ...bounds } = this.evaluateResult(limbs);
    return { ...bounds, residue: this.arithmetic.substitute(this.polynomialOf(form), this.values) };
  }

  numberAt(address: Address): Known {
    this.requirePadding(address);
    return this.numberOf(this.readLimbs(address));
  }

  /** The buffer's number, as one more operand. */
  addBuffer(): Residue {
    this.operands.push(this.fillBuffer());
    return this.values[this.values.push(this.arithmetic.residues.symbol("buffer")) - 1];
  }

  residueInBuffer(): Residue {
    return this.arithmetic.substitute(this.polynomialOf(this.readBuffer()), this.values);
  }

  addFlag(meaning: Residue | string[]): Term {
    const flag = new Term("flag", rangeOfBits(1, false));
    this.flags.set(flag, meaning);
    return flag;
  }

  flagOf(value: unknown): Residue {
    const testsIn = (term: Term): string[] => {
      const meaning = this.flags.get(term);
      if (Array.isArray(meaning)) return meaning;
      demand(term.kind === "and32", "arithmetic", "a flag is not made of its tests");
      return term.operands.flatMap(testsIn);
    };
    const meaning = this.flags.get(this.words.termOf(value));
    return meaning && !Array.isArray(meaning)
      ? meaning
      : this.arithmetic.residues.allZero(testsIn(this.words.termOf(value)));
  }

  /** An unrolled kernel's helpers all work on numbers. Of the others' only the product does, and the rest run inline. */
  private callHelper(routine: Routine, inputs: Value<Word>[]): Value<Word>[] | undefined {
    const { kind, limbs, limbBytes } = this.layout;
    if (inputs.some((input) => input instanceof Count) || (kind !== "unrolled" && inputs.length !== 3))
      return undefined;
    const { arithmetic } = this;
    const isAddress = (input: unknown): input is Address =>
      input instanceof Pointer || (typeof input === "number" && (input !== 1 || kind !== "unrolled"));
    const out = routine.results === 0 ? (inputs[0] as Address) : undefined;
    const numbers = inputs.map((input, i) =>
      isAddress(input) && (i > 0 || out === undefined) ? this.numberAt(input) : undefined,
    );
    const [flag, ...otherFlags] = inputs.filter((input) => typeof input === "object" && !isAddress(input));
    demand(
      otherFlags.length === 0 && (out === undefined ? inputs.length === 1 : isAddress(out)),
      "form",
      "a helper has unknown parameters",
    );
    const summaryFor = (flagValue: number): Summary => {
      const widened = (number: Known): Bounds =>
        kind !== "unrolled" && fits(number, this.layout) ? this.layout : number;
      const given = numbers.map(
        (number, i): Argument => (number ? widened(number) : i === 0 ? "out" : inputs[i] === flag ? flagValue : 1),
      );
      return arithmetic.summary(routine, given);
    };
    const [off, on = off] = (flag ? [0, 1] : [0]).map(summaryFor);
    this.requireApart(inputs.filter(isAddress), out, limbBytes * limbs.length, [...off.touched, ...on.touched]);

    const operands = numbers.flatMap((number) => number?.residue ?? []);
    const [ifOff, ifOn] = [off, on].map(({ polynomial }, i) =>
      i === 0 || flag ? arithmetic.substitute(polynomial, operands) : new Map(),
    );
    if (out === undefined) return [this.addFlag([arithmetic.residues.monic(ifOff)[0]])];
    const bounds = flag ? boundsHull(off, on) : off;
    this.requirePadding(out);
    this.write("store", out, {
      ...bounds,
      residue: flag ? arithmetic.residues.choice(this.flagOf(flag), ifOn, ifOff) : ifOff,
    });
    return [];
  }

  /** A summary holds where the output is an operand or clear of it, and where all are clear of the helper's own memory. */
  private requireApart(
    addresses: readonly Address[],
    out: Address | undefined,
    size: number,
    touched: readonly number[],
  ): void {
    const fixed = addresses.filter((address) => typeof address === "number");
    const isClear = (address: Address): boolean =>
      typeof address === "number"
        ? typeof out !== "number" || address === out || Math.abs(address - out) >= size + this.layout.padding
        : (address.offset - this.layout.origin) % this.layout.stride === 0;
    const stored = this.memory.storedFixed;
    const isShared = (at: number): boolean => stored.has(at) || fixed.some((start) => at >= start && at < start + size);
    demand(addresses.every(isClear) && !touched.some(isShared), "range", "a helper's numbers overlap");
  }

  requireResult(number: Known, residue: Residue, what: string): void {
    demand(fits(number, this.layout), "range", `${what} may leave the bounds of a register`);
    demand(
      this.arithmetic.residues.areEqual(number.residue, residue),
      "arithmetic",
      `${what} is not what the contract states`,
    );
  }
}

export function proveFormula(arithmetic: Arithmetic, routine: Routine, formula: StatedFormula): void {
  const { inputs, outputs, returns } = statementOf(formula, arithmetic.residues);
  const names = formula.parameters.split(" ");
  const scaled = (residue: Residue): Residue => arithmetic.residues.sum([[arithmetic.radix, residue]]);
  const repeats = names.includes("times");
  demand(!repeats || (inputs.size === 1 && outputs.size === 1), "form", "a formula that repeats has other operands");
  const consumed = new Set<number>();

  // The last round of a large square would be the same long proof again, unless it differs from the others.
  const [loop] = routine.body.slice(-1);
  const endsAtTurn =
    arithmetic.kernel.contract.registers?.kind !== "unrolled" &&
    loop?.op === "loop" &&
    loop.body.at(-1)?.op === "br_if";

  for (const isLast of repeats ? [...(endsAtTurn ? [] : [true]), false] : [true]) {
    byCases((oracle) => {
      const run = new ExportRun(arithmetic, arithmetic.kernel.contract.registers?.kind === "rows" ? oracle : undefined);
      const { stride, origin } = run.layout;
      const slot = (block: string, index: number): Address => moved(new Pointer(block, stride, origin), stride * index);
      let inputLimbs: readonly Term[] = [];
      const given = names.map((name): Value<Word> => {
        if (name === "times") return new Count(isLast);
        const registers = inputs.get(name) ?? outputs.get(name);
        if (!registers) return run.addFlag(arithmetic.residues.symbol(name));
        demand(!(inputs.has(name) && outputs.has(name)), "form", "a block is both an input and an output");
        run.memory.addBlock(name, outputs.has(name) ? registers.size : 0);
        for (const [index, residue] of registers) {
          if (outputs.has(name)) run.putPadding(slot(name, index));
          else inputLimbs = run.write("put", slot(name, index), { ...run.layout, residue: scaled(residue) });
        }
        return new Pointer(name);
      });

      const rounds = new Rounds<Word>();
      run.onLoop = (event, frame, loop) => {
        const wasStarted = rounds.hasStarted;
        const stops = rounds.hear(event, frame, loop, run, names);
        if (wasStarted || !rounds.hasStarted) return stops;
        const isInput =
          rounds.held.length === 0 ||
          (inputs.get(names[1])?.size === 1 && rounds.held.every((limb) => inputLimbs.includes(limb as Term)));
        demand(run.memory.stored.size === 0 && isInput, "arithmetic", "it starts its work before its loop");
        if (rounds.held.length > 0) run.memory.close(names[1]);
        return false;
      };
      let hasDeclined = false;
      run.decide = (condition) => {
        demand(
          returns && outputs.size > 0 && arithmetic.residues.areEqual(run.flagOf(condition), returns),
          "flow",
          "it branches on data",
        );
        hasDeclined = oracle();
        return hasDeclined;
      };
      const [result] = run.machine.run(routine, given);
      demand(run.machine.hasStopped !== isLast, "arithmetic", "it does not take `times` rounds");
      demand(
        !(repeats && endsAtTurn) || (run.machine.roundTests === 1 && rounds.endedAt(loop)),
        "form",
        "its last round differs",
      );
      for (const at of run.memory.consumed) consumed.add(Math.floor(Math.max(0, at) / stride));

      if (returns && outputs.size === 0)
        demand(
          arithmetic.residues.areEqual(run.flagOf(result), returns),
          "arithmetic",
          "its verdict is not what the contract states",
        );
      else if (returns)
        demand(result === Number(!hasDeclined), "arithmetic", "its verdict is not what the contract states");
      for (const [block, registers] of outputs) {
        demand(!hasDeclined || !run.memory.stored.has(block), "arithmetic", "it writes a result although it declines");
        for (const [index, residue] of hasDeclined ? [] : registers) {
          // Before the last round, only what the next one reads must be there.
          if (!isLast && !consumed.has(index)) continue;
          const carried = (limb: Term): Term => {
            const [next, ...others] = rounds.carried.filter(([start]) => start === limb).map(([, turn]) => turn);
            demand(next && others.length === 0, "arithmetic", "a round does not start as the first did");
            return run.words.remainder(run.words.termOf(next), 64, true);
          };
          const number =
            rounds.carried.length > 0 ? run.numberOf(inputLimbs.map(carried)) : run.numberAt(slot(block, index));
          run.requireResult(number, scaled(residue), `register ${index} of ${block}`);
        }
      }
      run.finish();
    });
  }
}

export function proveEnter(arithmetic: Arithmetic, routine: Routine): void {
  const run = new ExportRun(arithmetic);
  const out = run.memory.addBlock("out", 1);
  const x = run.addBuffer();
  run.putPadding(out);
  run.machine.run(routine, [new Pointer("out")]);
  demand(![...run.memory.storedFixed].some((at) => at < run.kernel.contract.buffer), "range", "it changes the buffer");
  run.requireResult(run.numberAt(out), arithmetic.residues.sum([[arithmetic.radix, x]]), "its result");
  run.finish();
}

export function proveLeave(arithmetic: Arithmetic, routine: Routine): void {
  const { residues, kernel, radix } = arithmetic;
  byCases((oracle) => {
    const run = new ExportRun(arithmetic, oracle);
    const x = residues.symbol("a");
    run.addBuffer();
    run.write("put", run.memory.addBlock("a"), { ...run.layout, residue: residues.sum([[radix, x]]) });
    run.machine.run(routine, [new Pointer("a")]);
    // How a value compares with a modulus that comes at run time is left to tests.
    if (!kernel.contract.takesModulus)
      demand(residues.areEqual(run.residueInBuffer(), x), "arithmetic", "it does not keep the value");
    run.finish();
  });
}

/** An unrolled kernel's `setModulus` or `setRadixSquared`: it copies the buffer's number to its place. */
export function proveSetter(arithmetic: Arithmetic, routine: Routine, place: string): void {
  const run = new ExportRun(arithmetic);
  const x = run.addBuffer();
  const { addresses, width, limbs } = run.layout;
  run.machine.run(routine, []);
  const stored = [
    ...run.readLimbs(addresses[place]),
    ...(place === "modulus" ? run.readLimbs(addresses.inverse, 1) : []),
  ];
  const isLimb = ({ min, max }: Term): boolean => min >= 0n && max < power(width);
  demand(
    stored.every(isLimb) && run.memory.storedFixed.size === 8 * stored.length,
    "range",
    "it stores more than limbs",
  );
  demand(
    arithmetic.residues.areEqual(run.numberOf(stored.slice(0, limbs.length)).residue, x),
    "arithmetic",
    "it does not keep the value",
  );
}
