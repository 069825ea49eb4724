// Proves `invert` and `jacobi` by induction over their batches. The bytes are held to the steps that are written out
// here; that those steps give an inverse, and keep their numbers within bounds, is the lemma in docs/proofs.md.

import { bitLength } from "../math/bits.js";
import { mod, modInverse } from "../math/modular.js";
import { demand, isWithin, power, type Range, rangeOfBits } from "./claims.js";
import type { Instruction, Routine } from "./decode.js";
import { Count, type Frame } from "./machine.js";
import { anyNumber, byCases, type Kernel, type Limbs, Run } from "./run.js";
import { add, constant, join, scale, subtract, Term } from "./terms.js";
import type { Word, Words } from "./words.js";

const STEPS: number = 30;
const LIMB: Range = rangeOfBits(STEPS, false);

/**
 * After this many steps g is 0, for any 0 <= g <= f <= 2^bits, where delta starts at 1/2. Bernstein, Harrison, Maxwell,
 * Wang, Wuille and Yang proved it in HOL Light.
 */
export function stepsNeeded(modulus: bigint): number {
  return Math.ceil((9437 * bitLength(modulus) + 1) / 4096);
}

/** One batch on the low words of f and g. zeta is -delta - 1/2, and each row of the matrix is left + right 2^32. */
function batch(words: Words, start: Term, low: readonly Term[]): { zeta: Term; matrix: Term[][] } {
  let [zeta, f, g, fRow, gRow] = [start, low[0], low[1], constant(1n), constant(power(32))];
  const both = (a: Term, b: Term): Term => words.bitwise("and", 64, a, b);
  for (let step = 0; step < STEPS; step++) {
    const isOdd = words.remainder(g, 1, true);
    const isPositive = words.shift(zeta, 63, 64, true);
    const swaps = both(isOdd, isPositive);
    const cancel = (first: Term, second: Term): Term[] => [
      words.choice(swaps, first, second),
      add(second, both(isOdd, words.choice(isPositive, first, scale(first, -1n)))),
    ];
    [[f, g], [fRow, gRow]] = [cancel(f, g), cancel(fRow, gRow)];
    zeta = subtract(words.bitwise("xor", 64, zeta, swaps), constant(1n));
    [g, fRow] = [words.shift(g, 1, 64, true), scale(fRow, 2n)];
  }
  const entriesOf = (row: Term): Term[] => {
    const left = words.remainder(row, 32, true);
    return [left, words.shift(subtract(row, left), 32, 64, true)];
  };
  return { zeta, matrix: [fRow, gRow].map(entriesOf) };
}

/** m follows f, g, d and e. A run-time m has 1 / m mod 2^30 in one more word. */
export function modulusSpan({ address, limbs }: NonNullable<Kernel["contract"]["steps"]>): [number, number] {
  return [address + 8 * 4 * limbs, address + 8 * (5 * limbs + 1)];
}

class StepsRun extends Run {
  readonly places: NonNullable<Kernel["contract"]["steps"]>;
  /** f and g, and for an inverse d and e. */
  readonly count: number;
  /** Constants, or for a run-time modulus any odd number up to the contract's, with any word for 1 / m mod 2^30. */
  readonly modulus: Limbs;
  readonly inverse: Term;
  numbers: Limbs[] = [];
  zeta: Term = constant(-1n);

  constructor(kernel: Kernel, inverts: boolean) {
    super(kernel);
    demand(kernel.contract.steps, "form", "its contract has no division steps");
    this.places = kernel.contract.steps;
    this.words.patience = 300_000 + 5000 * this.places.limbs;
    this.words.hasMasks = true;
    this.count = inverts ? 4 : 2;
    const { modulus, takesModulus } = kernel.contract;
    this.words.comparesFactors = takesModulus;
    const ranges = Array(this.places.limbs).fill(LIMB);
    this.modulus = takesModulus
      ? anyNumber({ limbs: ranges, value: { min: 1n, max: modulus } }, STEPS)
      : { limbs: [constant(modulus)], value: constant(modulus) };
    this.inverse = takesModulus ? new Term("limb", LIMB) : constant(modInverse(modulus, power(STEPS)));
    if (takesModulus)
      for (const [i, word] of [...this.modulus.limbs, this.inverse].entries())
        this.memory.put(modulusSpan(this.places)[0] + 8 * i, 8, word);
  }

