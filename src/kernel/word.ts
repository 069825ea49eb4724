// WebAssembly i64 expressions that carry the range of the integer they stand for. Sums and products may wrap
// without harm, as they stay right modulo 2^64. A right shift needs the true value, and so does a step to 128 bits, so
// that is where ranges are checked.
import { abs, oddPart, trailingZeros } from "../math/bits.js";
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
} from "./interval.js";

export interface Word {
  readonly code: string;
  readonly bounds: Interval;
  /** A wide word has 128 bits, and its code leaves two i64s: the low half, then the high one. */
  readonly isWide?: boolean;
  /** The code of each half, where a wide word has been bound. */
  readonly halves?: readonly [string, string];
}

const SIGNED: Readonly<Record<64 | 128, Interval>> = { 64: signedRange(64), 128: signedRange(128) };
const UNSIGNED: Readonly<Record<64 | 128, Interval>> = { 64: unsignedRange(64), 128: unsignedRange(128) };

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
  return joined("add", a, b, plus(a.bounds, b.bounds));
}

export function subtract(a: Word, b: Word): Word {
  return isZero(b) ? a : joined("sub", a, b, plus(a.bounds, scaled(b.bounds, -1n)));
}

function joined(instruction: "add" | "sub", a: Word, b: Word, bounds: Interval): Word {
  if (!a.isWide && !b.isWide) return { code: `(i64.${instruction} ${a.code} ${b.code})`, bounds };
  return { code: `(i64.${instruction}128 ${widened(a).code} ${widened(b).code})`, bounds, isWide: true };
}

/** How a word's bits are read. Signed is preferred, so that operands of either sign share one function. */
function signednessOf(bits: 64 | 128, ...words: Word[]): "s" | "u" {
  if (words.every(({ bounds }) => contains(SIGNED[bits], bounds))) return "s";
  if (words.every(({ bounds }) => contains(UNSIGNED[bits], bounds))) return "u";
  throw new BoundsError("a word may overflow");
}

export function widened(a: Word): Word {
  if (a.isWide) return a;
  const high = signednessOf(64, a) === "s" ? `(i64.shr_s ${a.code} (i64.const 63))` : ZERO.code;
  return { code: `${a.code} ${high}`, bounds: a.bounds, isWide: true };
}

/** The same integer in one i64, where it may wrap. */
export function narrowed(a: Word): Word {
  return a.isWide ? { code: a.halves?.[0] ?? `(drop ${a.code})`, bounds: a.bounds } : a;
}

/** With `isWide`, the whole product of two words that must not have wrapped. */
export function multiply(a: Word, b: Word, isWide: boolean = false): Word {
  if (isZero(a) || isZero(b)) return ZERO;
  const instruction = isWide ? `mul_wide_${signednessOf(64, a, b)}` : "mul";
  const code = `(i64.${instruction} ${narrowed(a).code} ${narrowed(b).code})`;
  return { code, bounds: times(a.bounds, b.bounds), isWide };
}

export function scale(word: Word, factor: bigint): Word {
  if (factor === 1n) return word;
  const a = narrowed(word);
  if (factor <= 0n || oddPart(factor) !== 1n) return multiply(a, constant(factor));
  return { code: `(i64.shl ${a.code} (i64.const ${trailingZeros(factor)}))`, bounds: scaled(a.bounds, factor) };
}

/** total + a * factor. With `mayWiden`, it is a wide word where one i64 would not hold it. */
export function addScaled(total: Word, a: Word, factor: bigint, mayWiden: boolean = false): Word {
  const fits = (): boolean => !total.isWide && contains(SIGNED[64], plus(total.bounds, scaled(a.bounds, factor)));
  if (mayWiden && abs(factor) > 1n && !fits()) return add(total, multiply(a, constant(factor), true));
  return factor < 0n ? subtract(total, scale(a, abs(factor))) : add(total, scale(a, factor));
}

/** The floor of a / 2^bits, in one i64. A wide word must have been bound. */
export function shiftRight(a: Word, bits: number): Word {
  if (bits === 0) return a;
  const bounds = shiftedRight(a.bounds, bits);
  const shift = (kind: string, code: string, count: number): string => `(i64.${kind} ${code} (i64.const ${count}))`;
  if (!a.isWide) return { code: shift(`shr_${signednessOf(64, a)}`, a.code, bits), bounds };
  const [low, high] = a.halves as readonly [string, string];
  const kind = `shr_${signednessOf(128, a)}`;
  if (bits >= 64) return { code: bits === 64 ? high : shift(kind, high, bits - 64), bounds };
  return { code: `(i64.or ${shift("shr_u", low, bits)} ${shift("shl", high, 64 - bits)})`, bounds };
}

export function requireSigned(a: Word): Word {
  if (!contains(SIGNED[64], a.bounds)) throw new BoundsError("a word may overflow");
  return narrowed(a);
}

/** a modulo 2^bits, in [0, 2^bits). */
export function lowBits(a: Word, bits: number): Word {
  const bounds = unsignedRange(bits);
  const { code } = narrowed(a);
  return { code: bits === 64 ? code : `(i64.and ${code} (i64.const ${bounds.max}))`, bounds };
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
    if (word.isWide) return word.halves ? word : this.bindHalves(word);
    if (word.code.startsWith("(local.get") || word.code.startsWith("(i64.const")) return word;
    return this.variable(word);
  }

  private bindHalves({ code, bounds }: Word): Word {
    const low = `$w${this.locals++}`;
    const high = `$w${this.locals++}`;
    this.emit(`(local.set ${low} (local.set ${high} ${code}))`);
    const halves = [`(local.get ${low})`, `(local.get ${high})`] as const;
    return { code: halves.join(" "), bounds, isWide: true, halves };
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
