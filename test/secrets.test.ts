// What a call with a secret leaves behind, and what the secret becomes on the way.
import { generateKeyPairSync, getDiffieHellman } from "node:crypto";
import { compileFunction } from "node:vm";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { POINT_CLASSES } from "./support/curves";
import { fileOf, pem } from "./support/keys";
import { bothWays, draft } from "./support/modules";
import { toBytes } from "./support/oracles";

/** Runs a module, and keeps hold of each kernel's memory, each buffer that it makes, and each call of BigInt. */
async function watched(job) {
  const { code } = await draft({ f: { effort: null, ...job, noFallback: true } });
  const [buffers, conversions, module] = [[], [], { exports: {} }];
  const noting = (target, bufferOf) =>
    new Proxy(target, {
      construct(_, inputs) {
        const made = new target(...inputs);
        buffers.push(() => bufferOf(made));
        return made;
      },
    });
  const scope = {
    module,
    WebAssembly: {
      Module: WebAssembly.Module,
      Instance: noting(WebAssembly.Instance, ({ exports }) => exports.memory.buffer),
    },
    ArrayBuffer: noting(ArrayBuffer, (buffer) => buffer),
    BigInt: new Proxy(BigInt, { apply: (_, __, [value]) => conversions.push(value) && BigInt(value) }),
    DataView: class extends DataView {
      getBigUint64(...inputs) {
        conversions.push(super.getBigUint64(...inputs));
        return conversions.at(-1);
      }
    },
  };
  compileFunction(
    transformSync(code, { loader: "ts", format: "cjs" }).code,
    Object.keys(scope),
  )(...Object.values(scope));
  const observe = (call, k) => {
    conversions.length = 0;
    try {
      call(module.exports, k);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
    return {
      memory: buffers.map((bufferOf) => Buffer.from(bufferOf()).toString("base64")).join(),
      conversions: conversions.join(),
    };
  };
  return observe;
}

const SECRETS = [3n ** 150n, 5n ** 100n, 77n];
const REFUSED = [2n ** 256n - 1n];
const { p256, secp256k1 } = POINT_CLASSES;
const NINE = toBytes(9n, 32).reverse();
const PEERS = { p256: p256.BASE.toBytes(), secp256k1: secp256k1.BASE.toBytes(), x25519: NINE };
const EXCHANGES = [
  ...Object.entries(PEERS).map(([curve, peer]) => [{ curve }, peer]),
  [{ group: "modp1536", bits: 255 }, Uint8Array.of(4)],
  [{ group: "2^255 + 196479" }, Uint8Array.of(4)],
].flatMap(([source, peer]) => [
  [{ job: "dh", ...source }, ({ fPublicKey }, k) => fPublicKey(toBytes(k, 32))],
  [{ job: "dh", ...source }, ({ fBytes }, k) => fBytes(toBytes(k, 32), peer)],
  [{ job: "dh", ...source }, ({ fBytes }, k) => fBytes(toBytes(k, 32), new Uint8Array(peer.length))],
]);
const RUN_TIME = [
  ...["secp256k1", "ed25519", "bls12-381-g2"].map((curve) => [
    { job: "mul", curve, assumeSubgroup: true, bits: 255 },
    ({ f }, k) => f(POINT_CLASSES[curve].BASE, k),
  ]),
  [{ job: "mul", curve: "p256" }, ({ fAffine }, k) => fAffine(p256.BASE.toAffine(), k)],
  [{ job: "point", curve: "secp256k1" }, ({ f }, k) => [f.BASE.multiply(k), f.BASE.negate().multiply(k)]],
  ...[2n ** 255n - 19n, 3n ** 400n].map((m) => [
    { job: "pow", modulusBits: 1024, bits: 255 },
    ({ f }, k) => f(k + 1n, k, m),
  ]),
  [{ job: "mul", curve: "x25519" }, ({ f }, k) => f(NINE, k)],
  ...["p256", "x25519"].map((curve) => [{ job: "mul", curve, base: "G", bits: 255 }, ({ f }, k) => f(k)]),
  ...["p256.p", "modp1536.p"].map((modulus) => [{ job: "pow", modulus, bits: 255 }, ({ f }, k) => f(k + 1n, k)]),
  [{ job: "pow", modulus: "modp1536.p", base: 2, bits: 255 }, ({ f }, k) => f(k)],
];

/** How many different things the secrets leave in `part`, after a first call has built the tables. */
async function distinct(job, call, part, secrets) {
  const observe = await watched(job);
  observe(call, 99n);
  return new Set(secrets.map((k) => observe(call, k)[part])).size;
}

test.each([...EXCHANGES, ...RUN_TIME])(
  "memory is the same after each secret, a refused one too: %o, case %#",
  async (job, call) => {
    expect(await distinct(job, call, "memory", [...SECRETS, ...REFUSED])).toBe(1);
  },
);

test.each(EXCHANGES)("nothing that depends on the secret becomes a bigint: %o, case %#", async (job, call) => {
  expect(await distinct(job, call, "conversions", SECRETS)).toBe(1);
});

test("a function for public inputs shows in both", async () => {
  const [job, call] = RUN_TIME[0];
  for (const part of ["memory", "conversions"])
    expect(await distinct({ ...job, variableTime: true }, call, part, SECRETS)).toBe(3);
});

test("memory is the same after each call with a key that is compiled in", async () => {
  const key = (job, ...options) => ({
    job,
    keyFile: fileOf(pem(generateKeyPairSync(...options).privateKey)),
    embedSecret: true,
    effort: "fast",
  });
  const secret = { embedSecret: true, effort: "fast" };
  const cases = [
    [key("rsa", "rsa", { modulusLength: 1024 }), ({ f }, k) => f(k)],
    [key("dh", "dh", { prime: getDiffieHellman("modp2").getPrime() }), ({ f }, k) => f(k * k)],
    [key("dh", "ec", { namedCurve: "P-256" }), ({ fBytes }, k) => fBytes(p256.BASE.multiply(k).toBytes())],
    [key("dh", "x25519"), ({ fBytes }, k) => fBytes(toBytes(k, 32))],
    [{ job: "mul", curve: "p256", scalar: 12_345, ...secret }, ({ f }, k) => f(p256.BASE.multiply(k))],
    [{ job: "pow", modulus: "p256.p", exponent: 12_345, ...secret }, ({ f }, k) => f(k)],
  ];
  for (const [job, call] of cases) expect(await distinct(job, call, "memory", SECRETS), job.job).toBe(1);
});

test.each(["secp256k1", "ed25519", "bn254-g2"])("a multiple by a secret has Z = 1 on %s", async (curve) => {
  const { BASE, Fp } = POINT_CLASSES[curve];
  const jobs = { f: { job: "mul", curve, effort: null }, g: { job: "mul", curve, scalar: 77, embedSecret: true } };
  for (const { f, g } of await bothWays(jobs)) {
    for (const product of [f(BASE.double(), 77n), g(BASE.double())]) {
      expect([product.X, product.Z]).toEqual([BASE.multiply(154n).x, Fp.ONE]);
      expect(product.add(BASE).equals(BASE.multiply(155n))).toBe(true);
    }
    expect(f(BASE, 0n).is0()).toBe(true);
  }
});
