// Proves a helper for the bounds of one call: those of its result, and the result as a polynomial modulo m. An exported
// function is then a list of such calls on numbers.

import { mod } from "../math/modular.js";
import { demand, hull, isWithin, ProofError, power, rangeOfBits } from "./claims.js";
import type { Routine } from "./decode.js";
import { evaluateSweeps } from "./looped.js";
import type { Value } from "./machine.js";
import type { Address } from "./memory.js";
import type { Residues } from "./residues.js";
import { anyNumber, type Bounds, byCases, type Evaluated, type Kernel, Run } from "./run.js";
import { constant, type Form, scale, Term } from "./terms.js";
import type { Word } from "./words.js";

/** Each entry is a coefficient, and the places of the operands that it multiplies. */
export type Polynomial = readonly (readonly [coefficient: bigint, operands: readonly number[]])[];

/** Each argument is the output, an operand within bounds, or a known count. */
export type Argument = "out" | Bounds | number;

export interface Summary extends Bounds {
  /** For a test, which has no output: its result is 1 just where this is 0. */
  readonly polynomial: Polynomial;
  /** The fixed bytes that it reads or stores. */
  readonly touched: ReadonlySet<number>;
}

/** A run on registers. A kernel that takes its modulus finds any odd m in its memory, with -1 / m and one more number. */
export class NumberRun extends Run {
  /** The values that results are polynomials in. */
  readonly operands: Term[] = [];
  private readonly residues: Residues;
  private modulus: Term | undefined;

  constructor(kernel: Kernel, residues: Residues, oracle?: () => boolean) {
    super(kernel);
    const { kind, width, limbs, addresses } = this.layout;
    this.residues = residues;
    this.words.oracle = oracle;
    this.words.mostTraced = kind === "unrolled" ? 1 : 3;
    this.words.isThorough = kind === "unrolled";
    if (!kernel.contract.takesModulus) return;
    const bounds = {
      limbs: limbs.map(() => rangeOfBits(width, false)),
      value: { min: 0n, max: kernel.contract.modulus },
    };
    const [m, other] = [0, 1].map(() => anyNumber(bounds, width));
    const inverse = new Term("limb", bounds.limbs[0]);
    this.modulus = m.value;
    this.writeLimbs("put", addresses.modulus, m.limbs);
    this.writeLimbs("put", addresses.inverse, [inverse]);
    this.writeLimbs("put", addresses.radixSquared, other.limbs);
    this.operands.push(other.value);
    // (x inverse mod 2^width) times the lowest limb of m agrees with -x.
    const cofactor = (product: Term | undefined, factor: Term): Term | undefined =>
      product?.kind === "product" && product.operands.includes(factor)
        ? product.operands.find((part) => part !== factor)
        : undefined;
    this.words.congruent = (leaf, bits) => {
      const digit = cofactor(leaf, m.limbs[0]);
      const x =
        digit?.kind === "remainder" && bits <= Math.min(width, digit.bits) && cofactor(digit.operands[0], inverse);
      return x ? scale(x, -1n) : undefined;
    };
  }

  /** Puts any number within the bounds at an address, as a new operand. */
  addOperand(write: "put" | "store", address: Address, bounds: Bounds): readonly Term[] {
    const { limbs, value } = anyNumber(bounds, this.layout.width);
    if (write === "put") this.putPadding(address);
    this.writeLimbs(write, address, limbs);
    this.operands.push(value);
    return limbs;
  }

  evaluateResult(limbs: readonly Term[]): Evaluated {
    const { kind, addresses } = this.layout;
    return kind === "looped" && this.memory.storedFixed.has(addresses.product)
      ? evaluateSweeps(this, limbs)
      : this.evaluate(limbs);
  }

