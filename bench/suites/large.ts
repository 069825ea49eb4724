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

export async function loadKey(key: KeyObject): Promise<Unary> {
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

export async function large(): Promise<Section[]> {
  const moduli = {
    1024: generatePrimeSync(1024, { bigint: true }),
    ...Object.fromEntries([2048, 3072, 4096].map((bits) => [bits, evaluate(`modp${bits}.p`)])),
  };
  const powers: Race[] = [];
  for (const [bits, modulus] of Object.entries(moduli))
    powers.push(await powerRace(`${bits} bits`, modulus, random.bigintBelow(modulus >> 1n)));
  return [
    { title: "Full-size powers modulo large primes", races: powers },
    { title: "RSA", races: await rsaRaces(2048) },
  ];
}
