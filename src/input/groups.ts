// The Diffie-Hellman groups of RFC 3526 and RFC 7919, and the SRP groups of RFC 5054.
import { powerOfTwo } from "../math/bits.js";
import { foldName } from "./spelling.js";

/** A safe prime p = 2q + 1. The generator g has order q, or in an SRP group 2q. */
export interface Group {
  readonly name: string;
  readonly p: bigint;
  readonly q: bigint;
  readonly g: bigint;
}

interface Definition {
  readonly names: readonly string[];
  readonly bits: number;
  readonly g: bigint;
  prime(): bigint;
}

/** RFC 5054, appendix A. Its larger groups have the primes of RFC 3526. */
const SRP_PRIMES: readonly string[] = [
  `eeaf0ab9adb38dd69c33f80afa8fc5e86072618775ff3c0b9ea2314c9c256576d674df7496ea81d3383b4813d692c6e0e0d5d8e250b98be4
  8e495c1d6089dad15dc7d7b46154d6b6ce8ef4ad69b15d4982559b297bcf1885c529f566660e57ec68edbc3c05726cc02fd4cbf4976eaa9a
  fd5138fe8376435b9fc61d2fc0eb06e3`,
  `9def3cafb939277ab1f12a8617a47bbbdba51df499ac4c80beeea9614b19cc4d5f4f5f556e27cbde51c6a94be4607a291558903ba0d0f843
  80b655bb9a22e8dcdf028a7cec67f0d08134b1c8b97989149b609e0be3bab63d47548381dbc5b1fc764e3f4b53dd9da1158bfd3e2b9c8cf5
  6edf019539349627db2fd53d24b7c48665772e437d6c7f8ce442734af7ccb7ae837c264ae3a9beb87f8a2fe9b8b5292e5a021fff5e91479e
  8ce7a28c2442c6f315180f93499a234dcf76e3fed135f9bb`,
  `ac6bdb41324a9a9bf166de5e1389582faf72b6651987ee07fc3192943db56050a37329cbb4a099ed8193e0757767a13dd52312ab4b03310d
  cd7f48a9da04fd50e8083969edb767b0cf6095179a163ab3661a05fbd5faaae82918a9962f0b93b855f97993ec975eeaa80d740adbf4ff74
  7359d041d5c33ea71d281e446b14773bca97b43a23fb801676bd207a436c6481f1d2b9078717461a5b9d32e688f87748544523b524b0d57d
  5ea77a2775d2ecfa032cfbdbf52fb3786160279004e57ae6af874e7303ce53299ccc041c7bc308d82a5698f3a8d0c38271ae35f8e9dbfbb6
  94b5c803d89f7ae435de236d525f54759b65e372fcd68ef20fa7111f9e4aff73`,
];

const MODP: readonly Definition[] = [
  modp(5, 1536, 741_804n),
  modp(14, 2048, 124_476n),
  modp(15, 3072, 1_690_314n),
  modp(16, 4096, 240_904n),
  modp(17, 6144, 929_484n),
  modp(18, 8192, 4_743_158n),
];

const DEFINITIONS: readonly Definition[] = [
  ...MODP,
  ffdhe(2048, 560_316n),
  ffdhe(3072, 2_625_351n),
  ffdhe(4096, 5_736_041n),
  ffdhe(6144, 15_705_020n),
  ffdhe(8192, 10_965_728n),
  ...SRP_PRIMES.map((text) => text.replace(/\s/g, "")).map((hex) => srp(4 * hex.length, 2n, () => BigInt(`0x${hex}`))),
  ...MODP.slice(2).map(({ bits, prime }) => srp(bits, bits === 8192 ? 19n : 5n, prime)),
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
  return { names: [`modp${bits}`, `modp${id}`], bits, g: 2n, prime: () => primeFrom(scaledPi, bits, offset) };
}

function ffdhe(bits: number, offset: bigint): Definition {
  return { names: [`ffdhe${bits}`], bits, g: 2n, prime: () => primeFrom(scaledE, bits, offset) };
}

function srp(bits: number, g: bigint, prime: Definition["prime"]): Definition {
  return { names: [`srp${bits}`], bits, g, prime };
}

function toGroup({ names, g, prime }: Definition): Group {
  const p = prime();
  return { name: names[0], p, q: p >> 1n, g };
}

/** p = 2^b - 2^(b - 64) - 1 + 2^64 (floor(2^(b - 130) constant) + offset). */
function primeFrom(scaledConstant: (unit: bigint) => bigint, bits: number, offset: bigint): bigint {
  const guardBits = 64;
  const digits = scaledConstant(powerOfTwo(bits - 130 + guardBits)) >> BigInt(guardBits);
  return powerOfTwo(bits) - powerOfTwo(bits - 64) - 1n + ((digits + offset) << 64n);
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
