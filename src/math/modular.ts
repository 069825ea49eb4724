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

/** Euclid's algorithm. The checks spend most of their time here, so it takes many steps at once where it can. */
export function modInverse(value: bigint, modulus: bigint): bigint {
  let remainder = modulus;
  let nextRemainder = mod(value, modulus);
  let factor = 0n;
  let nextFactor = 1n;
  while (nextRemainder !== 0n) {
    const [a, b, c, d] = leadingSteps(remainder, nextRemainder) ?? [0n, 1n, 1n, -(remainder / nextRemainder)];
    [remainder, nextRemainder] = [a * remainder + b * nextRemainder, c * remainder + d * nextRemainder];
    [factor, nextFactor] = [a * factor + b * nextFactor, c * factor + d * nextFactor];
  }
  if (remainder !== 1n) throw new RangeError("the value has no inverse");
  return mod(factor, modulus);
}

/** The matrix of the steps that the top 50 bits decide, if any (Lehmer; Knuth, section 4.5.2, Algorithm L). */
function leadingSteps(larger: bigint, smaller: bigint): bigint[] | undefined {
  const shift = BigInt(Math.max(0, 4 * larger.toString(16).length - 50));
  let [x, y, a, b, c, d] = [Number(larger >> shift), Number(smaller >> shift), 1, 0, 0, 1];
  for (let q = Math.floor((x + a) / (y + c)); y + c > 0 && y + d > 0 && q === Math.floor((x + b) / (y + d)); ) {
    [x, y, a, b, c, d] = [y, x - q * y, c, d, a - q * c, b - q * d];
    q = Math.floor((x + a) / (y + c));
  }
  return b === 0 ? undefined : [a, b, c, d].map(BigInt);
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
