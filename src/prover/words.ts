// The rule for each instruction on terms. A word's term agrees with its bits modulo 2^bits, so sums and products may
// wrap. An instruction that needs the word's value reads it first: if the term may not fit, that makes a new unknown,
// which no later identity can survive unless the wrap was meant.

import { demand, isWithin, ProofError, power, rangeOfBits, shiftedDown } from "./claims.js";
import { type Instruction, requireWholeLanes } from "./decode.js";
import { add, constant, narrow, rangeOf, scale, subtract, sum, Term, Terms, twosIn } from "./terms.js";

export interface Vector {
  readonly bits: number;
  readonly lanes: readonly Term[];
}

/** The upper half of a 128-bit result whose lower half is `of`. It is worked out only if it is used alone. */
export class HighHalf {
  readonly of: Term;

  constructor(of: Term) {
    this.of = of;
  }
}

export type Word = Term | Vector | HighHalf;

const BIT = rangeOfBits(1, false);
const MASK = rangeOfBits(1, true);

export class Words extends Terms {
  /** Where it is set, the proof goes by cases: it says whether a mask is -1 in this one. */
  oracle: (() => boolean) | undefined;
  /** Whether a word in [-1, 0] is taken for a mask that chooses between two values. Elsewhere it is just a small number. */
  hasMasks: boolean = false;
  /** Whether the top limb of a sum may be bounded by the whole sum's value, which takes longer. */
  isThorough: boolean = false;

  termOf(value: unknown): Term {
    if (value instanceof HighHalf) return this.quotient(value.of, 64);
    if (typeof value === "number") return constant(BigInt(value));
    demand(value instanceof Term, "range", "an address or a count is used as data");
    return value;
  }

  /** Takes the instruction's operands, and gives its results. Loads and stores are not here. */
  compute(instruction: Instruction, operands: readonly unknown[]): Word[] {
    const { op, bits, isVector } = instruction;
    if (isVector) return [this.onVectors(instruction, operands as Vector[])];
    if (op === "add128" || op === "sub128") {
      const [a, b] = [0, 2].map((i) => this.wide(operands[i], operands[i + 1]));
      const whole = op === "add128" ? add(a, b) : subtract(a, b);
      return [whole, new HighHalf(whole)];
    }
    const [a, b] = operands.map((operand) => this.termOf(operand));
    if (op === "const") return [constant(instruction.constant)];
    if (!op.startsWith("mul_wide")) return [this.onWords(op, bits, a, b)];
    const whole = this.product(this.read(a, 64, op === "mul_wide_s"), this.read(b, 64, op === "mul_wide_s"));
    return [whole, new HighHalf(whole)];
  }

  read(x: Term, bits: number, isSigned: boolean): Term {
    if (
      this.isThorough &&
      isSigned &&
      !isWithin(x, rangeOfBits(bits, true)) &&
      !(x.operands.length === 1 && x.kind === "sum")
    )
      narrow(x, this.boundsOf(this.expand(x, { through: "products" })));
    return this.remainder(x, bits, isSigned);
  }

  private wide(low: unknown, high: unknown): Term {
    const lower = this.termOf(low);
    if (high instanceof HighHalf && high.of === low) return lower;
    const upper = this.termOf(high);
    if (!upper.isConstant && this.areEqual(upper, this.shift(lower, 63, 64, true))) return this.read(lower, 64, true);
    return sum([this.read(lower, 64, false), upper], [1n, power(64)]);
  }