  limbsOf(index: number): Term[] {
    const { address, limbs } = this.places;
    const read = Array.from({ length: limbs }, (_, i) =>
      this.words.remainder(this.memory.load(address + 8 * (limbs * index + i), 8), 64, true),
    );
    demand(
      read.slice(0, -1).every((limb) => isWithin(limb, LIMB)),
      "range",
      "a limb may outgrow its bits",
    );
    return read;
  }

  /** Any state that the lemma allows: f and g in [-m, m], and d and e in (-2 m, m). Other locals become unknown. */
  generalise({ routine, locals }: Frame<Word>): void {
    const { address, limbs, zeta, top } = this.places;
    const m = this.kernel.contract.modulus;
    const ranges = [...Array(limbs - 1).fill(LIMB), rangeOfBits(64, true)];
    this.numbers = Array.from({ length: this.count }, (_, index) => {
      const number = anyNumber(
        { limbs: ranges, value: index < 2 ? { min: -m, max: m } : { min: 1n - 2n * m, max: m - 1n } },
        STEPS,
      );
      for (const [i, limb] of number.limbs.entries()) this.memory.store(address + 8 * (limbs * index + i), 8, limb);
      return number;
    });
    for (const [i, bits] of routine.locals.entries())
      if (i !== top && i >= routine.parameters) locals[i] = this.unknown(bits);
    // delta changes its size by 1 at most in each step.
    this.zeta = new Term("any", rangeOfBits(24, true));
    locals[zeta] = this.zeta;
  }

  /** (f, g) = matrix (f, g) / 2^30; and the same for (d, e), with the multiple of m that makes it exact. */
  requireBatch({ locals }: Frame<Word>): void {
    const { words, numbers } = this;
    const { zeta, matrix } = batch(
      words,
      this.zeta,
      numbers.slice(0, 2).map(({ limbs }) => join(limbs.slice(0, 2), STEPS)),
    );
    demand(
      words.areEqual(words.termOf(locals[this.places.zeta]), zeta),
      "arithmetic",
      "a batch does not take the division steps",
    );
    for (let index = 0; index < this.count; index++) {
      const [row, pair] = [matrix[index % 2], numbers.slice(index & 2, (index & 2) + 2)];
      const columns = pair[0].limbs.map((_, i) =>
        add(words.product(row[0], pair[0].limbs[i]), words.product(row[1], pair[1].limbs[i])),
      );
      let correction = scale(words.remainder(columns[0], STEPS), -1n);
      if (index >= 2) {
        const [left, right] = pair.map(({ limbs }, i) =>
          words.bitwise("and", 64, row[i], words.shift(limbs[limbs.length - 1], 63, 64, true)),
        );
        const lowest = add(words.product(columns[0], this.inverse), add(left, right));
        const factor = subtract(add(left, right), words.remainder(lowest, STEPS));
        const multiple = this.modulus.limbs.map((limb) => words.product(factor, limb));
        // What the shift drops is 0 where `inverse` is right, which for a constant follows from the terms.
        correction = subtract(join(multiple, STEPS), words.remainder(add(columns[0], multiple[0]), STEPS));
      }
      const [result, wanted] = [
        scale(join(this.limbsOf(index), STEPS), power(STEPS)),
        add(join(columns, STEPS), correction),
      ];
      const stops = new Set(matrix.flat());
      demand(
        words.areEqual(result, wanted, { through: "products", stops }),
        "arithmetic",
        "a batch does not apply its matrix exactly",
      );
    }
  }

  /** Two masks: the sign of f, and whether |f| > 1. f is odd, so it is 1 or -1 where all its other bits are its sign. */
  masksOfGcd(): Term[] {
    const { words } = this;
    const [{ limbs }] = this.numbers;
    const sign = words.shift(limbs[limbs.length - 1], 63, 64, true);
    const withoutSign = limbs.map((limb) => words.bitwise("xor", 64, limb, sign));
    const [lowest, ...others] = withoutSign.map((limb) => words.remainder(limb, STEPS));
    const bits = [withoutSign[limbs.length - 1], ...others].reduce(
      (all, limb) => words.bitwise("or", 64, all, limb),
      words.shift(lowest, 1, 64, false),
    );
    return [sign, words.shift(words.bitwise("or", 64, bits, scale(bits, -1n)), 63, 64, true)];
  }

