import {
  constants,
  createDiffieHellman,
  generateKeyPairSync,
  generatePrimeSync,
  type KeyObject,
  privateDecrypt,
  publicEncrypt,
} from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pow } from "@noble/curves/abstract/modular.js";
import { evaluate } from "../../dist/index.js";
import { buildKernel, type Kernel } from "../../src/kernel/kernel.js";
import { chooseReduction } from "../../src/kernel/unrolled/choice.js";
import { byteLength, fromBigEndian, toBigEndian } from "../../src/math/bits.js";
import { mod } from "../../src/math/modular.js";
import { loadGmp } from "../peers.js";
import { draw, load, prepared, type Race, race, random, type Section, type Unary } from "../race.js";

async function powerRace(name: string, modulus: bigint, exponent: bigint): Promise<Race> {
  const length = byteLength(modulus);
  const dh = createDiffieHellman(toBigEndian(modulus, length));
  dh.setPrivateKey(toBigEndian(exponent, length));
  const gmp = await loadGmp();
  const [out, e, m] = [0n, exponent, modulus].map(gmp.number);
  const { f } = await load<Unary>({ job: "pow", exponent, modulus });
  return race(name, draw(() => random.bigintBelow(modulus) ** 2n % modulus).slice(0, 4), f, {
    noble: (x) => pow(x, exponent, modulus),
    gmp: prepared(
      gmp.number,
      (x) => gmp.binding.mpz_powm(out, x, e, m),
      () => gmp.read(out),
    ),
    "node:crypto": (x) => fromBigEndian(dh.computeSecret(toBigEndian(x, length))),
  });
}

async function loadKey(key: KeyObject): Promise<Unary> {
  const folder = mkdtempSync(join(tmpdir(), "powsmith-"));
  try {
    writeFileSync(join(folder, "key.json"), JSON.stringify(key.export({ format: "jwk" })));
    return await load<Unary>({ job: "rsa", keyFile: join(folder, "key.json"), embedSecret: true });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** noble's side has neither blinding nor the check of the result. */
async function rsaRaces(bits: number): Promise<Race[]> {
  const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength: bits });
  const jwk = privateKey.export({ format: "jwk" });
  const [n, e, p, q, dp, dq, qi] = ["n", "e", "p", "q", "dp", "dq", "qi"].map((member) =>
    fromBigEndian(Buffer.from(String(jwk[member]), "base64url")),
  );
  const crt = (x: bigint): bigint => {
    const low = pow(x % q, dq, q);
    return low + q * mod((pow(x % p, dp, p) - low) * qi, p);
  };
  const openSsl = (operation: typeof publicEncrypt, key: KeyObject) => (x: bigint) =>
    fromBigEndian(operation({ key, padding: constants.RSA_NO_PADDING }, toBigEndian(x, bits / 8)));
  const inputs = draw(() => random.bigintBelow(n));
  return [
    race(`private, ${bits} bits`, inputs, (await loadKey(privateKey)).f, {
      noble: crt,
      "node:crypto": openSsl(privateDecrypt, privateKey),
    }),
    race(`public, ${bits} bits`, inputs, (await loadKey(publicKey)).f, {
      noble: (x) => pow(x, e, n),
      "node:crypto": openSsl(publicEncrypt, publicKey),
    }),
  ];
}

/** Steps in a chain's usual mix, on each kernel. */
async function kernelRace(bits: number): Promise<Race> {
  const modulus = ((1n << BigInt(bits - 1)) + random.bigintBelow(1n << BigInt(bits - 1))) | 1n;
  const runner = ({ bytes }: Kernel): (() => void) => {
    const { mul, sqr } = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Record<
      string,
      (...registers: number[]) => void
    >;
    return () => {
      for (let round = 0; round < 12; round++) {
        sqr(0, 0, 7);
        mul(0, 0, 1);
      }
    };
  };
  const [looped, unrolled] = await Promise.all(
    [undefined, chooseReduction(modulus, [])].map((reduction) =>
      buildKernel({ modulus, registers: 2, reduction, formulas: [], features: new Set() }),
    ),
  );
  return race(`${bits} bits`, [0], runner(looped), { unrolled: runner(unrolled) });
}

export async function large(): Promise<Section[]> {
  const moduli = {
    1024: generatePrimeSync(1024, { bigint: true }),
    ...Object.fromEntries([2048, 3072, 4096].map((bits) => [bits, evaluate(`modp${bits}.p`)])),
  };
  const [powers, kernels]: Race[][] = [[], []];
  for (const [bits, modulus] of Object.entries(moduli))
    powers.push(await powerRace(`${bits} bits`, modulus, random.bigintBelow(modulus >> 1n)));
  for (const bits of [512, 640, 761, 832, 896, 1024]) kernels.push(await kernelRace(bits));
  return [
    { title: "Full-size powers modulo large primes", races: powers },
    { title: "RSA", races: await rsaRaces(2048) },
    { title: "The looped kernel, 96 operations", races: kernels },
  ];
}
