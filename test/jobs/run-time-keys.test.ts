// RSA and DH with nothing compiled in: private keys, inverses, products of powers, and secrets as bytes.
import { constants, generateKeyPairSync, getDiffieHellman, privateDecrypt } from "node:crypto";
import { invert, pow } from "@noble/curves/abstract/modular.js";
import { x25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { describe, expect, test } from "vitest";
import { evaluate } from "../../src/index.js";
import { isPrime } from "../../src/math/modular.js";
import { numbersOf } from "../support/keys";
import { bothWays, draft, prepare, run, tried } from "../support/modules";
import { fromBytes, ofBits, sample, toBytes } from "../support/oracles";

const unsearched = (job) => ({ ...job, effort: null });

describe("a private key at run time", () => {
  const keys = [2048, 1024, 777, 512].map((modulusLength, i) => {
    const { privateKey } = generateKeyPairSync("rsa", { modulusLength, publicExponent: [65_537, 3][i % 2] });
    return { privateKey, numbers: numbersOf(privateKey), length: Math.ceil(modulusLength / 8) };
  });
  const modules = bothWays({ f: unsearched({ job: "rsa", modulusBits: 2048, private: true }) });

  test("agrees with node:crypto, with several keys alive together", async () => {
    for (const { fWith } of await modules) {
      const operations = keys.map(({ numbers }) => fWith(numbers));
      for (const inputOf of [() => 0n, ({ n }) => n - 1n, ({ p }) => p, ({ n }) => n / 3n]) {
        for (const [i, { privateKey, numbers, length }] of keys.entries()) {
          const bytes = toBytes(inputOf(numbers), length);
          const expected = Uint8Array.from(
            privateDecrypt({ key: privateKey, padding: constants.RSA_NO_PADDING }, bytes),
          );
          expect([operations[i](bytes), operations[i](fromBytes(bytes))]).toEqual([expected, fromBytes(expected)]);
        }
      }
    }
  });

  test("is refused with its cause and no number, and passes once the advice is taken", async () => {
    const [{ fWith }] = await modules;
    const { n, e, d, p, q, dp, dq, qi } = keys[3].numbers;
    const refusals = [
      [{ p: q, q: p }, /^fWith, argument key: \D*leave out dp, dq and qi$/],
      [{ qi: invert(p, q) }, /OpenPGP.*leave out qi$/],
      [{ d: d + 2n }, /: d is not the inverse of e$/],
      [{ n: n << 2000n }, /n has 2512 bits, and the limit is 2048/],
    ];
    for (const [change, cause] of refusals)
      expect(() => fWith({ n, e, d, p, q, dp, dq, qi, ...change })).toThrow(cause);
    expect(fWith({ n, e, d, p: q, q: p })(2n)).toBe(pow(2n, d, n));
  });
});

test("inverses modulo any number are noble's, or are refused where it has none", async () => {
  const jobs = {
    f: unsearched({ job: "invert", modulusBits: 1100 }),
    quick: unsearched({ job: "invert", modulusBits: 1100, variableTime: true }),
  };
  const moduli = [
    2n,
    3n,
    4n,
    15n,
    ...[30, 31, 60, 255, 256, 257, 513, 1024, 1100].flatMap((bits) => sample(ofBits(bits), 2)),
  ];
  const outcome = (action) => {
    try {
      return action();
    } catch {
      return "none";
    }
  };
  for (const { f, fWith, quick } of await bothWays(jobs)) {
    for (const m of moduli.flatMap((own) => [own, own | 1n])) {
      const kept = fWith(m);
      for (const x of [0n, 1n, -1n, 2n, 3n, m + 5n, m / 3n, (m * 5n) / 7n, m / 2n + 1n]) {
        const outcomes = [() => f(x, m), () => f(2n, 3n) && kept(x), () => quick(x, m)].map(outcome);
        expect(outcomes, `${x} mod ${m}`).toEqual(Array(3).fill(outcome(() => invert(((x % m) + m) % m, m))));
      }
    }
    expect(() => f(6n, 15n)).toThrow("f, argument x: it shares a factor with the modulus");
  }
});

test("a common factor is found in whichever bit it differs from 1", async () => {
  const factors = Array.from({ length: 245 }, (_, bit) => (2n << BigInt(bit)) + 1n);
  const jobs = {
    f: unsearched({ job: "invert", modulusBits: 256 }),
    quick: unsearched({ job: "invert", modulusBits: 256, variableTime: true }),
  };
  for (const { f, quick } of await bothWays(jobs))
    for (const factor of factors)
      for (const times of [1n, 2n, 1008n])
        for (const inverse of [f, quick])
          expect(() => inverse(times * factor, 1009n * factor), `${factor}`).toThrow("shares a factor");
});

test.each([3233n, 1000n])("a compiled modulus of %s, which is not prime, gets a warning", async (modulus) => {
  const [jobs, warnings] = [{ f: unsearched({ job: "invert", modulus }) }, []];
  await prepare(jobs, (text) => warnings.push(text));
  expect(warnings).toEqual([expect.stringContaining("not prime")]);
  for (const { f } of await bothWays(jobs)) {
    expect(f(7n)).toBe(invert(7n, modulus));
    expect(() => f(610n)).toThrow(RangeError);
  }
});

test.each([
  [{ group: "srp1024", bits: 160 }, []],
  [{ modulus: "p256.p", variableTime: true }, []],
  [{ modulusBits: 1024, bits: 1000 }, [3n ** 600n, 3n ** 100n, 10n ** 40n]],
])("products of powers agree with noble's pow: %o", async (options, moduli) => {
  const bases = [0n, 1n, ...sample(ofBits(1100), 9)].reverse();
  const values = [...sample(ofBits(options.bits ?? 256), 9), 1n, 0n];
  const exponents = values.map((e, i) => (i % 2 ? toBytes(e, 130) : e));
  const compiled = moduli.length > 0 ? [] : [evaluate(options.modulus ?? "srp1024.p")];
  for (const { f, fWith } of await bothWays({ f: unsearched({ job: "multi-pow", ...options }) })) {
    const kept = [...compiled, ...moduli].map((m) => [m, fWith(bases.slice(0, 3), m)]);
    for (const [m, fromTables] of kept) {
      const productOf = (count) =>
        values.slice(0, count).reduce((all, e, i) => (all * pow(bases[i] % m, e, m)) % m, 1n);
      for (const count of [0, 1, 8, 11])
        expect(f(bases.slice(0, count), exponents.slice(0, count), m)).toBe(productOf(count));
      expect(fromTables(exponents.slice(0, 3))).toBe(productOf(3));
      expect(() => fromTables([1n])).toThrow("expected 3, one for each base, but got 1");
      expect(() => f([2n], [-1n], m)).toThrow(/^f, argument exponents\[0\]: .*negative; invert the base/);
    }
  }
});

test.each([
  { job: "multi-pow", modulus: 1009 },
  { job: "multi-pow", modulusBits: 64 },
  { job: "invert", modulusBits: 64 },
  { job: "rsa", modulusBits: 128, private: true },
])("%o passes the generator's own trials", async (job) => {
  expect((await tried({ f: unsearched(job) })).text).toContain("export function fWith");
});

test("a secret may come as bytes of any length, and their getters change no result", async () => {
  const jobs = {
    power: unsearched({ job: "pow", modulus: 1009, bits: 12 }),
    modPow: unsearched({ job: "pow", modulusBits: 64 }),
    times: unsearched({ job: "mul", curve: "p256" }),
  };
  for (const { power, modPow, times } of await bothWays(jobs)) {
    class Meddling extends Uint8Array {
      get length() {
        return power(7n, 7n) && modPow(7n, 7n, 15n) && times(p256.Point.BASE.double(), 7n) && 2;
      }
    }
    for (const bytes of [Uint8Array.of(1, 2), toBytes(258n, 99), Buffer.from([1, 2]), new Meddling([1, 2])]) {
      expect([power(3n, bytes), modPow(3n, bytes, 1009n)]).toEqual(Array(2).fill(pow(3n, 258n, 1009n)));
      expect(times(p256.Point.BASE, bytes).equals(p256.Point.BASE.multiply(258n))).toBe(true);
    }
    expect(power(3n, new Uint8Array())).toBe(1n);
    expect(() => power(3n, Uint8Array.of(16, 0))).toThrow("[0, 2^12)");
    expect(() => modPow(3n, "1", 5n)).toThrow(/^modPow, argument e/);
  }
});

test("a module with secrets says whether they run on a kernel", async () => {
  const [fixed, open, onBigint, forPublic] = await Promise.all(
    [
      { modulus: 1009 },
      { modulusBits: 64 },
      { modulus: 1009, backend: "bigint" },
      { modulus: 1009, variableTime: true },
    ].map(async (options) => (await draft({ f: unsearched({ job: "pow", ...options }) })).code),
  );
  const answers = [run(fixed), run(fixed, null), run(open), run(open, null), run(onBigint)].map((module) =>
    module.default(),
  );
  expect(answers).toEqual([true, false, true, false, false]);
  expect([run(open).default(10n), run(open).default(11n), run(forPublic).default]).toEqual([false, true, undefined]);
  for (const modulus of [0n, -3n, 1n << 64n, 5]) expect(() => run(open).default(modulus)).toThrow(/^isOnKernel: /);
});

test("--allow-zero gives zeros for a key of small order, and otherwise noble's secret", async () => {
  const secret = new Uint8Array(32).fill(7);
  for (const { fBytes } of await bothWays({ f: { job: "dh", curve: "x25519", allowZero: true } })) {
    expect(fBytes(secret, toBytes(1n, 32).reverse())).toEqual(new Uint8Array(32));
    expect(fBytes(secret, secret)).toEqual(x25519.getSharedSecret(secret, secret));
  }
  await expect(draft({ f: { job: "dh", curve: "p256", allowZero: true } })).rejects.toThrow("would do nothing");
});

test("RFC 5054's groups are safe primes with a generator of the whole group", () => {
  for (const bits of [1024, 1536, 2048]) {
    const [p, q, g] = [..."pqg"].map((member) => evaluate(`srp${bits}.${member}`));
    // By Pocklington, p is then prime if q is.
    expect([p.toString(2).length, isPrime(q), pow(g, q, p)]).toEqual([bits, true, p - 1n]);
  }
  for (const [bits, id, g] of [
    [3072, 15, 5n],
    [4096, 16, 5n],
    [6144, 17, 5n],
    [8192, 18, 19n],
  ])
    expect([evaluate(`srp${bits}.p`), evaluate(`srp${bits}.g`)]).toEqual([
      fromBytes(getDiffieHellman(`modp${id}`).getPrime()),
      g,
    ]);
});
