import { abs } from "../math/bits.js";
import type { FieldElement } from "../math/curve.js";
import { centredMod, mod } from "../math/modular.js";
import type { Field } from "./field.js";
import type { Operation, Value } from "./formula.js";

/** A sum that has not been written down yet, so that additions and small factors merge into one operation. */
export type Linear = ReadonlyMap<Value, bigint>;

/** Constants up to this size multiply limb by limb, with no field multiplication. */
const LARGEST_FACTOR: bigint = 1n << 18n;
/** A factor this small is moved from an operand to the product, where it merges with later sums. */
const LARGEST_MOVED_FACTOR: bigint = 16n;

/** A prime field that does no arithmetic, but lists the operations asked of it. */
export class Recorder implements Field<Linear> {
  readonly operations: Operation[] = [];
  private readonly p: bigint;
  private readonly written: Map<Linear, Value> = new Map();

  constructor(p: bigint) {
    this.p = p;
  }

  constant([value]: FieldElement): Linear {
    return value % this.p === 0n ? new Map() : termOf({ op: "constant", value: mod(value, this.p) });
  }

  add(a: Linear, b: Linear): Linear {
    const sum = new Map(a);
    for (const [value, factor] of b) sum.set(value, (sum.get(value) ?? 0n) + factor);
    return new Map([...sum].filter(([, factor]) => factor !== 0n));
  }

  sub(a: Linear, b: Linear): Linear {
    return this.add(a, this.scale(-1n, b));
  }

  scale(factor: bigint, a: Linear): Linear {
    return new Map(factor === 0n ? [] : [...a].map(([value, own]) => [value, own * factor]));
  }

  mul(a: Linear, b: Linear): Linear {
    const scaled = this.scaleByConstant(a, b) ?? this.scaleByConstant(b, a);
    if (scaled) return scaled;
    const [[left, leftFactor], [right, rightFactor]] = [this.operand(a), this.operand(b)];
    return termOf(this.record({ op: "mul", a: left, b: right }), leftFactor * rightFactor);
  }

  sqr(a: Linear): Linear {
    return this.mul(a, a);
  }

  conjugate(a: Linear): Linear {
    return a;
  }

  /** The sum as one value. */
  write(sum: Linear): Value {
    if (sum.size === 1 && [...sum.values()][0] === 1n) return [...sum.keys()][0];
    const value = this.written.get(sum) ?? this.copy(sum);
    this.written.set(sum, value);
    return value;
  }

  /** The sum as an operation of its own. */
  copy(sum: Linear): Operation {
    return this.record({ op: "sum", terms: [...sum].map(([value, factor]) => ({ factor, value })) });
  }

  private scaleByConstant(constant: Linear, other: Linear): Linear | undefined {
    const value = constantValue(constant);
    if (value === undefined) return undefined;
    const scaled = this.scale(centredMod(value, this.p), other);
    return [...scaled.values()].every((factor) => abs(factor) <= LARGEST_FACTOR) ? scaled : undefined;
  }

  private operand(sum: Linear): [Value, bigint] {
    const [only] = sum;
    return sum.size === 1 && abs(only[1]) <= LARGEST_MOVED_FACTOR ? only : [this.write(sum), 1n];
  }

  private record(operation: Operation): Operation {
    this.operations.push(operation);
    return operation;
  }
}

export function termOf(value: Value, factor: bigint = 1n): Linear {
  return new Map([[value, factor]]);
}

export function constantValue(sum: Linear): bigint | undefined {
  let total = 0n;
  for (const [value, factor] of sum) {
    if (value.op !== "constant") return undefined;
    total += factor * value.value;
  }
  return total;
}
