// WebAssembly i64 expressions that carry the range of the integer they stand for. Sums and products may wrap
// without harm, as they stay right modulo 2^64. A right shift needs the true value, so that is where ranges are checked.
import { abs, oddPart, trailingZeros } from "../../math/bits.js";
import {
  BoundsError,
  contains,
  exactly,
  type Interval,
  plus,
  scaled,
  shiftedRight,
  signedRange,
  times,
  unsignedRange,
} from "../interval.js";

export interface Word {
  readonly code: string;
  readonly bounds: Interval;
}

const SIGNED: Interval = signedRange(64);
const UNSIGNED: Interval = unsignedRange(64);

export function constant(value: bigint): Word {
  return { code: `(i64.const ${BigInt.asIntN(64, value)})`, bounds: exactly(value) };
}

export const ZERO: Word = constant(0n);

function isZero({ bounds }: Word): boolean {
  return bounds.min === 0n && bounds.max === 0n;
}

export function add(a: Word, b: Word): Word {
  if (isZero(a)) return b;
  if (isZero(b)) return a;
  return { code: `(i64.add ${a.code} ${b.code})`, bounds: plus(a.bounds, b.bounds) };
}

export function subtract(a: Word, b: Word): Word {
  if (isZero(b)) return a;
  return { code: `(i64.sub ${a.code} ${b.code})`, bounds: plus(a.bounds, scaled(b.bounds, -1n)) };
}

export function multiply(a: Word, b: Word): Word {
  if (isZero(a) || isZero(b)) return ZERO;
  return { code: `(i64.mul ${a.code} ${b.code})`, bounds: times(a.bounds, b.bounds) };
}

export function scale(a: Word, factor: bigint): Word {
  if (factor === 1n) return a;
  if (factor <= 0n || oddPart(factor) !== 1n) return multiply(a, constant(factor));
  return { code: `(i64.shl ${a.code} (i64.const ${trailingZeros(factor)}))`, bounds: scaled(a.bounds, factor) };
}

/** total + a * factor. */
export function addScaled(total: Word, a: Word, factor: bigint): Word {
  return factor < 0n ? subtract(total, scale(a, abs(factor))) : add(total, scale(a, factor));
}

/** The floor of a / 2^bits. */
export function shiftRight(a: Word, bits: number): Word {
  if (bits === 0) return a;
  // The signed shift is preferred, so that operands of either sign share one function.
  const kind = contains(UNSIGNED, a.bounds) && !contains(SIGNED, a.bounds) ? "u" : "s";
  if (kind === "s") requireSigned(a);
  return { code: `(i64.shr_${kind} ${a.code} (i64.const ${bits}))`, bounds: shiftedRight(a.bounds, bits) };
}

export function requireSigned(a: Word): Word {
  if (!contains(SIGNED, a.bounds)) throw new BoundsError("a word may overflow");
  return a;
}

/** a modulo 2^bits, in [0, 2^bits). */
export function lowBits(a: Word, bits: number): Word {
  const bounds = unsignedRange(bits);
  return { code: `(i64.and ${a.code} (i64.const ${bounds.max}))`, bounds };
}

/** a modulo 2^bits, in [-2^(bits - 1), 2^(bits - 1)). */
export function centredLowBits(a: Word, bits: number): Word {
  const shift = `(i64.const ${64 - bits})`;
  const code = bits === 32 ? `(i64.extend32_s ${a.code})` : `(i64.shr_s (i64.shl ${a.code} ${shift}) ${shift})`;
  return { code, bounds: signedRange(bits) };
}

/** The statements and i64 locals of one function. */
export class Body {
  private readonly lines: string[] = [];
  private locals: number = 0;

  emit(line: string): void {
    this.lines.push(line);
  }

  /** Computes a word once, so that it can be read many times. */
  bind(word: Word): Word {
    if (word.code.startsWith("(local.get") || word.code.startsWith("(i64.const")) return word;
    return this.variable(word);
  }

  /** A local of its own, which `assign` may change. */
  variable(word: Word): Word {
    const name = `$w${this.locals++}`;
    this.emit(`(local.set ${name} ${word.code})`);
    return { code: `(local.get ${name})`, bounds: word.bounds };
  }

  assign(variable: Word, word: Word): void {
    this.emit(`(local.set ${variable.code.slice("(local.get ".length, -1)} ${word.code})`);
  }

  toFunction(signature: string): string {
    const locals = Array.from({ length: this.locals }, (_, index) => `(local $w${index} i64)`);
    return `(func ${signature} ${locals.join(" ")}\n${this.lines.join("\n")})`;
  }
}
