import { checkPrimeSync } from "node:crypto";

/** The residue in [0, modulus). */
export function mod(value: bigint, modulus: bigint): bigint {
  const remainder = value % modulus;
  return remainder < 0n ? remainder + modulus : remainder;
}

/** The residue nearest to zero. */
export function centredMod(value: bigint, modulus: bigint): bigint {
  const residue = mod(value, modulus);
  return 2n * residue > modulus ? residue - modulus : residue;
}

/** Plain square-and-multiply. It shares nothing with the chains, so it can judge them. */
export function modPow(base: bigint, exponent: bigint, modulus: bigint): bigint {
  const reduced = mod(base, modulus);
  let result = 1n % modulus;
  for (const bit of exponent.toString(2)) {
    result = (result * result) % modulus;
    if (bit === "1") result = (result * reduced) % modulus;
  }
  return result;
}

export function gcd(a: bigint, b: bigint): bigint {
  let larger = a;
  let smaller = b;
  while (smaller !== 0n) [larger, smaller] = [smaller, larger % smaller];
  return larger;
}

export function modInverse(value: bigint, modulus: bigint): bigint {
  let remainder = modulus;
  let nextRemainder = mod(value, modulus);
  let factor = 0n;
  let nextFactor = 1n;
  while (nextRemainder !== 0n) {
    const quotient = remainder / nextRemainder;
    [remainder, nextRemainder] = [nextRemainder, remainder - quotient * nextRemainder];
    [factor, nextFactor] = [nextFactor, factor - quotient * nextFactor];
  }
  if (remainder !== 1n) throw new RangeError("the value has no inverse");
  return mod(factor, modulus);
}

/** The Jacobi symbol, by quadratic reciprocity, for an odd positive modulus. */
export function jacobi(value: bigint, modulus: bigint): -1 | 0 | 1 {
  let top = mod(value, modulus);
  let bottom = modulus;
  let negative = false;
  while (top !== 0n) {
    for (; (top & 1n) === 0n; top >>= 1n) {
      if ((bottom & 7n) === 3n || (bottom & 7n) === 5n) negative = !negative;
    }
    if ((top & bottom & 3n) === 3n) negative = !negative;
    [top, bottom] = [bottom % top, top];
  }
  if (bottom !== 1n) return 0;
  return negative ? -1 : 1;
}

export function isPrime(value: bigint): boolean {
  return value >= 2n && checkPrimeSync(value);
}
