import { toHex } from "../math/bits.js";
import { mod } from "../math/modular.js";
/** The integers from `min` to `max`. */
export interface Interval {
  readonly min: bigint;
  readonly max: bigint;
}

/** A layout of limbs cannot be shown to stay inside its machine words. Another layout may. */
export class BoundsError extends Error {}

export function exactly(value: bigint): Interval {
  return { min: value, max: value };
}

export function plus(a: Interval, b: Interval): Interval {
  return { min: a.min + b.min, max: a.max + b.max };
}

export function times(a: Interval, b: Interval): Interval {
  if (b.min === b.max) return scaled(a, b.min);
  return hull(ordered(a.min * b.min, a.max * b.max), ordered(a.min * b.max, a.max * b.min));
}

export function scaled(a: Interval, factor: bigint): Interval {
  return factor < 0n ? { min: a.max * factor, max: a.min * factor } : { min: a.min * factor, max: a.max * factor };
}

export function shiftedRight(a: Interval, bits: number): Interval {
  return { min: a.min >> BigInt(bits), max: a.max >> BigInt(bits) };
}

export function hull(a: Interval, b: Interval): Interval {
  return { min: ordered(a.min, b.min).min, max: ordered(a.max, b.max).max };
}

export function intersection(a: Interval, b: Interval): Interval {
  return { min: ordered(a.min, b.min).max, max: ordered(a.max, b.max).min };
}

function ordered(a: bigint, b: bigint): Interval {
  return a < b ? { min: a, max: b } : { min: b, max: a };
}

export function contains(outer: Interval, inner: Interval): boolean {
  return outer.min <= inner.min && inner.max <= outer.max;
}

export function magnitude(a: Interval): bigint {
  return ordered(a.max, -a.min).max;
}

export function signedRange(bits: number): Interval {
  return { min: -(1n << BigInt(bits - 1)), max: (1n << BigInt(bits - 1)) - 1n };
}

export function unsignedRange(bits: number): Interval {
  return { min: 0n, max: (1n << BigInt(bits)) - 1n };
}

export function describeInterval({ min, max }: Interval): string {
  return `[${toHex(min)}, ${toHex(max)}]`;
}

/** In hundredths of the modulus, rounded outwards. */
export function describeValue({ min, max }: Interval, modulus: bigint): string {
  const floor = (value: bigint): number => Number((value - mod(value, modulus)) / modulus);
  return `[${floor(100n * min) / 100} m, ${-floor(-100n * max) / 100} m]`;
}
