/** A failure of `form` is a kernel that the prover cannot follow, or that does not fit its contract. */
export const CLAIMS = ["range", "arithmetic", "steps", "flow", "wipe", "form"] as const;
export type Claim = (typeof CLAIMS)[number];

/** A claim could not be proven. The message holds no number that depends on the modulus, which may be secret. */
export class ProofError extends Error {
  readonly claim: Claim;

  constructor(claim: Claim, cause: string) {
    super(cause);
    this.claim = claim;
  }
}

export function demand(condition: unknown, claim: Claim, cause: string): asserts condition {
  if (!condition) throw new ProofError(claim, cause);
}

/** The integers from `min` to `max`. */
export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

const POWERS: bigint[] = [];

export function power(exponent: number): bigint {
  POWERS[exponent] ??= 1n << BigInt(exponent);
  return POWERS[exponent];
}

export function rangeOfBits(bits: number, isSigned: boolean): Range {
  return isSigned ? { min: -power(bits - 1), max: power(bits - 1) - 1n } : { min: 0n, max: power(bits) - 1n };
}

export function isWithin(inner: Range, outer: Range): boolean {
  return outer.min <= inner.min && inner.max <= outer.max;
}

function ordered(a: bigint, b: bigint): Range {
  return a < b ? { min: a, max: b } : { min: b, max: a };
}

export function hull(a: Range, b: Range): Range {
  return { min: ordered(a.min, b.min).min, max: ordered(a.max, b.max).max };
}

export function overlap(a: Range, b: Range): Range {
  return { min: ordered(a.min, b.min).max, max: ordered(a.max, b.max).min };
}

export function times(a: Range, b: Range): Range {
  const by = (factor: bigint): Range =>
    factor < 0n ? { min: a.max * factor, max: a.min * factor } : { min: a.min * factor, max: a.max * factor };
  return b.min === b.max ? by(b.min) : hull(by(b.min), by(b.max));
}

export function shiftedDown({ min, max }: Range, bits: number): Range {
  return { min: min >> BigInt(bits), max: max >> BigInt(bits) };
}
