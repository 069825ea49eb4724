// The Diffie-Hellman groups of RFC 3526 and RFC 7919. Both define their primes by the digits of a constant:
// p = 2^b - 2^(b - 64) - 1 + 2^64 * (floor(2^(b - 130) * constant) + offset).
import { powerOfTwo } from "../math/bits.js";
import { foldName } from "./names.js";

/** A safe prime p = 2q + 1, in which the generator 2 has order q. */
export interface Group {
  readonly name: string;
  readonly p: bigint;
  readonly q: bigint;
}

interface Definition {
  readonly names: readonly string[];
  readonly bits: number;
  readonly offset: bigint;
  readonly scaledConstant: (unit: bigint) => bigint;
}

const DEFINITIONS: readonly Definition[] = [
  modp(5, 1536, 741_804n),
  modp(14, 2048, 124_476n),
  modp(15, 3072, 1_690_314n),
  modp(16, 4096, 240_904n),
  modp(17, 6144, 929_484n),
  modp(18, 8192, 4_743_158n),
  ffdhe(2048, 560_316n),
  ffdhe(3072, 2_625_351n),
  ffdhe(4096, 5_736_041n),
  ffdhe(6144, 15_705_020n),
  ffdhe(8192, 10_965_728n),
];

export const GROUP_NAMES: readonly string[] = DEFINITIONS.map(({ names }) => names[0]);

export function findGroup(name: string): Group | undefined {
  const definition = DEFINITIONS.find(({ names }) => names.includes(foldName(name)));
  return definition && toGroup(definition);
}

export function groupWithPrime(p: bigint): Group | undefined {
  const sameSize = DEFINITIONS.filter(({ bits }) => p >> BigInt(bits - 1) === 1n);
  return sameSize.map(toGroup).find((group) => group.p === p);
}

function modp(id: number, bits: number, offset: bigint): Definition {
  return { names: [`modp${bits}`, `modp${id}`], bits, offset, scaledConstant: scaledPi };
}

function ffdhe(bits: number, offset: bigint): Definition {
  return { names: [`ffdhe${bits}`], bits, offset, scaledConstant: scaledE };
}

function toGroup({ names, bits, offset, scaledConstant }: Definition): Group {
  const guardBits = 64;
  const digits = scaledConstant(powerOfTwo(bits - 130 + guardBits)) >> BigInt(guardBits);
  const p = powerOfTwo(bits) - powerOfTwo(bits - 64) - 1n + ((digits + offset) << 64n);
  return { name: names[0], p, q: p >> 1n };
}

function scaledE(unit: bigint): bigint {
  let sum = 0n;
  for (let term = unit, k = 1n; term > 0n; term /= k++) sum += term;
  return sum;
}

/** Machin's formula. */
function scaledPi(unit: bigint): bigint {
  const arccot = (x: bigint): bigint => {
    let sum = 0n;
    for (let power = unit / x, k = 1n; power !== 0n; power /= -x * x, k += 2n) sum += power / k;
    return sum;
  };
  return 16n * arccot(5n) - 4n * arccot(239n);
}