  /** The result is d f where f is 1 or -1, and else 0. The run has made each mask a constant, by cases. */
  requireInverse([sign, hasFactor]: readonly Term[]): void {
    const d = this.numbers[2];
    const { leaves, constant: offset, shift } = this.readBuffer();
    leaves.set(d.value, (leaves.get(d.value) ?? 0n) - (sign.min | 1n) * (hasFactor.min + 1n) * power(shift));
    const isRight =
      [sign, hasFactor].every(({ min, max }) => min === max) &&
      [offset, ...leaves.values()].every((factor) => mod(factor, this.kernel.contract.modulus) === 0n);
    demand(isRight, "arithmetic", "its result is not d f for an f of 1 or -1, and 0 for any other");
  }
}

/** Returns the count of steps that the function takes. */
export function proveDivisionSteps(kernel: Kernel, routine: Routine, inverts: boolean): number {
  const { modulus, takesModulus } = kernel.contract;
  let steps = 0;
  const prove = (phase: "turn" | "last" | "finish", oracle?: () => boolean): void => {
    const run = new StepsRun(kernel, inverts);
    const { words, places } = run;
    const x = run.fillBuffer();
    let outer: Instruction | undefined;
    let top: unknown;
    let masks: Term[] = [];
    run.onLoop = (event, frame, loop) => {
      const { locals } = frame;
      if (event === "enter" && !outer && locals[places.batches] !== undefined) {
        [outer, top] = [loop, locals[places.top]];
        const starts = [run.modulus.value, x, constant(0n), constant(1n)].slice(0, run.count);
        const isStart = starts.every((value, i) =>
          words.areEqual(join(run.limbsOf(i), STEPS), value, { through: "quotients" }),
        );
        demand(
          isStart && typeof top === "number" && words.areEqual(words.termOf(locals[places.zeta]), run.zeta),
          "arithmetic",
          "it does not start from m, x, 0 and 1",
        );
        steps = STEPS * Number(locals[places.batches]);
        demand(
          steps >= stepsNeeded(modulus) && steps < 2 ** 20,
          "steps",
          `it takes ${steps} division steps, and ${stepsNeeded(modulus)} are needed`,
        );
        run.generalise(frame);
        locals[places.batches] = new Count(phase === "last");
        if (oracle && inverts) masks = run.masksOfGcd();
        words.oracle = oracle;
        return phase === "finish";
      }
      if (loop !== outer) return false;
      run.requireBatch(frame);
      const count = locals[places.batches];
      const isNext = count instanceof Count && count.offset === -1 && locals[places.top] === top && locals[0] === 0;
      demand(isNext && (event === "again") === (phase === "turn"), "steps", "it does not count its batches");
      hasTurned = true;
      if (event === "leave") run.generalise(frame);
      return true;
    };
    let hasTurned = phase === "finish";
    run.machine.run(routine, [0]);
    demand(outer && hasTurned, "steps", "it leaves its loop of batches early");
    const [first, end] = modulusSpan(places);
    demand(![...run.memory.storedFixed].some((at) => at >= first && at < end), "range", "it changes the modulus");
    if (phase === "finish" && inverts && !takesModulus) run.requireInverse(masks);
    else if (phase === "finish" && !inverts)
      demand(![...run.memory.storedFixed].some((at) => at < kernel.contract.buffer), "range", "it changes the buffer");
    run.finish();
  };
  prove("turn");
  prove("last");
  if (takesModulus) prove("finish");
  else byCases((oracle) => prove("finish", oracle));
  return steps;
}

/** For a kernel with no registers: `setModulus` cuts the buffer's number into limbs, and changes nothing else. */
export function proveModulusOfSteps(kernel: Kernel, routine: Routine): void {
  const run = new StepsRun(kernel, true);
  const m = run.fillBuffer();
  run.machine.run(routine, []);
  const [first, end] = modulusSpan(run.places);
  const words = [...run.limbsOf(4), run.memory.load(end - 8, 8)];
  demand(
    words.every((word) => isWithin(word, LIMB)) && [...run.memory.storedFixed].every((at) => at >= first && at < end),
    "range",
    "it does not stay within the limbs of the modulus",
  );
  const isRight = run.words.areEqual(join(words.slice(0, -1), STEPS), m, { through: "quotients" });
  demand(isRight, "arithmetic", "its limbs are not those of the modulus");
}