  onWords(op: string, bits: number, a: Term, b: Term): Term {
    switch (op) {
      case "add":
      case "sub": {
        const combine = op === "add" ? add : subtract;
        // As in (x ^ mask) - mask, which is x or -x.
        const [chosen, mask] = op === "add" && b.kind === "choice" ? [b, a] : [a, b];
        if (chosen.kind !== "choice" || chosen.operands[0] !== mask) return combine(a, b);
        return this.choice(mask, chosen.operands[1], combine(chosen.operands[2], constant(-1n)));
      }
      case "mul":
        return this.hasMasks ? this.product(...this.decidedOf(a, b)) : this.product(a, b);
      case "shl":
      case "shr_s":
      case "shr_u": {
        demand(b.isConstant, "range", "the count of a shift is not known");
        const count = Number(BigInt.asUintN(twosIn(BigInt(bits)), b.constant));
        return op === "shl" ? scale(a, power(count)) : this.shift(a, count, bits, op === "shr_s");
      }
      case "and":
      case "or":
      case "xor":
        return this.bitwise(op, bits, ...(op === "xor" ? ([a, b] as const) : this.decidedOf(a, b)));
      case "wrap":
        return a;
      case "extend_u":
      case "extend32_s":
        return this.read(a, 32, op === "extend32_s");
      case "eqz":
      case "ne":
      case "eq":
      case "lt_u": {
        const operands = op === "eqz" ? [a] : [a, b];
        if (op === "lt_u" || !operands.every(({ isConstant }) => isConstant))
          return this.opaque(`${op}${bits}`, operands, BIT, op !== "lt_u");
        return constant(BigInt((BigInt.asUintN(bits, a.constant - (b?.constant ?? 0n)) === 0n) !== (op === "ne")));
      }
      default:
        throw new ProofError("range", `there is no rule for ${op} on data`);
    }
  }

  shift(x: Term, count: number, bits: number, isSigned: boolean): Term {
    const value = this.read(x, bits, isSigned);
    if (count === 0) return value;
    const dropped = this.remainder(x, count);
    if (value === x || dropped.isConstant) return this.quotient(value, count, dropped);
    // The same quotient as for the term itself, less what the wrap took off.
    const parts = [this.quotient(x, count), this.quotient(x, bits, value)];
    return narrow(sum(parts, [1n, -power(bits - count)]), shiftedDown(value, count));
  }

  /** One constant is enough for either operation, so the older mask may stay open. */
  private decidedOf(a: Term, b: Term): [Term, Term] {
    const [older, newer] = a.id < b.id ? [a, b] : [b, a];
    const settled = this.decided(newer);
    return [settled === newer ? this.decided(older) : older, settled];
  }

  /** In a proof by cases, a sign that is used as a mask or a factor is a constant. */
  private decided(mask: Term): Term {
    if (!this.oracle || !mask.dividend || !isWithin(mask, MASK)) return mask;
    if (mask.min !== mask.max) {
      const value = this.oracle() ? -1n : 0n;
      narrow(mask, { min: value, max: value });
      this.assumed.push(
        narrow(mask.dividend, { min: value * power(mask.bits), max: (value + 1n) * power(mask.bits) - 1n }),
      );
    }
    return constant(mask.min);
  }

  bitwise(op: "and" | "or" | "xor", bits: number, first: Term, second: Term): Term {
    // A constant comes second, and so does a mask or a masked value: the newer one, if there are two.
    const rank = (term: Term): number => (term.isConstant ? 3 : isWithin(term, MASK) ? 2 : Number(isMasked(term)));
    const [a, b] = (rank(first) - rank(second) || first.id - second.id) > 0 ? [second, first] : [first, second];
    const known = b.isConstant ? BigInt.asIntN(bits, b.constant) : undefined;
    if (a.isConstant)
      return constant({ and: a.constant & b.constant, or: a.constant | b.constant, xor: a.constant ^ b.constant }[op]);
    if (known === 0n) return op === "and" ? b : a;
    if (known === -1n) return { and: a, or: b, xor: sum([a], [-1n], -1n) }[op];
    if (op === "and" && known !== undefined && (known & (known + 1n)) === 0n)
      return this.remainder(a, twosIn(known + 1n));
    if (this.hasMasks && known !== undefined && isWithin(a, MASK)) return this.byMask(op, bits, b, a);
    if (this.hasMasks && isWithin(b, MASK) && op !== "or") return this.byMask(op, bits, a, b);
    if (op === "xor") {
      if (this.areEqual(a, b)) return constant(0n);
      if (this.areEqual(add(a, b), constant(-1n))) return constant(-1n);
      // As in a ^ ((a ^ b) & mask), which is a or b.
      const masked = [b, a].find(isMasked);
      const plain = masked === b ? a : b;
      if (masked) return this.choice(masked.operands[0], plain, this.bitwise(op, bits, plain, masked.operands[2]));
      for (const [pair, one] of [
        [a, b],
        [b, a],
      ]) {
        const place = pair.kind === `xor${bits}` ? pair.operands.findIndex((part) => this.areEqual(part, one)) : -1;
        if (place >= 0) return pair.operands[1 - place];
      }
    }
    const joined = op === "or" ? (this.sideBySide(a, b) ?? this.sideBySide(b, a)) : undefined;
    const range = isWithin(a, BIT) && isWithin(b, BIT) ? BIT : rangeOfBits(bits, true);
    return joined ?? this.opaque(`${op}${bits}`, [a, b], range, true);
  }

