// A modulus that comes at run time.
import { constants, generateKeyPairSync, sign } from "node:crypto";
import { sha256 } from "@noble/hashes/sha2.js";
import { expect, test } from "vitest";
import { scratch } from "../support/cli";
import { sumLimbs } from "../support/kernels";
import { numberIn } from "../support/keys";
import { bothWays, checked, run } from "../support/modules";
import { ofBits, power, sample } from "../support/oracles";

const around = (...sizes) => sizes.flatMap((bits) => [bits - 1, bits, bits + 1]);
const steps = (first, count) => Array.from({ length: count }, (_, i) => first + 28 * i);
// The ends of each kernel and of its words, and each count of digits modulo a tile, for both widths of tile.
const SIZES = [
  2,
  3,
  ...around(29, 64, 128, 192, 256, 320, 384, 1930, ...steps(390, 9), ...steps(2042, 13)),
  4095,
  4096,
];

test("every size, with limbs at their bounds, in any order", async () => {
  const [{ f, fWith, g }] = await bothWays({
    f: { job: "pow", exponent: 65_537, modulusBits: 4096, noFallback: true },
    g: { job: "pow", modulusBits: 4096, bits: 40, noFallback: true, effort: null },
  });
  const moduli = SIZES.flatMap((bits) => {
    const top = 1n << BigInt(bits - 1);
    const largestDigits = sumLimbs(Array(Math.ceil(bits / 14)).fill(8191n), 14) % top;
    return [2n * top - 1n, top + 1n, top | largestDigits | 1n];
  });
  const prepared = moduli.map((m) => fWith(m));
  for (const index of moduli.keys()) {
    const place = (index * 101) % moduli.length;
    const m = moduli[place];
    for (const x of [m - 1n, m / 3n, -(m * m) - 2n, m]) expect(prepared[place](x)).toBe(power(x, 65_537n, m));
    expect([f(7n, m), g(-2n, 2n ** 40n - 1n, m)]).toEqual([power(7n, 65_537n, m), power(-2n, 2n ** 40n - 1n, m)]);
  }
});

test("small moduli, even ones, and powers that come to 0", async () => {
  const jobs = {
    f: { job: "pow", modulusBits: 600, effort: null },
    g: { job: "pow", modulusBits: 600, variableTime: true, effort: null },
  };
  for (const { f, g } of await bothWays(jobs)) {
    for (const m of [1n, 2n, 3n, 9n, 100n, 3n ** 80n, 3n ** 160n, 3n ** 240n, 3n ** 370n, 2n ** 599n]) {
      for (const e of [0n, 1n, 2n, 400n, ...sample(ofBits(600), 1)])
        for (const x of [0n, 3n, -7n]) expect([f(x, e, m), g(x, e, m)]).toEqual(Array(2).fill(power(x, e, m)));
    }
    for (const [e, m] of [
      [1n, 0n],
      [1n, -7n],
      [1n, 2n ** 600n],
      [-1n, 7n],
      [2n ** 600n, 7n],
    ])
      expect(() => f(2n, e, m)).toThrow(RangeError);
  }
});

test("signatures of keys that come at run time, against OpenSSL", async () => {
  const module = run(
    (
      await checked({
        rs: { job: "rsa", scheme: "RS256", modulusBits: 2048 },
        ps: { job: "rsa", scheme: "PS256", modulusBits: 2048 },
      })
    ).code,
  );
  const message = Uint8Array.of(1, 2, 3);
  const keys = [
    [2048, 65_537],
    [1025, 3],
    [1031, 0x7fff_ffff],
  ].map(([modulusLength, publicExponent]) => {
    const { privateKey } = generateKeyPairSync("rsa", { modulusLength, publicExponent });
    const key = { n: numberIn(privateKey.export({ format: "jwk" }), "n"), e: BigInt(publicExponent) };
    const pss = { key: privateKey, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 };
    return {
      verifiers: [module.rsWith(key), module.psWith(key)],
      signatures: [privateKey, pss].map((own) => sign("sha256", message, own)),
    };
  });
  const verifiers = keys.flatMap((key) => key.verifiers);
  const signatures = keys.flatMap((key) => key.signatures);
  // A hash that uses another key on the way must change nothing.
  const meddling = (data) => verifiers[2](message, signatures[2], sha256) && sha256(data);
  for (const [i, verify] of verifiers.entries())
    expect(signatures.map((signature) => verify(message, signature, meddling))).toEqual(
      signatures.map((_, j) => i === j),
    );
});

test.each([
  [["pow", "65537"], 0, /--modulus-bits/],
  [["pow", "--bits", "2048"], 2, /--modulus-bits/],
  [["rsa", "--scheme", "RS256"], 2, /--modulus-bits/],
  [["rsa", "--scheme", "PS512", "--modulus-bits", "1024"], 2, /too small/],
  [["pow", "3", "--modulus", "7", "--modulus-bits", "8"], 2, /would do nothing/],
])("%j", async (words, status, stderr) => {
  expect(await scratch().cli(...words)).toMatchObject({ status, stderr: expect.stringMatching(stderr) });
});