  /** Every other unknown must drop out modulo m. */
  polynomialOf({ leaves, constant: offset, shift }: Form): Polynomial {
    const { modulus } = this.residues;
    const unit = this.residues.inverse(power(shift) % modulus);
    return [
      [offset, []] as const,
      ...[...leaves].map(([leaf, factor]) => [factor, leaf.kind === "product" ? leaf.operands : [leaf]] as const),
    ]
      .filter(([factor, parts]) =>
        this.modulus ? factor !== 0n && !parts.some((part) => part === this.modulus) : factor % modulus !== 0n,
      )
      .map(([factor, parts]) => {
        const places = parts.map((part) => this.operands.lastIndexOf(part));
        // With m unknown, a coefficient must be right for every m: 1, or 1 / R.
        const isPlain =
          !this.modulus || [0, this.layout.radixBits].some((bits) => factor << BigInt(bits) === power(shift));
        if (
          places.includes(-1) &&
          [...leaves.keys()].some(({ kind, bits }) => kind === "remainder" && bits >= 32 && bits > this.layout.width)
        )
          throw new ProofError("range", "a word may overflow");
        demand(
          isPlain && !places.includes(-1),
          "arithmetic",
          "its result is no polynomial in its operands modulo m, as when a carry is lost",
        );
        return [mod(factor * unit, modulus), places.sort()];
      });
  }
}

export function summarise(kernel: Kernel, residues: Residues, routine: Routine, given: readonly Argument[]): Summary {
  const [first, ...others] = byCases((oracle): Summary => {
    const run = new NumberRun(kernel, residues, kernel.contract.registers?.kind === "rows" ? oracle : undefined);
    const firstOperand = run.operands.length;
    const inputs = given.map((argument, i): Value<Word> => {
      if (typeof argument === "number") return argument;
      const address = run.memory.addBlock(`${i}`, Number(argument === "out"));
      if (argument === "out") run.putPadding(address);
      else run.addOperand("put", address, argument);
      return address;
    });
    const [verdict] = run.machine.run(routine, inputs);
    const out = inputs[given.indexOf("out")] as Address | undefined;
    if (out) run.requirePadding(out);
    const { limbs, value, form } = out ? run.evaluateResult(run.readLimbs(out)) : evaluateTest(run, verdict);
    const polynomial = run
      .polynomialOf(form)
      .map(([factor, places]) => [factor, places.map((place) => place - firstOperand)] as const);
    run.finish();
    const ranges = limbs.map(({ min, max }) => ({ min, max }));
    return { limbs: ranges, value, polynomial, touched: new Set([...run.memory.assumed, ...run.memory.storedFixed]) };
  });
  const isAlike = others.every(({ polynomial }) => String(polynomial) === String(first.polynomial));
  demand(isAlike, "arithmetic", "its result depends on a sign");
  return { ...first, ...others.reduce(boundsHull, first) };
}

export function boundsHull(a: Bounds, b: Bounds): Bounds {
  return { limbs: a.limbs.map((limb, i) => hull(limb, b.limbs[i])), value: hull(a.value, b.value) };
}

/** Digits in [0, 2^width) below any top one are all 0 just where their value is, and under m that is 0 only modulo m. */
function evaluateTest(run: NumberRun, verdict: unknown): Evaluated {
  const orsIn = (term: Term): Term[] => (term.kind === "or64" ? term.operands.flatMap(orsIn) : [term]);
  // On a constant, the verdict is known.
  if (typeof verdict === "number" && verdict >> 1 === 0) return run.evaluate([constant(BigInt(1 - verdict))]);
  demand(verdict instanceof Term && verdict.kind === "eqz64", "arithmetic", "its result is no test for zero");
  const { width } = run.layout;
  const digits = [...new Set(orsIn(verdict.operands[0]))]
    .sort((a, b) => a.id - b.id)
    .map((word) => run.words.read(word, 64, true));
  const number = run.evaluate(digits);
  const { modulus } = run.kernel.contract;
  const areDigits = digits.slice(0, -1).every((digit) => isWithin(digit, rangeOfBits(width, false)));
  demand(
    areDigits && isWithin(number.value, { min: 1n - modulus, max: modulus - 1n }),
    "arithmetic",
    "its test for zero is not exact",
  );
  return number;
}