  private byMask(op: "and" | "or" | "xor", bits: number, x: Term, mask: Term): Term {
    return this.choice(mask, this.bitwise(op, bits, x, constant(0n)), this.bitwise(op, bits, x, constant(-1n)));
  }

  /** low | high is low + high, where high is a multiple of a power of two that low is below. */
  private sideBySide(low: Term, high: Term): Term | undefined {
    if (low.min < 0n) return undefined;
    const { leaves, constant: offset } = this.expand(high);
    const all = [...leaves.values()].reduce((bits, factor) => bits | factor, offset);
    if (all !== 0n && low.max >= (all & -all)) return undefined;
    const whole = add(low, high);
    return narrow(whole, rangeOf(this.expand(whole)));
  }

  /** The same bits, cut into lanes of another size. */
  lane({ bits, lanes }: Vector, wanted: number, index: number): Term {
    if (wanted === bits) return lanes[index];
    const ratio = wanted > bits ? wanted / bits : bits / wanted;
    if (wanted < bits) {
      const whole = lanes[Math.floor(index / ratio)];
      return index % ratio === 0 ? whole : this.quotient(whole, wanted * (index % ratio));
    }
    const parts = lanes.slice(ratio * index, ratio * (index + 1));
    return sum(
      parts.map((part, i) => (i < ratio - 1 ? this.read(part, bits, false) : part)),
      parts.map((_, i) => power(bits * i)),
    );
  }

  private onVectors({ op, bits, lanes: bytes }: Instruction, [a, b]: readonly Vector[]): Vector {
    const vector = (size: number, laneAt: (i: number) => Term): Vector => {
      const lanes: Term[] = [];
      for (let i = 0; i < 128 / size; i++) lanes.push(laneAt(i));
      return { bits: size, lanes };
    };
    if (op === "const")
      return vector(16, (i) => constant(BigInt.asIntN(16, BigInt(bytes[2 * i] + 256 * bytes[2 * i + 1]))));
    if (op === "splat") return vector(64, () => this.termOf(a));
    if (op === "shuffle") {
      requireWholeLanes(bytes);
      return vector(16, (i) => this.lane(bytes[2 * i] < 16 ? a : b, 16, (bytes[2 * i] % 16) / 2));
    }
    if (op === "dot") {
      const productAt = (i: number): Term =>
        this.product(this.remainder(this.lane(a, 16, i), 16, true), this.remainder(this.lane(b, 16, i), 16, true));
      return vector(32, (i) => add(productAt(2 * i), productAt(2 * i + 1)));
    }
    if (op.startsWith("sh")) return vector(bits, (i) => this.onWords(op, bits, this.lane(a, bits, i), this.termOf(b)));
    // And and or have no lanes of their own, so they keep those of the data.
    const size = op === "add" ? bits : Math.max(a.bits, b.bits);
    return vector(size, (i) => this.onWords(op, size, this.lane(a, size, i), this.lane(b, size, i)));
  }
}

/** x & mask. */
function isMasked({ kind, operands }: Term): boolean {
  return kind === "choice" && operands[1].isConstant && operands[1].constant === 0n;
}
